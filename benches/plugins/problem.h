/* What the benchmark harness hands to a contender that is not written in Rust.
 *
 * A contender is a function `double METHOD_TASK(const problem *)`. The arrays are dense, row-major
 * and of one rank. They hold doubles, unless the task says otherwise.
 *
 *   copy      array 0 = the corner of array 1 that has its shape
 *   dot       returns the inner product of array 0 and that corner of array 1
 *   update    x += y * x - z over the shape of x, for arrays x, y and z
 *   convolve  array 0 = the full convolution of arrays 1 and 2
 *   expect    array 1, a list of `rank` doubles, = the expected index under array 0
 *   reverse   array 0 = array 1 with its axes in reverse order
 *   planar    array 0 = array 1 with its last axis first; bytes
 *   marginal  array 0 = array 1 summed over each axis on which array 0 has length 1
 *   filter    array 0 = the convolution of arrays 1 and 2 that has the shape of array 1; floats
 *
 * The others return 0. */

#ifndef PROBLEM_H
#define PROBLEM_H

#include <stddef.h>

typedef struct problem {
  size_t rank;
  size_t shape[3][32];
  double *data[3];
  size_t threads; /* for the contenders that can use several */
} problem;

static inline size_t elements(const problem *p, int array) {
  size_t count = 1;
  for (size_t k = 0; k < p->rank; ++k) count *= p->shape[array][k];
  return count;
}

#endif
