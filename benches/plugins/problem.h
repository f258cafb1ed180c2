/* What the benchmark harness hands to a contender that is not written in Rust.
 *
 * A contender is a function `double METHOD_TASK(const problem *)`. The arrays are dense, row-major
 * and of one rank. They hold doubles.
 *
 *   copy      array 0 = the corner of array 1 that has its shape
 *   dot       returns the inner product of array 0 and that corner of array 1
 *   update    x += y * x - z over the shape of x, for arrays x, y and z
 *   convolve  array 0 = the full convolution of arrays 1 and 2
 *   expect    array 1, a list of `rank` doubles, = the expected index under array 0
 *
 * The others return 0. */

#ifndef PROBLEM_H
#define PROBLEM_H

#include <stddef.h>

typedef struct problem {
  size_t rank;
  size_t shape[3][32];
  double *data[3];
} problem;

#endif
