/* Gives a scalar another type, as Fortran's assignment does, but never drops an imaginary part. */

#include "call.h"

#include <float.h>
#include <string.h>

/* `widest` holds every real and every 64-bit integer exactly, where the machine has such a type. */
#if defined(__SIZEOF_FLOAT128__) && LDBL_MANT_DIG < 113
__extension__ typedef __float128 widest;
#else
typedef long double widest;
#endif

static bool is_number(element_type type) {
  if (type.family == INTEGER) return type.size <= sizeof(int64_t);
  if (type.family != REAL && type.family != COMPLEX) return false;
  return type.kind == 4 || type.kind == 8 || (type.kind == EXTENDED && LDBL_MANT_DIG == 64) ||
         (type.kind == QUADRUPLE && sizeof(widest) == 16 && (widest)0x1p112 + 1 != 0x1p112);
}

static widest load_real(const char *at, int kind) {
  switch (kind) {
    case 4: return *(const float *)at;
    case 8: return *(const double *)at;
    case EXTENDED: return *(const long double *)at;
    default: return *(const widest *)at;
  }
}

static void store_real(char *at, int kind, widest value) {
  switch (kind) {
    case 4: *(float *)at = (float)value; break;
    case 8: *(double *)at = (double)value; break;
    case EXTENDED: *(long double *)at = (long double)value; break;
    default: *(widest *)at = value;
  }
}

/* For the integers and the reals that have a dtype. It saturates. */
static bool convert(char *out, element_type to, void *in, element_type from) {
  const triot_view dst = {.data = out, .dtype = triot_f_dtype(to)};
  const triot_view src = {.data = in, .dtype = triot_f_dtype(from)};
  return triot_convert(&dst, &src, NULL) == TRIOT_OK;
}

static bool assign_number(char *out, element_type to, char *in, element_type from) {
  if (convert(out, to, in, from)) return true;
  const widest real = from.family == INTEGER ? (widest)triot_f_load_integer(in, from.size)
                                             : load_real(in, from.kind);
  const widest imaginary = from.family == COMPLEX ? load_real(in + from.size / 2, from.kind) : 0;
  if (to.family != COMPLEX && imaginary != 0) return false;
  if (to.family == INTEGER) {
    int64_t whole = real >= 0x1p63 ? INT64_MAX : real <= -0x1p63 ? INT64_MIN : 0;
    if (real > -0x1p63 && real < 0x1p63) whole = (int64_t)real;
    return convert(out, to, &whole, triot_f_type_of(TRIOT_I64));
  }
  store_real(out, to.kind, real);
  if (to.family == COMPLEX) store_real(out + to.size / 2, to.kind, imaginary);
  return true;
}

static void assign_characters(char *out, element_type to, const char *in, size_t size) {
  for (size_t at = 0; at < to.size; at += (size_t)to.kind)
    triot_f_write_integer(out + at, (size_t)to.kind, ' ');
  if (size > 0) memcpy(out, in, size < to.size ? size : to.size);
}

bool triot_f_assign(char *out, element_type to, const array *value) {
  const element_type from = value->type;
  /* A view of logicals has opaque elements. */
  const bool may_be_logical = to.family == LOGICAL || (to.family == BYTES && to.size <= 8 &&
                                                       (to.size & (to.size - 1)) == 0);
  if (triot_f_same_type(to, from)) memcpy(out, value->data, to.size);
  else if (is_number(to) && is_number(from)) return assign_number(out, to, value->data, from);
  else if (may_be_logical && from.family == LOGICAL && to.size <= 8 && from.size <= 8)
    triot_f_write_integer(out, to.size, triot_f_load_integer(value->data, from.size) != 0);
  else if (to.family == CHARACTER && from.family == CHARACTER && to.kind == from.kind)
    assign_characters(out, to, value->data, from.size);
  else return false;
  return true;
}
