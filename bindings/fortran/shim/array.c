/* Descriptors, and the types of their elements. */

#include "array.h"

#include <float.h>
#include <string.h>

#ifdef CFI_type_kind_shift

/* gfortran's codes are a family and a kind. */
static family family_of(int code) {
  switch (code) {
    case CFI_type_Integer: return INTEGER;
    case CFI_type_Real: return REAL;
    case CFI_type_Complex: return COMPLEX;
    case CFI_type_Logical: return LOGICAL;
    case CFI_type_Character: return CHARACTER;
    case CFI_type_struct: return DERIVED;
    default: return OTHER;
  }
}

static element_type decode(int code, size_t size) {
  return (element_type){family_of(code & CFI_type_mask), code >> CFI_type_kind_shift, size};
}

#else

#define LONG_DOUBLE (LDBL_MANT_DIG == 53 ? 8 : LDBL_MANT_DIG == 64 ? EXTENDED : QUADRUPLE)

/* A compiler may give several of these one code, and then the first counts. */
static const struct {
  int code;
  family family;
  int kind;
} codes[] = {
    {CFI_type_float, REAL, 4},
    {CFI_type_double, REAL, 8},
    {CFI_type_int8_t, INTEGER, 1},
    {CFI_type_int16_t, INTEGER, 2},
    {CFI_type_int32_t, INTEGER, 4},
    {CFI_type_int64_t, INTEGER, 8},
    {CFI_type_struct, DERIVED, 0},
    {CFI_type_float_Complex, COMPLEX, 4},
    {CFI_type_double_Complex, COMPLEX, 8},
    {CFI_type_long_double, REAL, LONG_DOUBLE},
    {CFI_type_long_double_Complex, COMPLEX, LONG_DOUBLE},
    {CFI_type_char, CHARACTER, 1},
    {CFI_type_Bool, LOGICAL, 1},
#ifdef CFI_type_extended_double /* flang */
    {CFI_type_int_least16_t, LOGICAL, 2},
    {CFI_type_int_least32_t, LOGICAL, 4},
    {CFI_type_int_least64_t, LOGICAL, 8},
    {CFI_type_extended_double, REAL, EXTENDED},
    {CFI_type_float128, REAL, QUADRUPLE},
    {CFI_type_extended_double_Complex, COMPLEX, EXTENDED},
    {CFI_type_float128_Complex, COMPLEX, QUADRUPLE},
#endif
};

static element_type decode(int code, size_t size) {
  for (size_t k = 0; k < sizeof codes / sizeof *codes; ++k)
    if (codes[k].code == code) return (element_type){codes[k].family, codes[k].kind, size};
  return (element_type){OTHER, code, size};
}

#endif

bool triot_f_read_descriptor(array *out, const CFI_cdesc_t *descriptor) {
  const bool is_ours = descriptor->version == CFI_VERSION;
  out->data = descriptor->base_addr;
  out->type = decode(descriptor->type, descriptor->elem_len);
  /* gfortran marks a polymorphic array so, and then gives a wrong element size. */
  if (!is_ours || descriptor->type == CFI_type_other) out->type.family = UNKNOWN;
  out->is_pointer = descriptor->attribute == CFI_attribute_pointer;
  out->rank = is_ours ? descriptor->rank : 0;
  for (int axis = 0; axis < out->rank; ++axis) {
    out->extents[axis] = descriptor->dim[axis].extent;
    out->strides[axis] = descriptor->dim[axis].sm;
  }
  return is_ours;
}

static const element_type numbers[] = {
    [TRIOT_F32] = {REAL, 4, 4},
    [TRIOT_F64] = {REAL, 8, 8},
    [TRIOT_I8] = {INTEGER, 1, 1},
    [TRIOT_I16] = {INTEGER, 2, 2},
    [TRIOT_I32] = {INTEGER, 4, 4},
    [TRIOT_I64] = {INTEGER, 8, 8},
    /* Only views have these. */
    [TRIOT_U8] = {INTEGER, -1, 1},
    [TRIOT_U16] = {INTEGER, -2, 2},
    [TRIOT_U32] = {INTEGER, -4, 4},
    [TRIOT_U64] = {INTEGER, -8, 8},
    [TRIOT_COMPLEX_F32] = {COMPLEX, 4, 8},
    [TRIOT_COMPLEX_F64] = {COMPLEX, 8, 16},
};

enum { NUMBERS = sizeof numbers / sizeof *numbers };

triot_dtype triot_f_dtype(element_type type) {
  if (type.family == UNKNOWN || type.size > INT32_MAX - TRIOT_OPAQUE_BASE) return 0;
  for (triot_dtype dtype = TRIOT_F32; dtype < NUMBERS; ++dtype)
    if (numbers[dtype].family == type.family && numbers[dtype].kind == type.kind) return dtype;
  return TRIOT_OPAQUE(type.size);
}

element_type triot_f_type_of(triot_dtype dtype) {
  if (dtype > TRIOT_OPAQUE_BASE) return (element_type){BYTES, 0, triot_dtype_size(dtype)};
  return numbers[dtype > 0 && dtype < NUMBERS ? dtype : 0];
}

bool triot_f_same_type(element_type a, element_type b) {
  if (a.family == BYTES || b.family == BYTES) return triot_f_dtype(a) == triot_f_dtype(b);
  return a.family == b.family && a.kind == b.kind && a.size == b.size && a.family != UNKNOWN;
}

/* The first two are also in src/views.F90. */
enum { SHAPE_MARK = 0x5D1B7A63, STRIDE_MARK = -0x2C94E0F7, FLAGS_MARK = 0x6B3D9200 };
enum { LAST = TRIOT_MAX_RANK - 1 };

void triot_f_mark(triot_view *view) {
  if (view->rank > LAST) {
    view->flags |= FLAGS_MARK;
  } else {
    view->shape[LAST] = SHAPE_MARK;
    view->strides[LAST] = STRIDE_MARK;
  }
}

void triot_f_unmark(triot_view *view) { view->flags &= ~(uint32_t)FLAGS_MARK; }

bool triot_f_holds_views(const array *a) {
  triot_view first;
  if (a->type.family != DERIVED || a->type.size != sizeof first || !a->data) return false;
  if (a->rank > 1 || (a->rank == 1 && a->extents[0] <= 0)) return false;
  /* Another type need not be aligned as a view is. */
  memcpy(&first, a->data, sizeof first);
  if (first.rank == TRIOT_MAX_RANK) return (first.flags & ~(uint32_t)TRIOT_READ_ONLY) == FLAGS_MARK;
  return first.rank <= LAST && first.shape[LAST] == SHAPE_MARK &&
         first.strides[LAST] == STRIDE_MARK;
}
