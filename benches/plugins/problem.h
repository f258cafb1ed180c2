/* What the benchmark hands to a compiled contender, which is a function
 * `double METHOD_TASK(const problem *)`. The arrays x, y, z, ... are dense, row-major and of one
 * rank. They hold doubles, unless the task says otherwise.
 *
 * These tasks visit the corner of each array that has the shape `over`:
 *
 *   copy        x = y
 *   dot         returns the sum of x * y
 *   update      x += y * x - z; update_f32 does so on floats
 *   hash        x = (x ^ y) + z, on uint32_t
 *   calibrate   x = y * 0.25 + z, for float, uint8_t and int16_t
 *   decay       x = x * 0.5 + 1
 *   mix         x = the products of arrays 1 and 2, 3 and 4, and 5 and 6, plus array 7
 *
 * These take whole arrays:
 *
 *   convolve    x = the full convolution of y and z
 *   expect      y, a list of `rank` doubles, = the expected index under x
 *   reverse     x = y with its axes in reverse order
 *   planar      x = y with its last axis first; bytes
 *   marginal    x = y summed over each axis on which x has length 1
 *   max_plus    x = the max-plus product of the matrices y and z; also max_plus_f32
 *
 * These take whole arrays, and work along the one axis on which `over` has length 1:
 *
 *   running_sum      x = the running sums of y
 *   normalize        x = y divided by its sums
 *   count_positive   x, uint32_t of the shape `over`, = the number of floats in y above 0
 *
 * A task that writes an array returns 0. problem.rs, fortran.f90 and ../contenders.py repeat the
 * layout. */

#ifndef PROBLEM_H
#define PROBLEM_H

#include <stddef.h>

typedef struct problem {
  size_t rank;
  size_t shape[8][32];
  double *data[8];
  size_t over[32];
  size_t threads;                 /* for the contenders that can use several */
  const struct triot_view *views; /* for small calls, whose arrays need not be dense */
} problem;

static inline size_t elements(const problem *p, int array) {
  size_t count = 1;
  for (size_t k = 0; k < p->rank; ++k) count *= p->shape[array][k];
  return count;
}

/* The axis that a task works along. */
static inline size_t axis_of(const problem *p) {
  size_t axis = 0;
  while (p->over[axis] != 1) ++axis;
  return axis;
}

/* Defines a contender whose statement has the views as `v`, and may set the result `sum`. */
#define ON_VIEWS(name, statement) \
  double name(const problem *p) { \
    const struct triot_view *v = p->views; \
    double sum = 0; \
    statement; \
    return sum; \
  }

/* Moves an index tuple to the next in row-major order. */
static inline void step(size_t *__restrict tuple, const size_t *__restrict shape, size_t rank) {
  while (rank-- > 0 && ++tuple[rank] == shape[rank]) tuple[rank] = 0;
}

#endif
