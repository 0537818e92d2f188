#include "analysis/store/reader.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/store/writer.h"

#define MAX_REPLICATIONS 1000000

static uint64_t get_count(const tl_h5 *h5, hid_t object, const char *name)
{
    uint64_t count = 0;
    tl_h5_get_number(h5, object, name, H5T_NATIVE_UINT64, &count);
    return count;
}

static bool reject_damaged(const tl_h5 *h5, const char *fault)
{
    return tl_reject(h5->arena->error, (tl_where){.file = h5->path},
                     "the file is damaged: %s. Run the scenario again.", fault);
}

static void read_metrics(const tl_h5 *h5, hid_t case_group, tl_case_results *results)
{
    hid_t group = tl_h5_open(h5, case_group, "metrics");
    size_t count = 0;
    const char **names = tl_h5_members(h5, group, &count);
    tl_metric_values *metrics = tl_arena_array(h5->arena, tl_metric_values, count);
    for (size_t m = 0; metrics && m < count; m++) {
        hid_t dataset = tl_h5_open(h5, group, names[m]);
        metrics[m] = (tl_metric_values){
            .name = names[m],
            .unit = tl_h5_get_text(h5, dataset, "unit"),
            .description = tl_h5_get_text(h5, dataset, "description"),
            .values = tl_h5_read_doubles(h5, dataset, results->replications),
        };
        tl_h5_close(h5, dataset);
    }
    results->metrics = metrics;
    results->metric_count = count;
    tl_h5_close(h5, group);
}

static void read_case(const tl_h5 *h5, hid_t group, tl_case_results *results)
{
    results->name = tl_h5_get_text(h5, group, "name");
    results->network = tl_h5_get_text(h5, group, "network");
    results->policy = tl_h5_get_text(h5, group, "policy");
    tl_h5_get_number(h5, group, "warmup_hours", H5T_NATIVE_DOUBLE, &results->warmup_hours);
    results->replications = get_count(h5, group, "replications");
    if (results->replications > MAX_REPLICATIONS)
        reject_damaged(h5, "a case has too many replications");
    if (tl_h5_has(h5, group, "drivers_needed"))
        results->drivers_needed = get_count(h5, group, "drivers_needed");
    read_metrics(h5, group, results);
}

static void read_cases(const tl_h5 *h5, hid_t file, tl_results *results)
{
    hid_t group = tl_h5_open(h5, file, "cases");
    const char **names = tl_h5_members(h5, group, &results->case_count);
    tl_case_results *cases = tl_arena_array(h5->arena, tl_case_results, results->case_count);
    if (results->case_count == 0)
        reject_damaged(h5, "it has no cases");
    for (size_t c = 0; cases && c < results->case_count; c++) {
        hid_t case_group = tl_h5_open(h5, group, names[c]);
        uint64_t index = get_count(h5, case_group, "index");
        if (index < results->case_count && !cases[index].name)
            read_case(h5, case_group, &cases[index]);
        else
            reject_damaged(h5, "a case is missing or repeated");
        tl_h5_close(h5, case_group);
    }
    results->cases = cases;
    tl_h5_close(h5, group);
}

static bool check_file(const char *path, tl_error *error)
{
    tl_where where = {.file = path};
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        char reason[128] = "";
        strerror_r(errno, reason, sizeof reason);
        return tl_reject(error, where, "%s. Name a file that `tlsim run` wrote.", reason);
    }
    tl_h5_silence();
    return (S_ISREG(status.st_mode) && H5Fis_hdf5(path) != 0) ||
           tl_reject(error, where, "this is not an HDF5 file. Name one that `tlsim run` wrote.");
}

bool tl_results_read(const char *path, tl_arena *arena, tl_results *results)
{
    *results = (tl_results){0};
    if (!check_file(path, arena->error))
        return false;
    const tl_h5 h5 = {.path = path, .reading = true, .arena = arena};
    hid_t file = tl_h5_open_file(&h5);
    if (get_count(&h5, file, "format_version") > TL_FORMAT_VERSION)
        tl_reject(arena->error, (tl_where){.file = path},
                  "this file was written by a newer tlsim; this one reads format %d. Upgrade.",
                  TL_FORMAT_VERSION);
    results->name = tl_h5_get_text(&h5, file, "name");
    results->seed = get_count(&h5, file, "seed");
    read_cases(&h5, file, results);
    tl_h5_close(&h5, file);
    return tl_h5_ok(&h5);
}
