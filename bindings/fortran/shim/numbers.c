/* Scalars and tuples of whatever kind the caller chose. */

#include "call.h"

static bool is_integer(argument a) {
  const triot_dtype dtype = triot_f_dtype(a);
  return dtype == TRIOT_I8 || dtype == TRIOT_I16 || dtype == TRIOT_I32 || dtype == TRIOT_I64;
}

static size_t extent(argument a, int axis) {
  return a->dim[axis].extent > 0 ? (size_t)a->dim[axis].extent : 0;
}

size_t triot_f_length(argument list) { return list->rank > 0 ? extent(list, 0) : 0; }

static bool check_size(call *c, argument a, int rank, size_t count) {
  if (!triot_f_require(c, a->rank == rank, TRIOT_ERROR_INVALID_ARGUMENT,
                       rank ? "a scalar stands where a list belongs"
                            : "an array stands where a scalar belongs"))
    return false;
  size_t size = 1;
  for (int axis = 0; axis < rank; ++axis) size *= extent(a, axis);
  triot_f_require(c, a->base_addr || count == 0, TRIOT_ERROR_NULL_POINTER, NULL);
  return triot_f_require(c, size == count, TRIOT_ERROR_RANK_MISMATCH,
                         "a tuple must have one entry for each axis");
}

static bool check_integers(call *c, argument a, int rank, size_t count) {
  triot_f_require(c, is_integer(a), TRIOT_ERROR_INVALID_ARGUMENT,
                  "shapes, axes and indices must be integers");
  return check_size(c, a, rank, count);
}

/* The element at `position` in array element order. */
static void *address(argument a, size_t position) {
  char *at = a->base_addr;
  for (int axis = 0; axis < a->rank; ++axis) {
    at += (ptrdiff_t)(position % extent(a, axis)) * a->dim[axis].sm;
    position /= extent(a, axis);
  }
  return at;
}

static int64_t load_integer(const void *at, size_t size) {
  switch (size) {
    case 1: return *(const int8_t *)at;
    case 2: return *(const int16_t *)at;
    case 4: return *(const int32_t *)at;
    default: return *(const int64_t *)at;
  }
}

void triot_f_write_integer(void *out, size_t size, size_t value) {
  switch (size) {
    case 1: *(int8_t *)out = (int8_t)value; break;
    case 2: *(int16_t *)out = (int16_t)value; break;
    case 4: *(int32_t *)out = (int32_t)value; break;
    default: *(int64_t *)out = (int64_t)value;
  }
}

void triot_f_read_integers(call *c, ptrdiff_t *out, size_t count, int rank, argument a) {
  if (!check_integers(c, a, rank, count)) return;
  for (size_t k = 0; k < count; ++k) {
    const int64_t value = load_integer(address(a, count - 1 - k), a->elem_len);
    out[k] = (ptrdiff_t)value;
    triot_f_require(c, out[k] == value, TRIOT_ERROR_SIZE_OVERFLOW, NULL);
  }
}

ptrdiff_t triot_f_read_integer(call *c, argument a) {
  ptrdiff_t value = 0;
  triot_f_read_integers(c, &value, 1, 0, a);
  return value;
}

static tuple read_tuple(call *c, size_t rank, argument a) {
  tuple result = {0, {0}};
  if (!triot_f_require(c, rank <= TRIOT_MAX_RANK, TRIOT_ERROR_RANK_LIMIT, NULL)) return result;
  result.rank = rank;
  triot_f_read_integers(c, (ptrdiff_t *)result.at, rank, 1, a);
  return result;
}

tuple triot_f_read_shape(call *c, argument a) {
  const tuple shape = read_tuple(c, triot_f_length(a), a);
  for (size_t axis = 0; axis < shape.rank; ++axis)
    triot_f_require(c, shape.at[axis] <= PTRDIFF_MAX, TRIOT_ERROR_INVALID_ARGUMENT,
                    "a length must not be negative");
  return shape;
}

tuple triot_f_read_index(call *c, size_t rank, argument a) {
  tuple index = read_tuple(c, rank, a);
  for (size_t axis = 0; axis < index.rank; ++axis) --index.at[axis];
  return index;
}

void triot_f_check_tuple(call *c, argument out, const triot_view *view) {
  if (!check_integers(c, out, 1, view->rank)) return;
  for (size_t axis = 0; axis < view->rank; ++axis)
    triot_f_require(c, (uint64_t)view->shape[axis] >> (8 * out->elem_len - 1) == 0,
                    TRIOT_ERROR_SIZE_OVERFLOW, "the result's kind is too narrow for these axes");
}

void triot_f_write_tuple(const call *c, argument out, const size_t *values, size_t base) {
  const size_t rank = c->status == TRIOT_OK ? triot_f_length(out) : 0;
  for (size_t k = 0; k < rank; ++k)
    triot_f_write_integer(address(out, k), out->elem_len, values[rank - 1 - k] + base);
}

void *triot_f_element(call *c, argument a, triot_dtype dtype) {
  check_size(c, a, 0, 1);
  triot_f_require(c, triot_f_dtype(a) == dtype, TRIOT_ERROR_DTYPE_MISMATCH, NULL);
  return a->base_addr;
}

const void *triot_f_read_element(call *c, double *room, triot_dtype dtype, argument a) {
  if (!check_size(c, a, 0, 1)) return room;
  if (triot_f_dtype(a) == dtype) return a->base_addr;
  /* triot_convert takes real types only, and `room` holds any of them. */
  const triot_view to = {.data = room, .dtype = dtype};
  const triot_view from = {.data = a->base_addr, .dtype = triot_f_dtype(a)};
  triot_f_require(c, triot_convert(&to, &from, NULL) == TRIOT_OK, TRIOT_ERROR_DTYPE_MISMATCH,
                  "the scalar cannot be converted to the type that is needed");
  return room;
}

double triot_f_read_real(call *c, argument a) {
  double room = 0;
  return *(const double *)triot_f_read_element(c, &room, TRIOT_F64, a);
}

void triot_f_write_reals(call *c, argument out, int rank, size_t count, const double *values) {
  const triot_dtype dtype = triot_f_dtype(out);
  triot_f_require(c, dtype == TRIOT_F32 || dtype == TRIOT_F64, TRIOT_ERROR_UNSUPPORTED_DTYPE,
                  "the result must be real(real32) or real(real64)");
  if (!check_size(c, out, rank, count)) return;
  for (size_t k = 0; k < count; ++k) {
    if (dtype == TRIOT_F32) *(float *)address(out, k) = (float)values[count - 1 - k];
    else *(double *)address(out, k) = values[count - 1 - k];
  }
}
