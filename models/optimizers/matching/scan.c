#include "models/optimizers/matching/scan.h"

#include <math.h>

static int count_allowed(const double *costs, int count)
{
    int allowed = 0, forbidden = 0;
    for (int j = 0; j < count; j++) {
        allowed += fabs(costs[j]) <= TL_ASSIGNMENT_MAX_COST;
        forbidden += costs[j] == INFINITY;
    }
    return allowed + forbidden == count ? allowed : -1;
}

static double relax(const double *costs, const double *duals, double base, int64_t row,
                    double *distance, int64_t *via, int count)
{
    double least = INFINITY;
    for (int j = 0; j < count; j++) {
        double offered = costs[j] - duals[j] + base;
        if (offered < distance[j]) {
            distance[j] = offered;
            via[j] = row;
        }
        least = distance[j] < least ? distance[j] : least;
    }
    return least;
}

static int nearest(const double *distance, double least, const int *mate, int count)
{
    int first = -1;
    for (int j = 0; j < count; j++) {
        if (distance[j] != least)
            continue;
        if (mate[j] == TL_UNMATCHED)
            return j;
        first = first < 0 ? j : first;
    }
    return first;
}

static void net_costs(const double *costs, const double *duals, double *net, double *least,
                      int count)
{
    for (int g = 0; g < TL_SCAN_GROUPS; g++)
        least[g] = INFINITY;
    for (int j = 0; j < count; j++) {
        double value = costs[j] - duals[j], *group = &least[j % TL_SCAN_GROUPS];
        *group = value < *group ? value : *group;
        net[j] = value;
    }
}

static double ranked(const double *values, int rank)
{
    double greatest = -INFINITY;
    for (int g = 0; g < TL_SCAN_GROUPS; g++) {
        int below = 0;
        for (int other = 0; other < TL_SCAN_GROUPS; other++)
            below += values[other] < values[g];
        if (below <= rank && values[g] > greatest)
            greatest = values[g];
    }
    return greatest;
}

static int list_within(const double *values, double limit, int *indices, int count)
{
    int listed = 0;
    for (int j = 0; j < count; j++)
        if (values[j] <= limit)
            indices[listed++] = j;
    return listed;
}

const tl_scan tl_scan_portable = {count_allowed, relax, nearest, net_costs, ranked, list_within};

const tl_scan *tl_scan_for(tl_simd simd)
{
    switch (simd) {
    case TL_SIMD_BEST:
        return tl_scan_avx2() ? tl_scan_avx2() : &tl_scan_portable;
    case TL_SIMD_PORTABLE:
        return &tl_scan_portable;
    case TL_SIMD_AVX2:
        return tl_scan_avx2();
    }
    return NULL;
}

bool tl_simd_available(tl_simd simd)
{
    return tl_scan_for(simd) != NULL;
}
