/* Hand-written nested loops of fixed rank: with run-time extents, and with every one a constant. */

#include "problem.h"

#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
typedef const size_t *restrict shape;

INLINE double copy(double *restrict x, const double *restrict y, shape xs, shape ys) {
  for (size_t i = 0; i < xs[0]; ++i)
    for (size_t j = 0; j < xs[1]; ++j) {
      const size_t xo = (i * xs[1] + j) * xs[2], yo = (i * ys[1] + j) * ys[2];
      for (size_t k = 0; k < xs[2]; ++k) x[xo + k] = y[yo + k];
    }
  return 0;
}

INLINE double dot(const double *restrict x, const double *restrict y, shape xs, shape ys) {
  double sum = 0;
  for (size_t i = 0; i < xs[0]; ++i)
    for (size_t j = 0; j < xs[1]; ++j) {
      const size_t xo = (i * xs[1] + j) * xs[2], yo = (i * ys[1] + j) * ys[2];
      for (size_t k = 0; k < xs[2]; ++k) sum += x[xo + k] * y[yo + k];
    }
  return sum;
}

INLINE double update(double *restrict x, const double *restrict y, const double *restrict z,
                     shape xs, shape ys, shape zs) {
  for (size_t i = 0; i < xs[0]; ++i)
    for (size_t j = 0; j < xs[1]; ++j)
      for (size_t k = 0; k < xs[2]; ++k) {
        const size_t xo = ((i * xs[1] + j) * xs[2] + k) * xs[3];
        const size_t yo = ((i * ys[1] + j) * ys[2] + k) * ys[3];
        const size_t zo = ((i * zs[1] + j) * zs[2] + k) * zs[3];
        for (size_t l = 0; l < xs[3]; ++l) x[xo + l] += y[yo + l] * x[xo + l] - z[zo + l];
      }
  return 0;
}

INLINE double convolve(double *restrict out, const double *restrict a, const double *restrict b,
                       shape os, shape as, shape bs) {
  memset(out, 0, os[0] * os[1] * sizeof *out);
  for (size_t i = 0; i < as[0]; ++i)
    for (size_t j = 0; j < as[1]; ++j) {
      const double weight = a[i * as[1] + j];
      for (size_t k = 0; k < bs[0]; ++k) {
        const size_t oo = (i + k) * os[1] + j, bo = k * bs[1];
        for (size_t l = 0; l < bs[1]; ++l) out[oo + l] += weight * b[bo + l];
      }
    }
  return 0;
}

#define TWO p->data[0], p->data[1]
#define THREE TWO, p->data[2]
#define FIXED(...) ((const size_t[]){__VA_ARGS__})

double loops_copy(const problem *p) { return copy(TWO, p->shape[0], p->shape[1]); }
double loops_dot(const problem *p) { return dot(TWO, p->shape[0], p->shape[1]); }
double loops_update(const problem *p) {
  return update(THREE, p->shape[0], p->shape[1], p->shape[2]);
}
double loops_convolve(const problem *p) {
  return convolve(THREE, p->shape[0], p->shape[1], p->shape[2]);
}

double constant_copy(const problem *p) {
  return copy(TWO, FIXED(512, 512, 32), FIXED(1024, 512, 256));
}
double constant_dot(const problem *p) {
  return dot(TWO, FIXED(512, 512, 32), FIXED(1024, 512, 256));
}
double constant_update(const problem *p) {
  return update(THREE, FIXED(129, 32, 13, 16), FIXED(253, 64, 64, 23), FIXED(256, 39, 64, 33));
}
double constant_convolve(const problem *p) {
  return convolve(THREE, FIXED(511, 15), FIXED(256, 8), FIXED(256, 8));
}

/* Loops of rank 4 around a function that does one row. */
#define ROW(T, a) \
  (T *)p->data[a] + ((i * p->shape[a][1] + j) * p->shape[a][2] + k) * p->shape[a][3]
#define LOOPS(task, ...) \
  double loops_##task(const problem *p) { \
    for (size_t i = 0; i < p->over[0]; ++i) \
      for (size_t j = 0; j < p->over[1]; ++j) \
        for (size_t k = 0; k < p->over[2]; ++k) task(p->over[3], __VA_ARGS__); \
    return 0; \
  }
#define EACH for (size_t l = 0; l < n; ++l)
typedef const double *restrict row;

INLINE void update_f32(size_t n, float *restrict x, const float *y, const float *z) {
  EACH x[l] += y[l] * x[l] - z[l];
}
INLINE void hash(size_t n, uint32_t *restrict x, const uint32_t *y, const uint32_t *z) {
  EACH x[l] = (x[l] ^ y[l]) + z[l];
}
INLINE void calibrate(size_t n, float *restrict x, const uint8_t *y, const int16_t *z) {
  EACH x[l] = y[l] * 0.25f + z[l];
}
INLINE void decay(size_t n, double *restrict x) { EACH x[l] = x[l] * 0.5 + 1; }
INLINE void mix(size_t n, double *restrict x, row a, row b, row c, row d, row e, row f, row g) {
  EACH x[l] = a[l] * b[l] + c[l] * d[l] + e[l] * f[l] + g[l];
}

LOOPS(update_f32, ROW(float, 0), ROW(float, 1), ROW(float, 2))
LOOPS(hash, ROW(uint32_t, 0), ROW(uint32_t, 1), ROW(uint32_t, 2))
LOOPS(calibrate, ROW(float, 0), ROW(uint8_t, 1), ROW(int16_t, 2))
LOOPS(decay, ROW(double, 0))
LOOPS(mix, ROW(double, 0), ROW(double, 1), ROW(double, 2), ROW(double, 3), ROW(double, 4),
      ROW(double, 5), ROW(double, 6), ROW(double, 7))

/* Twelve loops. Each carries the flat index into y that far. */
#define LOOP(k, outer) \
  for (size_t at##k = (outer) * p->shape[1][k], end##k = at##k + p->over[k]; at##k < end##k; ++at##k)

double deep_loops_copy(const problem *p) {
  double *restrict x = p->data[0];
  row y = p->data[1];
  LOOP(0, 0) LOOP(1, at0) LOOP(2, at1) LOOP(3, at2) LOOP(4, at3) LOOP(5, at4)
  LOOP(6, at5) LOOP(7, at6) LOOP(8, at7) LOOP(9, at8) LOOP(10, at9) LOOP(11, at10)
    *x++ = y[at11];
  return 0;
}
