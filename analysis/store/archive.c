#include "analysis/store/archive.h"

#include <string.h>

#include "analysis/store/reader.h"

hid_t tl_archive_case(const tl_archive *archive, size_t case_index)
{
    tl_arena scratch = {.error = archive->h5.arena->error};
    const char *name = tl_h5_name(archive->results.cases[case_index].name, &scratch);
    hid_t cases = tl_h5_open(&archive->h5, archive->file, "cases");
    hid_t group = tl_h5_open(&archive->h5, cases, name);
    tl_h5_close(&archive->h5, cases);
    tl_arena_free(&scratch);
    return group;
}

static bool is_regular(const tl_archive *archive, const tl_case_results *results)
{
    const tl_case_results *baseline = archive->results.cases;
    uint64_t planned = tl_shard_size(archive->header.shard, archive->header.replications_planned);
    bool regular = results->replications == baseline->replications &&
                   results->metric_count == baseline->metric_count &&
                   (archive->header.unfinished || results->replications == planned);
    for (size_t m = 0; regular && m < results->metric_count; m++)
        regular = strcmp(results->metrics[m].name, baseline->metrics[m].name) == 0;
    return regular;
}

bool tl_archive_open(tl_archive *archive, const char *path, tl_arena *arena)
{
    *archive = (tl_archive){.h5 = {.path = path, .reading = true, .arena = arena}};
    const tl_h5 *h5 = &archive->h5;
    if (!tl_results_read_for_tables(path, arena, &archive->results))
        return false;
    archive->replications = archive->results.cases[0].replications;
    archive->file = tl_h5_open_file(h5);
    uint32_t *digests = tl_arena_array(arena, uint32_t, archive->results.case_count);
    archive->digests = digests;
    if (!digests || !tl_header_read(h5, archive->file, &archive->header))
        return false;
    for (size_t c = 0; c < archive->results.case_count; c++) {
        if (!is_regular(archive, &archive->results.cases[c]))
            return tl_reject(arena->error, (tl_where){.file = path},
                             "the file is damaged: replications or metrics are missing.");
        hid_t group = tl_archive_case(archive, c);
        tl_h5_get_number(h5, group, "plan_digest", H5T_NATIVE_UINT32, &digests[c]);
        tl_h5_close(h5, group);
    }
    return tl_h5_ok(h5);
}

void tl_archive_close(tl_archive *archive)
{
    tl_h5_close(&archive->h5, archive->file);
    archive->file = 0;
}
