/* What the examples share: they end at the first error or wrong answer. */

#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "triot.h"

static inline void must(triot_status status) {
  if (status >= 0) return;
  fprintf(stderr, "triot: %s\n", triot_status_message(status));
  exit(EXIT_FAILURE);
}

static inline void expect(const char *what, double got, double wanted) {
  if (fabs(got - wanted) <= 1e-10 * (1 + fabs(wanted))) return;
  fprintf(stderr, "%s is %.17g, not %.17g\n", what, got, wanted);
  exit(EXIT_FAILURE);
}

static inline size_t element_count(size_t rank, const size_t *shape) {
  size_t count = 1;
  for (size_t k = 0; k < rank; ++k) count *= shape[k];
  return count;
}

/* A row-major array of doubles. The caller frees its `data`. */
static inline triot_view zeros(size_t rank, const size_t *shape) {
  triot_view view;
  double *data = calloc(element_count(rank, shape), sizeof *data);
  must(triot_view_init(&view, data, TRIOT_F64, rank, shape));
  return view;
}

/* As `zeros`, with small whole numbers, whose sums are exact in any order. */
static inline triot_view random_digits(size_t rank, const size_t *shape) {
  const triot_view view = zeros(rank, shape);
  for (size_t i = element_count(rank, shape); i-- > 0;) ((double *)view.data)[i] = rand() % 10;
  return view;
}

/* The element at a tuple. This checks the view each time, so it is not for inner loops. */
static inline double *at(const triot_view *view, const size_t *index) {
  void *element = NULL;
  must(triot_view_get(&element, view, index));
  return element;
}

/* Steps a tuple in row-major order, and returns false after the last. */
static inline bool advance(size_t *index, size_t rank, const size_t *shape) {
  while (rank-- > 0) {
    if (++index[rank] < shape[rank]) return true;
    index[rank] = 0;
  }
  return false;
}

#endif
