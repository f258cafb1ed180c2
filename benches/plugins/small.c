/* Small calls, whose views were made beforehand. */

#include "problem.h"
#include "triot.h"

TRIOT_KERNEL_2(copy, double, x, const double, y, *x = *y;)

ON_VIEWS(small_macro_copy, triot_apply(copy, NULL, p->rank, p->over, 2, v, NULL))
ON_VIEWS(small_copy, triot_copy(v, v + 1, NULL))
ON_VIEWS(small_multiply, triot_multiply(v, v + 1, v + 2, NULL))
ON_VIEWS(small_sum, triot_sum(&sum, v, NULL))
ON_VIEWS(small_dot, triot_dot(&sum, v, v + 1, NULL))
ON_VIEWS(small_marginal, triot_reduce(v, v + 1, TRIOT_SUM, NULL))
static const int32_t kept[] = {0, 2}, labels[] = {0, 1, 1, 2};
ON_VIEWS(small_contract, triot_contract(v, kept, 2, v + 1, labels, TRIOT_SUM_PRODUCT, NULL))
