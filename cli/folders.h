/* Folders for the commands that write several files. */
#ifndef TLSIM_FOLDERS_H
#define TLSIM_FOLDERS_H

#include "sim/arena.h"

/* Makes the folder and those above it, where they are missing. "" is the current folder. */
bool cli_make_folders(const char *folder, tl_arena *arena);

#endif
