/* The rival in small calls: it steps an index tuple, and works out each address from it. An
 * array that is dense and has every axis goes by the count of steps instead. */

#include "problem.h"
#include "triot.h"

#include <string.h>

static inline double *at(const triot_view *view, const size_t *tuple, size_t rank) {
  char *element = view->data;
  for (size_t k = 0; k < rank; ++k) element += (ptrdiff_t)tuple[k] * view->strides[k];
  return (double *)element;
}

#define AT(array) (*at(v + array, tuple, p->rank))
#define CLEAR memset(p->data[0], 0, elements(p, 0) * sizeof(double))
#define EACH_TUPLE \
  size_t tuple[TRIOT_MAX_RANK], count = 1; \
  for (size_t k = 0; k < p->rank; ++k) tuple[k] = 0, count *= p->over[k]; \
  for (size_t i = 0; i < count; ++i, step(tuple, p->over, p->rank))

ON_VIEWS(odometer_copy, EACH_TUPLE p->data[0][i] = AT(1))
ON_VIEWS(odometer_multiply, EACH_TUPLE p->data[0][i] = AT(1) * AT(2))
ON_VIEWS(odometer_sum, EACH_TUPLE sum += AT(0))
ON_VIEWS(odometer_dot, EACH_TUPLE sum += p->data[0][i] * AT(1))
ON_VIEWS(odometer_marginal, CLEAR; EACH_TUPLE AT(0) += AT(1))
ON_VIEWS(odometer_contract, CLEAR; EACH_TUPLE AT(0) += AT(1) * AT(2))
