/* Arrays for tests, and the naive element access against which triot is compared. */

#ifndef ARRAYS_H
#define ARRAYS_H

#include "check.h"

#ifdef __cplusplus
extern "C" {
#endif

size_t product(size_t rank, const size_t *shape);
size_t length(const triot_view *view);
/* The tuple at place `n` in row-major order. */
void nth_tuple(size_t *tuple, size_t rank, const size_t *shape, size_t n);
void *address_at(const triot_view *view, const size_t *tuple);
double value_at(const triot_view *view, const size_t *tuple);
/* Element `n` in row-major order, of any real type. */
double nth(const triot_view *view, size_t n);
void set_nth(const triot_view *view, size_t n, double value);
bool has_shape(const triot_view *view, size_t rank, const size_t *shape);
bool has_values(const triot_view *view, size_t count, const double *values);

/* A row-major array that holds 0, 1, 2 and so on, if its type is real. */
triot_view counting(triot_dtype dtype, size_t rank, const size_t *shape);
triot_view with_values(triot_dtype dtype, size_t rank, const size_t *shape, const double *values);
/* An array of random digits, with its axes in random order and direction, and some gaps. */
triot_view scrambled(triot_dtype dtype, size_t rank, const size_t *shape);
/* Gives the rank of a random shape of 1 to `most` elements. */
size_t random_shape(size_t *shape, size_t most);

/* The defaults, with a place for details that `blamed` reads and clears. */
const triot_options *detailed(void);
bool blamed(triot_status status, int operand, int axis);
/* Options that cut even small jobs in parts, and run them last to first on this thread. The
 * executor's context, if set, is a size_t that counts them. */
triot_options backwards(uint32_t parts);

#ifdef __cplusplus
}
#endif

#define VALUES(...) ((const double[]){__VA_ARGS__})
#define CHECK_SHAPE(view, ...) CHECK(has_shape(&(view), SHAPE(__VA_ARGS__)))
#define CHECK_VALUES(view, ...) \
  CHECK(has_values(&(view), COUNT(VALUES(__VA_ARGS__)), VALUES(__VA_ARGS__)))
/* As CHECK_REFUSED, for a call that is given detailed(). */
#define CHECK_BLAMES(call, status, operand, axis) \
  do { \
    CHECK_REFUSED(call, status); \
    CHECK(blamed(status, operand, axis)); \
  } while (0)

#endif
