/* A bundle: the files of one fuzzed input, held in memory.
 *
 * The bytes up to the first line like "==> lanes.csv <==" are the file BUNDLE_MAIN, and each such
 * line starts another. So any plain file is a bundle. While one is served, tl_files_read finds its
 * files and no others: a name that the fuzzer makes up never reaches the disk. */
#ifndef TESTS_FUZZ_BUNDLE_H
#define TESTS_FUZZ_BUNDLE_H

#include "models/input/files.h"

#define BUNDLE_MAIN "input"

/* A list that starts with BUNDLE_MAIN. */
tl_file *bundle_split(const char *bytes, size_t size, tl_arena *arena);

/* One zip archive, named BUNDLE_MAIN, of the files after the first. */
tl_file *bundle_zip(const tl_file *bundle, tl_arena *arena);

void bundle_serve(const tl_file *bundle);

#endif
