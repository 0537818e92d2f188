/* Four doubles at a time. What is left over at the end of a row goes to the portable loops. */
#include "models/optimizers/matching/scan.h"

#ifdef __x86_64__

#include <immintrin.h>
#include <math.h>

#define AVX2 __attribute__((target("avx2")))

enum {
    LANES = 4,
    GROUP_VECTORS = TL_SCAN_GROUPS / LANES
};

AVX2 static unsigned lanes_of(__m256d mask)
{
    return (unsigned)_mm256_movemask_pd(mask);
}

/* A true lane is -1 as an integer. */
AVX2 static __m256i tally(__m256i counts, __m256d mask)
{
    return _mm256_sub_epi64(counts, _mm256_castpd_si256(mask));
}

AVX2 static int count_allowed(const double *costs, int count)
{
    const __m256d limit = _mm256_set1_pd(TL_ASSIGNMENT_MAX_COST);
    __m256i allowed = _mm256_setzero_si256(), forbidden = allowed;
    int j = 0;
    for (; j <= count - LANES; j += LANES) {
        __m256d cost = _mm256_loadu_pd(costs + j);
        __m256d size = _mm256_andnot_pd(_mm256_set1_pd(-0.0), cost);
        allowed = tally(allowed, _mm256_cmp_pd(size, limit, _CMP_LE_OQ));
        forbidden = tally(forbidden, _mm256_cmp_pd(cost, _mm256_set1_pd(INFINITY), _CMP_EQ_OQ));
    }
    int total = (int)(allowed[0] + allowed[1] + allowed[2] + allowed[3]);
    if (total + forbidden[0] + forbidden[1] + forbidden[2] + forbidden[3] != j)
        return -1;
    _mm256_zeroupper();
    int rest = tl_scan_portable.count_allowed(costs + j, count - j);
    return rest < 0 ? rest : total + rest;
}

AVX2 static double relax(const double *costs, const double *duals, double base, int64_t row,
                         double *distance, int64_t *via, int count)
{
    const __m256d rows = _mm256_castsi256_pd(_mm256_set1_epi64x(row));
    __m256d least = _mm256_set1_pd(INFINITY), other = least;
    int j = 0;
    for (; j <= count - LANES; j += LANES) {
        __m256d offered = _mm256_loadu_pd(costs + j) - _mm256_loadu_pd(duals + j) + base;
        __m256d known = _mm256_loadu_pd(distance + j);
        __m256d better = _mm256_cmp_pd(offered, known, _CMP_LT_OQ);
        __m256d from = _mm256_castsi256_pd(_mm256_loadu_si256((const __m256i *)(via + j)));
        from = _mm256_blendv_pd(from, rows, better);
        _mm256_storeu_si256((__m256i *)(via + j), _mm256_castpd_si256(from));
        /* A minimum with NAN gives its second operand. Two minima take turns, to hide latency. */
        known = _mm256_min_pd(offered, known);
        _mm256_storeu_pd(distance + j, known);
        __m256d lowered = _mm256_min_pd(known, other);
        other = least;
        least = lowered;
    }
    least = _mm256_min_pd(least, other);
    least = _mm256_min_pd(least, _mm256_permute2f128_pd(least, least, 1));
    double found = least[0] < least[1] ? least[0] : least[1];
    _mm256_zeroupper();
    double rest =
        tl_scan_portable.relax(costs + j, duals + j, base, row, distance + j, via + j, count - j);
    return rest < found ? rest : found;
}

AVX2 static int nearest(const double *distance, double least, const int *mate, int count)
{
    int first = -1, j = 0;
    for (; j <= count - 2 * LANES; j += 2 * LANES) {
        const __m256d wanted = _mm256_set1_pd(least);
        __m256d low = _mm256_cmp_pd(_mm256_loadu_pd(distance + j), wanted, _CMP_EQ_OQ);
        __m256d high = _mm256_cmp_pd(_mm256_loadu_pd(distance + j + LANES), wanted, _CMP_EQ_OQ);
        if (!lanes_of(_mm256_or_pd(low, high)))
            continue;
        unsigned hits = lanes_of(low) | lanes_of(high) << LANES;
        /* Only TL_UNMATCHED has its sign bit set. */
        __m256 mates = _mm256_castsi256_ps(_mm256_loadu_si256((const __m256i *)(mate + j)));
        unsigned vacant = hits & (unsigned)_mm256_movemask_ps(mates);
        if (vacant)
            return j + __builtin_ctz(vacant);
        first = first < 0 ? j + __builtin_ctz(hits) : first;
    }
    _mm256_zeroupper();
    int rest = tl_scan_portable.nearest(distance + j, least, mate + j, count - j);
    return rest >= 0 && (first < 0 || mate[j + rest] == TL_UNMATCHED) ? j + rest : first;
}

AVX2 static void net_costs(const double *costs, const double *duals, double *net, double *least,
                           int count)
{
    __m256d lowest[GROUP_VECTORS];
#pragma GCC unroll 8
    for (int v = 0; v < GROUP_VECTORS; v++)
        lowest[v] = _mm256_set1_pd(INFINITY);
    int j = 0;
    while (j <= count - TL_SCAN_GROUPS) {
#pragma GCC unroll 8
        for (int v = 0; v < GROUP_VECTORS; v++, j += LANES) {
            __m256d value = _mm256_loadu_pd(costs + j) - _mm256_loadu_pd(duals + j);
            _mm256_storeu_pd(net + j, value);
            lowest[v] = _mm256_min_pd(value, lowest[v]);
        }
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < GROUP_VECTORS; v++)
        _mm256_storeu_pd(least + v * LANES, lowest[v]);
    for (int g = 0; j < count; j++, g++) {
        net[j] = costs[j] - duals[j];
        least[g] = net[j] < least[g] ? net[j] : least[g];
    }
}

AVX2 static double ranked(const double *values, int rank)
{
    const __m256d none = _mm256_set1_pd(-INFINITY);
    __m256d greatest = none;
    for (int g = 0; g < TL_SCAN_GROUPS; g += LANES) {
        __m256d these = _mm256_loadu_pd(values + g);
        __m256i below = _mm256_setzero_si256();
#pragma GCC unroll 8
        for (int other = 0; other < TL_SCAN_GROUPS; other++)
            below = tally(below, _mm256_cmp_pd(_mm256_set1_pd(values[other]), these, _CMP_LT_OQ));
        __m256d beyond = _mm256_castsi256_pd(_mm256_cmpgt_epi64(below, _mm256_set1_epi64x(rank)));
        greatest = _mm256_max_pd(greatest, _mm256_blendv_pd(these, none, beyond));
    }
    greatest = _mm256_max_pd(greatest, _mm256_permute2f128_pd(greatest, greatest, 1));
    return greatest[0] > greatest[1] ? greatest[0] : greatest[1];
}

AVX2 static int list_within(const double *values, double limit, int *indices, int count)
{
    const __m256d limits = _mm256_set1_pd(limit);
    int listed = 0, j = 0;
    for (; j <= count - 64; j += 64) {
        uint64_t hits = 0;
#pragma GCC unroll 16
        for (int k = 0; k < 64; k += LANES) {
            __m256d within = _mm256_cmp_pd(_mm256_loadu_pd(values + j + k), limits, _CMP_LE_OQ);
            hits |= (uint64_t)lanes_of(within) << k;
        }
        for (; hits; hits &= hits - 1)
            indices[listed++] = j + __builtin_ctzll(hits);
    }
    for (; j < count; j++) {
        indices[listed] = j;
        listed += values[j] <= limit;
    }
    return listed;
}

const tl_scan *tl_scan_avx2(void)
{
    static const tl_scan scan = {count_allowed, relax, nearest, net_costs, ranked, list_within};
    return __builtin_cpu_supports("avx2") ? &scan : NULL;
}

#else

const tl_scan *tl_scan_avx2(void)
{
    return NULL;
}

#endif
