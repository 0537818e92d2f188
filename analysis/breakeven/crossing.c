#include "analysis/breakeven/crossing.h"

#include <math.h>

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sort_double.h>

#include "analysis/statistics/difference.h"

/* Its ends, the mean's zero, and two ends of an interval. */
#define MAX_CUTS 5

/* Of a segment's length: what is shorter comes from rounding, at a double root. */
#define SLIVER 1e-7

typedef struct {
    double mean, half_width;
} band;

/* At a share of the way from a point to the next. */
static band band_at(const tl_curve *curve, size_t point, double share)
{
    const double *y = &curve->y[point * curve->replications];
    tl_tally tally = {0};
    for (size_t r = 0; r < curve->replications; r++)
        tl_tally_add(&tally,
                     share == 0 ? y[r] : (1 - share) * y[r] + share * y[curve->replications + r]);
    tl_difference difference = tl_difference_of_pairs(&tally);
    return (band){difference.mean,
                  curve->replications > 1 ? tl_difference_half_width(difference, 0.95) : 0};
}

static double x_at(const tl_curve *curve, size_t point, double share)
{
    return (1 - share) * curve->x[point] + share * curve->x[point + 1];
}

/* Positive where the test rejects zero. It is quadratic along a segment. */
static double clearance(band at)
{
    return at.mean * at.mean - at.half_width * at.half_width;
}

/* The shares of a segment at which the verdict may change, rising. */
static size_t cut_segment(const tl_curve *curve, size_t point, double cuts[MAX_CUTS])
{
    band start = band_at(curve, point, 0), end = band_at(curve, point, 1);
    double first = clearance(start), last = clearance(end);
    double bend = 2 * (first + last) - 4 * clearance(band_at(curve, point, 0.5));
    double inner[] = {start.mean / (start.mean - end.mean), NAN, NAN};
    gsl_poly_solve_quadratic(bend, last - first - bend, first, &inner[1], &inner[2]);
    size_t count = 0;
    cuts[count++] = 0;
    for (size_t i = 0; i < MAX_CUTS - 2; i++)
        if (inner[i] > 0 && inner[i] < 1)
            cuts[count++] = inner[i];
    cuts[count++] = 1;
    gsl_sort(cuts, 1, count);
    return count;
}

static void add_spans(const tl_curve *curve, size_t point, tl_crossings *found)
{
    double cuts[MAX_CUTS];
    size_t count = cut_segment(curve, point, cuts);
    for (size_t i = 1; i < count; i++) {
        if (cuts[i] - cuts[i - 1] < SLIVER)
            continue;
        band middle = band_at(curve, point, (cuts[i - 1] + cuts[i]) / 2);
        int sign = (middle.mean > middle.half_width) - (middle.mean < -middle.half_width);
        tl_lever_span *last = found->span_count > 0 ? &found->spans[found->span_count - 1] : NULL;
        double to = x_at(curve, point, 1 - cuts[i] < SLIVER ? 1 : cuts[i]);
        if (last && last->sign == sign)
            last->to = to;
        else
            found->spans[found->span_count++] =
                (tl_lever_span){last ? last->to : curve->x[0], to, sign};
    }
}

static bool holds_a_point(const tl_curve *curve, const tl_lever_span *span)
{
    for (size_t point = 0; point < curve->points; point++)
        if (span->from <= curve->x[point] && curve->x[point] <= span->to)
            return true;
    return false;
}

/* Between two undecided points their noise partly cancels, which can show a sign that neither has.
 * Such a span is given back to its neighbours. */
static void drop_unseen_spans(const tl_curve *curve, tl_crossings *found)
{
    tl_lever_span *spans = found->spans;
    size_t kept = 0;
    for (size_t i = 0; i < found->span_count; i++) {
        bool enclosed = kept > 0 && spans[kept - 1].sign == 0 && i + 1 < found->span_count &&
                        spans[i + 1].sign == 0;
        if (enclosed && !holds_a_point(curve, &spans[i]))
            spans[kept - 1].to = spans[++i].to;
        else
            spans[kept++] = spans[i];
    }
    found->span_count = kept;
}

static void add_crossing(const tl_curve *curve, double x, tl_crossings *found)
{
    tl_crossing *crossing = &found->crossings[found->crossing_count++];
    *crossing = curve->replications > 1 ? (tl_crossing){x, x, x} : (tl_crossing){x, NAN, NAN};
    for (size_t i = 0; i < found->span_count && curve->replications > 1; i++) {
        const tl_lever_span *span = &found->spans[i];
        if (span->sign != 0 || x < span->from || x > span->to)
            continue;
        crossing->low = i == 0 ? -INFINITY : span->from;
        crossing->high = i + 1 == found->span_count ? INFINITY : span->to;
    }
}

bool tl_find_crossings(const tl_curve *curve, tl_arena *arena, tl_crossings *found)
{
    *found = (tl_crossings){
        .spans = tl_arena_array(arena, tl_lever_span, (MAX_CUTS * curve->points)),
        .crossings = tl_arena_array(arena, tl_crossing, curve->points),
        .always_zero = true,
    };
    if (!found->spans || !found->crossings)
        return false;
    for (size_t point = 0; point + 1 < curve->points; point++)
        add_spans(curve, point, found);
    drop_unseen_spans(curve, found);
    for (size_t i = 0; i < curve->points * curve->replications; i++)
        found->always_zero = found->always_zero && curve->y[i] == 0;
    double before = NAN;
    for (size_t point = 0; point < curve->points && !found->always_zero; point++) {
        double mean = band_at(curve, point, 0).mean;
        if (mean == 0 && before != 0)
            add_crossing(curve, curve->x[point], found);
        else if (before * mean < 0)
            add_crossing(curve, x_at(curve, point - 1, before / (before - mean)), found);
        before = mean;
    }
    return true;
}
