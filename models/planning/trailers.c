/* A survey, which is a pilot run with unlimited trailers, shows how often each stock has need of
 * its first, second and n-th trailer. That ranks all the trailers that there could be, and a count
 * is the top of the ranking. For `auto`, pilots with real counts find the least that serves. */
#include "models/planning/trailers.h"

#include "models/fleet/network/roster.h"
#include "models/fleet/trailers/stock.h"
#include "sim/host.h"
#include "sim/ranking.h"

#define PILOT_WARMUP_WEEKS 2
#define MOST_WARMUP_WEEKS 4
#define PILOT_LOADS 20000
/* A count that is given has only to be placed, which takes fewer. */
#define PLACING_LOADS 5000
#define PILOT_MIN_WEEKS 4
#define PILOT_MAX_WEEKS 104
#define MOST_RUNS 12
/* Pilots that a count just passes were lucky, so they may use only this share of what is allowed.
 */
#define SHARE_OF_ROOM 0.75
#define RESOLUTION 0.02
#define FIRST_STEP 0.06
/* Where so many times the survey's trailers do not serve, something else is wrong. */
#define MOST_OVER_SURVEY 4
/* Of the late loads that fleet.service allows, trailers may cause this share. */
#define SHARE_OF_LATENESS 0.1

/* What a trailer's rank gains by being the only one of its type, or an over-the-road tractor's. */
#define ONLY_ONE 1e15
#define WITH_TRACTOR 1e12

typedef struct {
    tl_scenario scenario;
    tl_plan plan;
    tl_trailer_plan trailers;
    tl_arena *arena;

    size_t stock_count;
    tl_ranked *ranking; /* of trailers: the index is the stock's */
    size_t ranked;
    double *surveyed; /* by stock: the trailers that it had */
    double loads;     /* delivered in the survey */
    uint64_t runs;    /* of each trial */
} pilot_study;

/* Freight that changes with time is run in full. */
static void choose_length(tl_scenario *scenario)
{
    const tl_freight *freight = &scenario->demand.freight;
    bool is_steady =
        isinf(freight->span_hours) && !tl_scenario_given(scenario, "demand.profile.season");
    for (size_t i = 0; i < freight->lane_count; i++)
        is_steady = is_steady && freight->lanes[i].starts == 0 && isinf(freight->lanes[i].ends);
    scenario->run.warmup_hours = fmax(0, scenario->run.warmup_hours);
    if (!is_steady)
        return;
    double loads = scenario->trailers.count > 0 ? PLACING_LOADS : PILOT_LOADS;
    double weeks = fmin(fmax(loads / freight->loads_per_week, PILOT_MIN_WEEKS), PILOT_MAX_WEEKS);
    scenario->run.warmup_hours = PILOT_WARMUP_WEEKS * TL_HOURS_PER_WEEK;
    scenario->run.length_hours = weeks * TL_HOURS_PER_WEEK;
}

/* The survey is one long run. But trailers start where they were placed, and take weeks to settle
 * into their rounds, so a count is judged by runs as short as the case's own. */
static void cut_into_runs(pilot_study *pilot, const tl_run_section *own)
{
    tl_run_section *run = &pilot->scenario.run;
    pilot->runs = 1;
    if (!(own->length_hours < run->length_hours))
        return;
    pilot->runs = (uint64_t)fmin(round(run->length_hours / own->length_hours), MOST_RUNS);
    run->length_hours = own->length_hours;
    run->warmup_hours = fmin(own->warmup_hours, MOST_WARMUP_WEEKS * TL_HOURS_PER_WEEK);
}

/* Pilot runs use replication 0, so their draws differ from every real run's. Returns the world at
 * its end, or NULL. */
static tl_world *run_pilot(const pilot_study *pilot, uint64_t seed)
{
    tl_error *error = pilot->arena->error;
    tl_world *world = tl_may_go_on(error) ? tl_world_create(&pilot->plan, (tl_seed){.seed = seed},
                                                            (tl_world_options){0}, error)
                                          : NULL;
    while (world && tl_world_advance(world))
        continue;
    if (error->status == TL_OK)
        return world;
    tl_world_destroy(world);
    return NULL;
}

/* A trailer's weight is the number of needs that went as deep into its stock. */
static bool rank_trailers(pilot_study *pilot, const tl_trailers *survey)
{
    size_t *first = tl_arena_array(pilot->arena, size_t, survey->stock_count);
    pilot->surveyed = tl_arena_array(pilot->arena, double, survey->stock_count);
    tl_ranked *ranking = pilot->ranking =
        tl_arena_array(pilot->arena, tl_ranked, survey->all.count);
    if (!first || !pilot->surveyed || !ranking)
        return false;
    for (size_t stock = 0; stock < survey->stock_count; stock++) {
        first[stock] = pilot->ranked;
        pilot->surveyed[stock] = survey->stocks[stock].placed;
        for (int32_t i = 0; i < survey->stocks[stock].placed; i++)
            ranking[pilot->ranked++].index = stock;
    }
    for (size_t i = 0; i < survey->needs.count; i++)
        ranking[first[survey->needs.items[i].stock] + (size_t)survey->needs.items[i].depth - 1]
            .weight++;
    for (size_t i = pilot->ranked; i-- > 1;)
        if (ranking[i - 1].index == ranking[i].index)
            ranking[i - 1].weight += ranking[i].weight;
    for (size_t stock = 0; stock < survey->stock_count; stock++)
        for (size_t i = 0; i < (size_t)survey->stocks[stock].tractors; i++)
            ranking[first[stock] + i].weight += WITH_TRACTOR;
    tl_rank(ranking, pilot->ranked);

    uint64_t seen = 0;
    for (size_t i = 0; i < pilot->ranked; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): without types nothing is ranked
        uint64_t type = UINT64_C(1) << ranking[i].index % survey->type_count;
        ranking[i].weight += seen & type ? 0 : ONLY_ONE;
        seen |= type;
    }
    tl_rank(ranking, pilot->ranked);
    return true;
}

static bool survey(pilot_study *pilot)
{
    tl_world *world = run_pilot(pilot, 0);
    if (!world)
        return false;
    /* Freight that is too rare for the survey to see needs a trailer all the same. */
    const tl_trailers *trailers = world->trailers;
    for (size_t type = 0; type < trailers->type_count; type++) {
        tl_stock *busiest = tl_stock_at(world, 0, type);
        int32_t placed = 0;
        for (tl_place place = 0; place < world->map->place_count; place++) {
            tl_stock *stock = tl_stock_at(world, place, type);
            placed += stock->placed;
            if (stock->ships &&
                (!busiest->ships || stock->loads_per_week > busiest->loads_per_week))
                busiest = stock;
        }
        if (placed == 0)
            tl_stock_add(world, busiest);
    }
    pilot->stock_count = trailers->stock_count;
    pilot->loads = trailers->totals.loads;
    bool ranked = rank_trailers(pilot, trailers);
    tl_world_destroy(world);
    return ranked && pilot->arena->error->status == TL_OK;
}

/* Types with a count of their own are a group each, and all the others are one more. */
static size_t group_of(const pilot_study *pilot, size_t stock)
{
    const tl_trailers_section *section = &pilot->scenario.trailers;
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): without types there is no stock
    size_t type = stock % section->type_count;
    return section->types[type].count > 0 ? type : section->type_count;
}

/* Trailers beyond those of the survey are spread as safety stock is, by the root of the stock. */
static bool place_group(const pilot_study *pilot, size_t group, size_t count, size_t *placed)
{
    for (size_t i = 0; i < pilot->ranked && count > 0; i++)
        if (group_of(pilot, pilot->ranking[i].index) == group) {
            placed[pilot->ranking[i].index]++;
            count--;
        }
    if (count == 0)
        return true;
    tl_arena scratch = {.error = pilot->arena->error};
    double *weights = tl_arena_array(&scratch, double, pilot->stock_count);
    for (size_t stock = 0; weights && stock < pilot->stock_count; stock++)
        weights[stock] = group_of(pilot, stock) == group ? sqrt(pilot->surveyed[stock]) : 0;
    const size_t *more =
        weights ? tl_apportion(count, weights, pilot->stock_count, 0, &scratch) : NULL;
    for (size_t stock = 0; more && stock < pilot->stock_count; stock++)
        placed[stock] += more[stock];
    tl_arena_free(&scratch);
    return pilot->arena->error->status == TL_OK;
}

/* `shared` is for the types that have no count of their own. */
static bool place(pilot_study *pilot, size_t shared, tl_arena *arena)
{
    const tl_trailers_section *section = &pilot->scenario.trailers;
    size_t *placed = tl_arena_array(arena, size_t, pilot->stock_count);
    pilot->trailers = (tl_trailer_plan){placed, 0};
    for (size_t group = 0; placed && group <= section->type_count; group++) {
        size_t count = group < section->type_count ? section->types[group].count : shared;
        pilot->trailers.count += count;
        if (!place_group(pilot, group, count, placed))
            return false;
    }
    return placed != NULL;
}

/* Of the loads that lacked a trailer, some would have been late anyway, as the others are. */
static double late_for_want(const tl_trailer_service *got)
{
    double others = fmax(1, got->loads - got->lacked);
    return got->lacked_and_late - got->lacked * (got->late - got->lacked_and_late) / others;
}

/* Only the types that are being sized are judged. Other draws than the survey's keep its luck from
 * counting twice. */
static bool serves(pilot_study *pilot, size_t shared)
{
    if (!place(pilot, shared, pilot->arena))
        return true;
    tl_trailer_service got = {0};
    for (uint64_t seed = 1; seed <= pilot->runs; seed++) {
        tl_world *world = run_pilot(pilot, seed);
        if (!world)
            return true;
        const tl_trailer_service *run = &world->trailers->sized;
        got.loads += run->loads;
        got.lacked += run->lacked;
        got.late += run->late;
        got.lacked_and_late += run->lacked_and_late;
        tl_world_destroy(world);
    }
    double late_share = SHARE_OF_LATENESS * (1 - pilot->scenario.fleet.service.on_time_share);
    return got.lacked <= SHARE_OF_ROOM * (1 - pilot->scenario.trailers.ready_share) * got.loads &&
           !(late_for_want(&got) > late_share * got.loads);
}

typedef struct {
    size_t least, likely, surveyed;
} counts;

/* The survey counts a need as missed even where another stock would have met it. */
static counts counts_from_survey(const pilot_study *pilot)
{
    counts found = {0};
    double allowed = (1 - pilot->scenario.trailers.ready_share) * pilot->loads;
    double needs = 0;
    for (size_t i = 0; i < pilot->ranked; i++)
        if (group_of(pilot, pilot->ranking[i].index) == pilot->scenario.trailers.type_count) {
            found.surveyed++;
            found.least += pilot->ranking[i].weight >= WITH_TRACTOR;
        }
    for (size_t stock = 0; stock < pilot->stock_count; stock++)
        needs += pilot->surveyed[stock] > 0;
    for (size_t i = 0; i < pilot->ranked; i++)
        found.likely +=
            group_of(pilot, pilot->ranking[i].index) == pilot->scenario.trailers.type_count &&
            pilot->ranking[i].weight > allowed / needs;
    return found;
}

/* Steps that double, from the survey's guess, bracket the answer; and then it bisects. */
static size_t fewest_that_serve(pilot_study *pilot, counts known)
{
    size_t too_few = known.least - 1, enough = 0, trial = known.likely;
    size_t most = (size_t)fmin(MOST_OVER_SURVEY * (double)known.surveyed, TL_MAX_TRAILERS);
    for (size_t step = 1 + (size_t)(FIRST_STEP * (double)trial);; step *= 2) {
        *(serves(pilot, trial) ? &enough : &too_few) = trial;
        if (enough == 0 && trial >= most) {
            tl_warn(pilot->arena->error, tl_scenario_where(&pilot->scenario, "trailers"),
                    "even %zu trailers do not meet trailers.ready_share. The fleet may be too "
                    "small for its freight.",
                    trial);
            return trial;
        }
        if (enough > 0 && (double)(enough - too_few) <= fmax(1, RESOLUTION * (double)enough))
            return enough;
        if (enough == 0)
            trial = trial + step < most ? trial + step : most;
        else
            trial = enough - too_few > 2 * step ? enough - step : (enough + too_few) / 2;
    }
}

static size_t count_to_share(pilot_study *pilot)
{
    const tl_trailers_section *section = &pilot->scenario.trailers;
    size_t count = section->count;
    if (count == 0) {
        counts known = counts_from_survey(pilot);
        /* Where each stayed with its tractor, there is nothing to search. */
        return known.surveyed > known.least ? fewest_that_serve(pilot, known) : known.least;
    }
    for (size_t type = 0; type < section->type_count; type++)
        count -= section->types[type].count;
    return count;
}

bool tl_plan_trailers(tl_plan *plan, tl_arena *arena)
{
    if (plan->scenario->trailers.type_count == 0 || plan->trailers)
        return true;
    tl_arena scratch = {.error = arena->error};
    pilot_study pilot = {*plan->scenario, *plan, .arena = &scratch};
    pilot.plan.scenario = &pilot.scenario;
    pilot.plan.trailers = &pilot.trailers;
    choose_length(&pilot.scenario);
    bool is_surveyed = survey(&pilot);
    cut_into_runs(&pilot, &plan->scenario->run);
    if (is_surveyed && place(&pilot, count_to_share(&pilot), arena))
        plan->trailers = tl_arena_copy(arena, &pilot.trailers, sizeof pilot.trailers);
    tl_arena_free(&scratch);
    return arena->error->status == TL_OK;
}

size_t tl_trailers_needed(const tl_plan *plan, tl_arena *arena)
{
    tl_scenario scenario = *plan->scenario;
    tl_trailers_section *section = &scenario.trailers;
    tl_trailer_kind *types =
        tl_arena_copy(arena, section->types, section->type_count * sizeof *types);
    if (!types || section->type_count == 0)
        return 0;
    for (size_t type = 0; type < section->type_count; type++)
        types[type].count = 0;
    section->types = types;
    section->count = 0;
    tl_plan sized = *plan;
    sized.scenario = &scenario;
    sized.trailers = NULL;
    return tl_plan_trailers(&sized, arena) && sized.trailers ? sized.trailers->count : 0;
}
