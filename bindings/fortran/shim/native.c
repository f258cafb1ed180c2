/* gfortran's own descriptors, for src/native.F90 and for the faults that compiler.h names. */

#include "call.h"

#include <float.h>

#ifdef TRIOT_GFORTRAN

/* Unchanged since version 8. */
typedef struct native_array {
  char *data;
  size_t offset, size;
  int version;
  signed char rank, type;
  short attribute;
  ptrdiff_t span;
  struct {
    ptrdiff_t stride, lower, upper;
  } axes[];
} native_array;

/* For class(*) and any rank, this follows the most axes that there can be. */
typedef struct native_class {
  const struct {
    int32_t hash;
    size_t size;
  } *type;
  size_t characters;
} native_class;

static const native_class *class_of(const native_array *a) {
  return (const void *)(a->axes + CFI_MAX_RANK);
}

/* The lower bounds are 1. */
static inline void restride(native_array *a, const ptrdiff_t *strides, ptrdiff_t size) {
  const ptrdiff_t first = strides[0] / size, second = strides[1] / size;
  a->axes[0].stride = first;
  a->axes[1].stride = second;
  a->offset = (size_t)-(first + second);
}

#define RESTRIDE(type, size) \
  void __triot_m_native_MOD_restride_##type(native_array *a, const ptrdiff_t *strides) { \
    restride(a, strides, size); \
  }
EACH_TYPE(RESTRIDE)

/* Components of a derived type have the size of the elements that hold them. */
bool __triot_m_native_MOD_finds_states(const native_array *states) {
  const native_class *dynamic = class_of(states);
  const size_t size = dynamic->type->size * (dynamic->characters ? dynamic->characters : 1);
  return states->rank == 1 && states->size <= size;
}

/* There is no kind here, so it comes from the size. */
static element_type type_of(const native_array *a) {
  static const family families[] = {UNKNOWN, INTEGER, LOGICAL,   REAL,
                                    COMPLEX, DERIVED, CHARACTER, UNKNOWN};
  const bool is_listed = (size_t)a->type < sizeof families / sizeof *families;
  element_type type = {is_listed ? families[a->type] : OTHER, (int)a->size, a->size};
  if (type.family == DERIVED || type.family == CHARACTER) type.kind = type.family == CHARACTER;
  if (type.family == COMPLEX) type.kind /= 2;
  if (type.family != REAL && type.family != COMPLEX) return type;
  if (type.kind > 8 && LDBL_MANT_DIG == 64 && type.kind == sizeof(long double))
    type.kind = EXTENDED;
  if (type.kind == EXTENDED && sizeof(long double) == QUADRUPLE) type.family = EITHER_WIDE;
  return type;
}

void triot_f_read_native(array *out, argument descriptor) {
  const native_array *a = descriptor;
  out->data = a->data;
  out->type = type_of(a);
  out->is_pointer = false;
  out->rank = a->rank;
  for (int axis = 0; axis < out->rank; ++axis) {
    out->extents[axis] = a->axes[axis].upper - a->axes[axis].lower + 1;
    out->strides[axis] = a->axes[axis].stride * a->span;
  }
}

void triot_f_read_native_characters(element_type *type, argument descriptor) {
  const native_class *dynamic = class_of(descriptor);
  /* An expression comes as one byte of no type. */
  if (type->family != CHARACTER && (type->family != OTHER || type->size != 1)) return;
  const size_t kind = dynamic->type->size;
  *type = (element_type){CHARACTER, (int)kind, kind * dynamic->characters};
}

#endif
