#include "arrays.h"

#include <string.h>

#define REAL_TYPES(X) \
  X(TRIOT_F32, float) X(TRIOT_F64, double) \
  X(TRIOT_I8, int8_t) X(TRIOT_I16, int16_t) X(TRIOT_I32, int32_t) X(TRIOT_I64, int64_t) \
  X(TRIOT_U8, uint8_t) X(TRIOT_U16, uint16_t) X(TRIOT_U32, uint32_t) X(TRIOT_U64, uint64_t)

size_t product(size_t rank, const size_t *shape) {
  size_t count = 1;
  for (size_t k = 0; k < rank; ++k) count *= shape[k];
  return count;
}

size_t length(const triot_view *view) { return product(view->rank, view->shape); }

void nth_tuple(size_t *tuple, size_t rank, const size_t *shape, size_t n) {
  for (size_t k = rank; k-- > 0; n /= shape[k]) tuple[k] = n % shape[k];
}

void *address_at(const triot_view *view, const size_t *tuple) {
  ptrdiff_t offset = 0;
  for (size_t k = 0; k < view->rank; ++k) offset += (ptrdiff_t)tuple[k] * view->strides[k];
  return (char *)view->data + offset;
}

double value_at(const triot_view *view, const size_t *tuple) {
#define LOAD(code, type) \
  if (view->dtype == code) return (double)*(const type *)address_at(view, tuple);
  REAL_TYPES(LOAD)
  return -1;
}

double nth(const triot_view *view, size_t n) {
  size_t tuple[TRIOT_MAX_RANK];
  nth_tuple(tuple, view->rank, view->shape, n);
  return value_at(view, tuple);
}

void set_nth(const triot_view *view, size_t n, double value) {
  size_t tuple[TRIOT_MAX_RANK];
  nth_tuple(tuple, view->rank, view->shape, n);
#define STORE(code, type) \
  if (view->dtype == code) *(type *)address_at(view, tuple) = (type)value;
  REAL_TYPES(STORE)
}

bool has_shape(const triot_view *view, size_t rank, const size_t *shape) {
  return view->rank == rank && memcmp(view->shape, shape, rank * sizeof *shape) == 0;
}

bool has_values(const triot_view *view, size_t count, const double *values) {
  bool same = length(view) == count;
  for (size_t n = 0; same && n < count; ++n) same = CHECK_EQUAL(nth(view, n), values[n]);
  return same;
}

triot_view counting(triot_dtype dtype, size_t rank, const size_t *shape) {
  triot_view view = {0};
  void *data = allocate(product(rank, shape) * triot_dtype_size(dtype));
  CHECK_OK(triot_view_init(&view, data, dtype, rank, shape));
  for (size_t n = 0; n < length(&view); ++n) set_nth(&view, n, (double)n);
  return view;
}

triot_view with_values(triot_dtype dtype, size_t rank, const size_t *shape, const double *values) {
  const triot_view view = counting(dtype, rank, shape);
  for (size_t n = 0; n < length(&view); ++n) set_nth(&view, n, values[n]);
  return view;
}

triot_view scrambled(triot_dtype dtype, size_t rank, const size_t *shape) {
  const bool permuted = random_below(2), flipped = random_below(2);
  const size_t gap_axis = random_below(2 * rank + 1);
  size_t order[TRIOT_MAX_RANK] = {0}, span = triot_dtype_size(dtype), first = 0;
  for (size_t k = 0; k < rank; ++k) {
    const size_t place = permuted ? random_below(k + 1) : k;
    order[k] = order[place];
    order[place] = k;
  }
  triot_view view = {NULL, dtype, 0, rank, {0}, {0}};
  for (size_t k = rank; k-- > 0;) {
    const size_t axis = order[k], step = span + (k == gap_axis) * triot_dtype_size(dtype);
    const size_t reach = shape[axis] ? step * (shape[axis] - 1) : 0;
    const bool backwards = flipped && random_below(2);
    view.shape[axis] = shape[axis];
    view.strides[axis] = backwards ? -(ptrdiff_t)step : (ptrdiff_t)step;
    first += backwards ? reach : 0;
    span += reach;
  }
  view.data = (char *)allocate(span) + first;
  for (size_t n = 0; n < length(&view); ++n) set_nth(&view, n, (double)random_below(10));
  return view;
}

size_t random_shape(size_t *shape, size_t most) {
  const size_t rank = random_below(1 + (random_below(4) ? 4 : triot_max_rank()));
  const size_t offset = random_below(TRIOT_MAX_RANK);
  for (size_t k = 0; k < rank; ++k) {
    const size_t longest = rank <= 4 && random_below(2) ? 70 : 3;
    most /= shape[(k + offset) % rank] = 1 + random_below(most < longest ? most : longest);
  }
  return rank;
}

static triot_error details;

const triot_options *detailed(void) {
  static triot_options options = TRIOT_OPTIONS_INIT;
  options.error = &details;
  return &options;
}

bool blamed(triot_status status, int operand, int axis) {
  const triot_error got = details;
  memset(&details, 0, sizeof details);
  return CHECK_STATUS(got.status, status) && CHECK_EQUAL(got.operand, operand) &&
         CHECK_EQUAL(got.axis, axis);
}

static void run_backwards(triot_task task, void *job, size_t parts, void *counter) {
  if (counter) *(size_t *)counter += parts;
  while (parts > 0) task(job, --parts);
}

triot_options backwards(uint32_t parts) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.threads = parts;
  options.grain = 1;
  options.executor = run_backwards;
  return options;
}
