/* Scalars and tuples of whatever kind the caller chose. */

#include "call.h"

size_t triot_f_length(call *c, argument list) {
  array a;
  triot_f_read_array(c, &a, list);
  return triot_f_extent(&a, 0);
}

/* Reads an argument of `count` elements in `rank` axes. */
static void read_sized(call *c, array *a, argument descriptor, int rank, size_t count) {
  triot_f_read_array(c, a, descriptor);
  triot_f_require(c, a->rank == rank, TRIOT_ERROR_INVALID_ARGUMENT,
                  rank ? "a scalar stands where a list belongs"
                       : "an array stands where a scalar belongs");
  size_t size = 1;
  for (int axis = 0; axis < rank; ++axis) size *= triot_f_extent(a, axis);
  triot_f_require(c, size == count, TRIOT_ERROR_RANK_MISMATCH,
                  "a tuple must have one entry for each axis");
  triot_f_require(c, a->data || count == 0 || a->type.size == 0, TRIOT_ERROR_NULL_POINTER, NULL);
}

array triot_f_scalar(call *c, argument a) {
  array scalar;
  read_sized(c, &scalar, a, 0, 1);
  return scalar;
}

static bool check_integers(call *c, const array *a) {
  return triot_f_require(c, a->type.family == INTEGER && a->type.size <= sizeof(int64_t),
                         TRIOT_ERROR_INVALID_ARGUMENT, "shapes, axes and indices must be integers");
}

/* The element at `position` in array element order. The rank is 2 at most. */
static void *address(const array *a, size_t position) {
  const ptrdiff_t k = (ptrdiff_t)position;
  if (a->rank < 2) return a->data + (k ? k * a->strides[0] : 0);
  return a->data + k % a->extents[0] * a->strides[0] + k / a->extents[0] * a->strides[1];
}

int64_t triot_f_load_integer(const void *at, size_t size) {
  switch (size) {
    case 1: return *(const int8_t *)at;
    case 2: return *(const int16_t *)at;
    case 4: return *(const int32_t *)at;
    default: return *(const int64_t *)at;
  }
}

void triot_f_write_integer(void *out, size_t size, int64_t value) {
  switch (size) {
    case 1: *(int8_t *)out = (int8_t)value; break;
    case 2: *(int16_t *)out = (int16_t)value; break;
    case 4: *(int32_t *)out = (int32_t)value; break;
    default: *(int64_t *)out = value;
  }
}

void triot_f_read_integers(call *c, ptrdiff_t *out, size_t count, int rank, argument a) {
  array list;
  read_sized(c, &list, a, rank, count);
  if (!check_integers(c, &list)) return;
  for (size_t k = 0; k < count; ++k) {
    const int64_t value = triot_f_load_integer(address(&list, count - 1 - k), list.type.size);
    out[k] = (ptrdiff_t)value;
    triot_f_require(c, out[k] == value, TRIOT_ERROR_SIZE_OVERFLOW, NULL);
  }
}

ptrdiff_t triot_f_read_integer(call *c, argument a) {
  ptrdiff_t value = 0;
  triot_f_read_integers(c, &value, 1, 0, a);
  return value;
}

/* After a failure it has no entries. */
static void read_tuple(call *c, tuple *out, size_t rank, argument a) {
  if (triot_f_require(c, rank <= TRIOT_MAX_RANK, TRIOT_ERROR_RANK_LIMIT, NULL))
    triot_f_read_integers(c, (ptrdiff_t *)out->at, rank, 1, a);
  out->rank = c->status == TRIOT_OK ? rank : 0;
}

void triot_f_read_shape(call *c, tuple *out, argument a) {
  read_tuple(c, out, triot_f_length(c, a), a);
  for (size_t axis = 0; axis < out->rank; ++axis)
    triot_f_require(c, out->at[axis] <= PTRDIFF_MAX, TRIOT_ERROR_INVALID_ARGUMENT,
                    "a length must not be negative");
}

void triot_f_read_target_shape(call *c, tuple *out, argument a) {
  triot_f_read_shape(c, out, a);
  c->evidence.rank = out->rank;
  c->evidence.shape = out->at;
}

void triot_f_read_index(call *c, tuple *out, size_t rank, argument a) {
  read_tuple(c, out, rank, a);
  for (size_t axis = 0; axis < out->rank; ++axis) --out->at[axis];
}

tuple triot_f_read_axes(call *c, size_t rank, argument a) {
  tuple axes = {1, {0}};
  if (triot_f_array(c, a).rank == 0) axes.at[0] = (size_t)triot_f_read_integer(c, a);
  else read_tuple(c, &axes, triot_f_length(c, a), a);
  /* An axis that does not exist maps to one that does not. */
  for (size_t k = 0; k < axes.rank; ++k) axes.at[k] = rank - axes.at[k];
  return axes;
}

void triot_f_check_width(call *c, element_type type, size_t length) {
  const bool is_signed = type.kind > 0;
  triot_f_require(c, type.size >= 8 || (uint64_t)length >> (8 * type.size - is_signed) == 0,
                  TRIOT_ERROR_SIZE_OVERFLOW, "the result's kind is too narrow for these axes");
}

void triot_f_check_tuple(call *c, argument out, const triot_view *view) {
  array list;
  read_sized(c, &list, out, 1, view->rank);
  if (!check_integers(c, &list)) return;
  for (size_t axis = 0; axis < view->rank; ++axis)
    triot_f_check_width(c, list.type, view->shape[axis]);
}

void triot_f_write_tuple(call *c, argument out, const size_t *values, size_t base) {
  const array list = triot_f_array(c, out);
  const size_t rank = c->status == TRIOT_OK ? triot_f_extent(&list, 0) : 0;
  for (size_t k = 0; k < rank; ++k)
    triot_f_write_integer(address(&list, k), list.type.size,
                          (int64_t)(values[rank - 1 - k] + base));
}

void *triot_f_element(call *c, argument a) {
  const array scalar = triot_f_scalar(c, a);
  if (c->status == TRIOT_OK)
    triot_f_require(c, triot_f_same_type(c->types[0], scalar.type), TRIOT_ERROR_DTYPE_MISMATCH,
                    NULL);
  return scalar.data;
}

static bool check_conversion(call *c, bool is_possible) {
  return triot_f_require(c, is_possible, TRIOT_ERROR_DTYPE_MISMATCH,
                         "the scalar cannot be converted to the type that is needed");
}

void *triot_f_assigned(call *c, element_type type, const array *value) {
  void *element = triot_f_temporary(c, type.size);
  if (element) check_conversion(c, triot_f_assign(element, type, value));
  return element;
}

const void *triot_f_read_element(call *c, argument a) {
  array scalar = triot_f_scalar(c, a);
#ifdef NATIVE_ENTRIES
  triot_f_read_native_characters(&scalar.type, a);
#endif
  return c->status == TRIOT_OK ? triot_f_assigned(c, c->types[0], &scalar) : NULL;
}

double triot_f_read_real(call *c, argument a) {
  const array scalar = triot_f_scalar(c, a);
  double value = 0;
  if (check_conversion(c, scalar.type.family != COMPLEX))
    check_conversion(c, triot_f_assign((char *)&value, triot_f_type_of(TRIOT_F64), &scalar));
  return value;
}

void triot_f_write_reals(call *c, argument out, int rank, size_t count, const double *values) {
  array list;
  read_sized(c, &list, out, rank, count);
  const triot_dtype dtype = triot_f_dtype(list.type);
  if (!triot_f_require(c, dtype == TRIOT_F32 || dtype == TRIOT_F64, TRIOT_ERROR_UNSUPPORTED_DTYPE,
                       "the result must be real(real32) or real(real64)"))
    return;
  for (size_t k = 0; k < count; ++k) {
    if (dtype == TRIOT_F32) *(float *)address(&list, k) = (float)values[count - 1 - k];
    else *(double *)address(&list, k) = values[count - 1 - k];
  }
}
