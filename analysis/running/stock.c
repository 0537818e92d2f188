#include "analysis/running/stock.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "analysis/store/fingerprint.h"
#include "models/fleet/ledger/metrics.h"

#define MAX_REPLICATION 1000000
#define START_AFRESH "To start afresh, choose another name, or use --force without --resume."

tl_job tl_stock_job(const tl_stock *stock, uint64_t slot)
{
    return (tl_job){(uint32_t)(slot % stock->case_count),
                    tl_shard_replication(stock->target.shard, slot / stock->case_count)};
}

uint64_t tl_stock_slot(const tl_stock *stock, tl_job job)
{
    uint64_t position = tl_shard_size(stock->target.shard, job.replication - 1);
    return position * stock->case_count + job.case_index;
}

static uint64_t offset_of(const tl_stock *stock, uint64_t slot)
{
    return slot < stock->offsets.count ? stock->offsets.items[slot] : 0;
}

bool tl_stock_has(const tl_stock *stock, uint64_t slot)
{
    return offset_of(stock, slot) > 0 || slot / stock->case_count < stock->earlier.replications;
}

uint64_t tl_stock_extent(const tl_stock *stock)
{
    uint64_t journaled = (stock->offsets.count + stock->case_count - 1) / stock->case_count;
    return journaled > stock->earlier.replications ? journaled : stock->earlier.replications;
}

static bool check_digest(tl_stock *stock, size_t case_index, uint32_t digest)
{
    if (stock->digests[case_index] == 0)
        stock->digests[case_index] = digest;
    return stock->digests[case_index] == digest ||
           tl_reject(stock->arena->error, (tl_where){.file = stock->target.path},
                     "case %zu has replications with different inputs, networks, fleets or "
                     "warm-ups, which cannot be mixed. Every part of a run needs the same tlsim, "
                     "plugins and files.",
                     case_index + 1);
}

bool tl_stock_expect(tl_stock *stock, const uint32_t *digests)
{
    for (size_t c = 0; c < stock->case_count; c++)
        if (!check_digest(stock, c, digests[c]))
            return false;
    return true;
}

static bool check_packet(tl_stock *stock, const tl_packet *packet)
{
    const tl_packet_head *head = tl_packet_head_of(packet);
    if (head->job.case_index >= stock->case_count || head->job.replication == 0 ||
        head->job.replication > MAX_REPLICATION)
        return tl_reject(stock->arena->error, (tl_where){.file = stock->journal.path},
                         "a replication does not belong to this run. " START_AFRESH);
    return check_digest(stock, head->job.case_index, head->digest);
}

/* For the packet that the journal has just read or added. */
static bool enter(tl_stock *stock, const tl_packet *packet)
{
    uint64_t slot = tl_stock_slot(stock, tl_packet_head_of(packet)->job);
    while (stock->offsets.count <= slot)
        if (!tl_vector_push(&stock->offsets, 0))
            return tl_out_of_memory(stock->arena->error);
    stock->count += !tl_stock_has(stock, slot);
    stock->offsets.items[slot] = stock->journal.end - packet->count;
    stock->disposable = false;
    return true;
}

bool tl_stock_add(tl_stock *stock, const tl_packet *packet)
{
    return check_packet(stock, packet) && tl_journal_add(&stock->journal, packet) &&
           enter(stock, packet);
}

static bool journaled_metrics(const tl_stock *stock, uint64_t offset, double *metrics)
{
    size_t packed = tl_packet_metric_count(stock->baseline);
    if (!tl_journal_read_metrics(&stock->journal, offset, packed, metrics))
        return false;
    for (size_t m = tl_metric_count; m-- > 0;)
        metrics[m] = tl_packet_has_metric(stock->baseline, m) ? metrics[--packed] : NAN;
    return true;
}

bool tl_stock_metrics(const tl_stock *stock, uint64_t slot, double *metrics)
{
    if (offset_of(stock, slot) > 0)
        return journaled_metrics(stock, offset_of(stock, slot), metrics);
    const tl_case_results *results = &stock->earlier.results.cases[slot % stock->case_count];
    for (size_t m = 0; m < tl_metric_count; m++) {
        const tl_metric_values *stored = tl_case_metric(results, tl_metrics[m].name);
        if (!stored && tl_packet_has_metric(stock->baseline, m))
            return tl_reject(stock->arena->error, (tl_where){.file = stock->target.path},
                             "the file is damaged: it lacks %s.", tl_metrics[m].name);
        metrics[m] = stored ? stored->values[slot / stock->case_count] : NAN;
    }
    return true;
}

void tl_stock_write(const tl_stock *stock, uint64_t slot, tl_writer *writer)
{
    tl_packet packet = {0};
    if (offset_of(stock, slot) == 0)
        tl_writer_copy_replication(writer, &stock->earlier, tl_stock_job(stock, slot));
    else if (tl_journal_read(&stock->journal, offset_of(stock, slot), &packet))
        tl_writer_add_replication(writer, &packet);
    tl_vector_free(&packet);
}

/* The journal's first packet, which says what run it belongs to. */
typedef struct {
    const char *fingerprint;
    tl_shard shard;
    bool displaces;
} label;

static bool write_label(tl_stock *stock)
{
    tl_shard shard = stock->target.shard;
    const char *text = tl_arena_printf(stock->arena, "%d %u %u %s", stock->displaces, shard.index,
                                       shard.count, stock->fingerprint);
    tl_packet packet = {0};
    stock->disposable = true;
    bool written = text && tl_packet_of_text(&packet, text, stock->arena->error) &&
                   tl_journal_clear(&stock->journal) && tl_journal_add(&stock->journal, &packet);
    tl_vector_free(&packet);
    return written;
}

/* Without a fingerprint if there is none. */
static label read_label(tl_stock *stock, tl_packet *packet)
{
    label read = {0};
    char *text = tl_journal_next(&stock->journal, packet)
                     ? tl_arena_copy(stock->arena, tl_packet_body(packet),
                                     packet->count - sizeof(tl_packet_head))
                     : NULL;
    if (text) {
        read.displaces = strtoul(text, &text, 10) != 0;
        read.shard.index = (uint32_t)strtoul(text, &text, 10);
        read.shard.count = (uint32_t)strtoul(text, &text, 10);
        read.fingerprint = text + strspn(text, " ");
    }
    return read;
}

static const char *shard_words(tl_shard shard, tl_arena *arena)
{
    const char *words = tl_arena_printf(arena, "%u/%u", shard.index, shard.count);
    return words && shard.count > 0 ? words : "not set";
}

static bool check_same_run(const tl_stock *stock, const char *fingerprint, tl_shard shard)
{
    tl_arena *arena = stock->arena;
    tl_shard now = stock->target.shard;
    const char *changes = shard.index == now.index && shard.count == now.count
                              ? tl_fingerprint_changes(fingerprint, stock->fingerprint, arena)
                              : tl_arena_printf(arena, "--shard was %s and is now %s",
                                                shard_words(shard, arena), shard_words(now, arena));
    if (changes)
        tl_reject(arena->error, TL_NOWHERE, "cannot resume %s: %s. " START_AFRESH,
                  stock->target.path, changes);
    return arena->error->status == TL_OK;
}

static bool open_earlier(tl_stock *stock)
{
    tl_archive *earlier = &stock->earlier;
    if (stock->displaces || access(stock->target.path, F_OK) != 0)
        return true;
    if (!tl_archive_open(earlier, stock->target.path, stock->arena) ||
        !check_same_run(stock, earlier->header.fingerprint, earlier->header.shard))
        return false;
    if (earlier->results.case_count != stock->case_count)
        return tl_reject(stock->arena->error, (tl_where){.file = stock->target.path},
                         "the file is damaged: a case is missing. " START_AFRESH);
    stock->count = earlier->replications * stock->case_count;
    return tl_stock_expect(stock, earlier->digests);
}

/* `packet` is the journal's first replication, if it `has_packets`. A journal without any binds
 * the run to nothing, but still knows whether the target was to be replaced. */
static bool resume(tl_stock *stock, label found, bool has_packets, tl_packet *packet)
{
    stock->displaces = found.displaces && (stock->target.replace ||
                                           strcmp(found.fingerprint, stock->fingerprint) == 0);
    if (!has_packets)
        return open_earlier(stock) && write_label(stock);
    if (!check_same_run(stock, found.fingerprint, found.shard) || !open_earlier(stock))
        return false;
    while (check_packet(stock, packet) && enter(stock, packet) &&
           tl_journal_next(&stock->journal, packet))
        continue;
    return stock->arena->error->status == TL_OK && tl_journal_trim(&stock->journal);
}

static bool start_afresh(tl_stock *stock, bool has_packets, tl_packet *packet)
{
    const tl_target *target = &stock->target;
    for (; has_packets; has_packets = tl_journal_next(&stock->journal, packet))
        stock->discarded++;
    if (stock->discarded > 0 && !target->replace)
        return tl_reject(stock->arena->error, TL_NOWHERE,
                         "an unfinished run of %s has %" PRIu64 " replication%s in %s. Finish it "
                         "with --resume, or discard it with --force.",
                         target->path, stock->discarded, stock->discarded == 1 ? "" : "s",
                         stock->journal.path);
    stock->displaces = access(target->path, F_OK) == 0;
    return tl_draft_check(target->path, target->replace, stock->arena->error) && write_label(stock);
}

bool tl_stock_open(tl_stock *stock, const tl_target *target, const char *fingerprint,
                   const tl_study *study, tl_arena *arena)
{
    *stock =
        (tl_stock){*target, fingerprint, study->case_count, study->cases, arena, .journal = {0}};
    stock->digests = tl_arena_array(arena, uint32_t, study->case_count);
    if (!stock->digests || !tl_draft_check(target->path, true, arena->error) ||
        !tl_journal_open(&stock->journal, target->path, arena))
        return false;

    tl_packet packet = {0};
    label found = read_label(stock, &packet);
    bool has_packets = found.fingerprint && tl_journal_next(&stock->journal, &packet);
    if (!found.fingerprint && tl_journal_is_damaged(&stock->journal) &&
        (target->resume || !target->replace))
        tl_reject(arena->error, (tl_where){.file = stock->journal.path},
                  "the start of the journal is damaged. " START_AFRESH);
    bool opened = arena->error->status == TL_OK;
    stock->disposable = opened && !has_packets;
    opened = opened && (target->resume ? resume(stock, found, has_packets, &packet)
                                       : start_afresh(stock, has_packets, &packet));
    tl_vector_free(&packet);
    return opened;
}

void tl_stock_close(tl_stock *stock)
{
    tl_archive_close(&stock->earlier);
    tl_journal_close(&stock->journal, stock->disposable);
    tl_vector_free(&stock->offsets);
}
