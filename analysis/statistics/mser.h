/* Where does a series settle? The marginal standard error rule drops the batches at the start
 * whose loss makes the interval for the mean of the rest narrowest. With batches of five it is
 * MSER-5: White, Cobb and Spratt (2000); Hoad, Robinson and Davies (2010). */
#ifndef TL_STATISTICS_MSER_H
#define TL_STATISTICS_MSER_H

#include <stdbool.h>
#include <stddef.h>

#define TL_MSER_MIN_BATCHES 12
#define TL_MSER_MAX_BATCHES 256

typedef struct {
    size_t length; /* of the transient, in observations; at most half of the series */
    bool settled;  /* false if the series is still moving in its second half */
} tl_transient;

/* The series must make between TL_MSER_MIN_BATCHES and TL_MSER_MAX_BATCHES whole batches. */
tl_transient tl_mser(const double *series, size_t count, size_t batch_size);

#endif
