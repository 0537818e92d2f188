#include "analysis/running/merge.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/backlog.h"
#include "analysis/running/stock.h"
#include "analysis/store/fingerprint.h"

#define MAX_GAPS_NAMED 20

typedef struct {
    tl_archive **shards; /* by index, from 0. Each is closed between uses, for there may be many. */
    uint32_t count;
    tl_origin origin;
    tl_study study; /* read when it is first needed */
    tl_planner *planner;
    tl_arena *arena;
} merger;

static bool same_shape(const tl_archive *a, const tl_archive *b)
{
    size_t cases = a->results.case_count;
    return cases == b->results.case_count &&
           a->results.cases[0].metric_count == b->results.cases[0].metric_count &&
           memcmp(a->digests, b->digests, cases * sizeof *a->digests) == 0;
}

/* How a shard differs from the first that was named; NULL if it belongs with it. */
static const char *differences(const tl_archive *first, const tl_archive *shard, tl_arena *arena)
{
    const tl_header *ours = &first->header, *theirs = &shard->header;
    const char *changes = tl_fingerprint_changes(ours->fingerprint, theirs->fingerprint, arena);
    if (changes)
        return changes;
    if (ours->shard.count != theirs->shard.count)
        return tl_arena_printf(arena, "it is one of %u shards, not of %u", theirs->shard.count,
                               ours->shard.count);
    if (ours->replications_planned != theirs->replications_planned)
        return tl_arena_printf(arena, "run.replications was %" PRIu64 " and is now %" PRIu64,
                               ours->replications_planned, theirs->replications_planned);
    return same_shape(first, shard) ? NULL : "its networks, fleets or warm-up came out otherwise";
}

static bool admit(merger *merge, const tl_archive *first, tl_archive *shard)
{
    tl_error *error = merge->arena->error;
    tl_where where = {.file = shard->h5.path};
    tl_shard which = shard->header.shard;
    if (which.count == 0)
        return tl_reject(error, where,
                         "this is a whole run, not a shard. Merge takes what `tlsim run --shard "
                         "I/N` wrote.");
    const char *foreign = differences(first, shard, merge->arena);
    if (foreign)
        return tl_reject(error, where,
                         "this shard is from another run than %s: %s. Leave it out, or run it "
                         "again like the others.",
                         first->h5.path, foreign);
    if (shard->header.unfinished)
        return tl_reject(error, where, "shard %u/%u is unfinished. Finish it with --resume.",
                         which.index, which.count);
    if (!merge->shards) {
        merge->shards = tl_arena_array(merge->arena, tl_archive *, which.count);
        merge->count = which.count;
    }
    if (!merge->shards || error->status != TL_OK)
        return false;
    tl_archive **place = &merge->shards[which.index - 1];
    if (*place)
        return tl_reject(error, where, "shard %u/%u is repeated: %s is the same. Name it once.",
                         which.index, which.count, (*place)->h5.path);
    *place = shard;
    return true;
}

/* Names them as Slurm's --array takes them: 2,5-7. */
static bool check_none_missing(const merger *merge)
{
    tl_error *error = merge->arena->error;
    size_t gaps = 0;
    for (uint32_t i = 0; i < merge->count; i++) {
        uint32_t first = i;
        if (merge->shards[i])
            continue;
        while (i + 1 < merge->count && !merge->shards[i + 1])
            i++;
        tl_reject(error, TL_NOWHERE, "of %u shards, these are missing: ", merge->count);
        if (++gaps <= MAX_GAPS_NAMED)
            tl_error_append(error, i > first ? "%s%u-%u" : "%s%u", gaps > 1 ? "," : "", first + 1,
                            i + 1);
    }
    if (gaps > 0)
        tl_error_append(error, "%s. Run them with --shard I/%u, and name them too.",
                        gaps > MAX_GAPS_NAMED ? " and more" : "", merge->count);
    return gaps == 0;
}

static bool read_shards(merger *merge, const char *const *paths, size_t count)
{
    tl_archive *archives = tl_arena_array(merge->arena, tl_archive, count);
    for (size_t i = 0; archives && i < count; i++) {
        tl_archive *shard = &archives[i];
        bool admitted = tl_archive_open(shard, paths[i], merge->arena) &&
                        admit(merge, archives, shard) &&
                        (shard->header.shard.index > 1 || tl_origin_read(shard, &merge->origin));
        tl_archive_close(shard);
        if (!admitted)
            return false;
    }
    return merge->shards && check_none_missing(merge);
}

static void copy_case(const merger *merge, size_t case_index, tl_writer *writer)
{
    for (uint32_t s = 0; s < merge->count && tl_h5_ok(&writer->h5); s++) {
        tl_archive *shard = merge->shards[s];
        shard->file = tl_h5_open_file(&shard->h5);
        if (s == 0)
            tl_writer_copy_case(writer, shard, case_index);
        for (uint64_t r = 0; s > 0 && r < shard->replications; r++)
            tl_writer_copy_replication(
                writer, shard,
                (tl_job){(uint32_t)case_index, tl_shard_replication(shard->header.shard, r)});
        tl_archive_close(shard);
    }
}

static tl_case_results interleave(const merger *merge, size_t case_index, tl_arena *arena)
{
    tl_case_results results = merge->shards[0]->results.cases[case_index];
    results.replications = merge->shards[0]->header.replications_planned;
    results.drivers_needed = 0;
    tl_metric_values *metrics =
        tl_arena_copy(arena, results.metrics, results.metric_count * sizeof *metrics);
    for (size_t m = 0; metrics && m < results.metric_count; m++) {
        double *values = tl_arena_array(arena, double, results.replications);
        for (uint64_t r = 0; values && r < results.replications; r++) {
            const tl_results *part = &merge->shards[r % merge->count]->results;
            values[r] = part->cases[case_index].metrics[m].values[r / merge->count];
        }
        metrics[m].values = values;
    }
    results.metrics = metrics ? metrics : results.metrics;
    return results;
}

static uint64_t drivers_needed(merger *merge, size_t case_index, const tl_case_results *results)
{
    tl_plan plan;
    bool planned =
        (merge->study.cases || tl_origin_study(&merge->origin, merge->arena, &merge->study)) &&
        case_index < merge->study.case_count &&
        tl_plan_case(merge->planner, &merge->study.cases[case_index], &plan);
    return planned ? tl_drivers_to_keep_up(&plan, results, merge->arena->error) : 0;
}

static bool write_whole(merger *merge, const char *target, bool replace)
{
    const tl_archive *first = merge->shards[0];
    tl_header header = first->header;
    header.shard = (tl_shard){0};
    tl_writer writer;
    tl_writer_open(&writer, target, replace, &header, &merge->origin, merge->arena);
    for (size_t c = 0; c < first->results.case_count && tl_h5_ok(&writer.h5); c++) {
        tl_arena scratch = {.error = merge->arena->error};
        copy_case(merge, c, &writer);
        tl_case_results results = interleave(merge, c, &scratch);
        if (tl_h5_ok(&writer.h5) && tl_backlog_grows(&results))
            results.drivers_needed = drivers_needed(merge, c, &results);
        tl_writer_end_case(&writer, &results);
        tl_arena_free(&scratch);
    }
    return tl_writer_close(&writer);
}

bool tl_merge(const char *const *paths, size_t count, const char *target, bool replace,
              tl_planner *planner)
{
    merger merge = {.planner = planner, .arena = planner->arena};
    if (!read_shards(&merge, paths, count))
        return false;
    /* The stock stays empty: it holds the target, and guards an unfinished run of it. */
    const tl_archive *first = merge.shards[0];
    tl_stock stock;
    bool merged = tl_stock_open(&stock, &(tl_target){.path = target, .replace = replace},
                                first->header.fingerprint, &(tl_study){0}, merge.arena) &&
                  write_whole(&merge, target, replace);
    tl_stock_close(&stock);
    return merged;
}
