/* A Fortran argument, whichever descriptor the compiler has passed it in. */

#ifndef TRIOT_FORTRAN_ARRAY_H
#define TRIOT_FORTRAN_ARRAY_H

#ifdef TRIOT_DESCRIPTOR_HEADER
#include TRIOT_DESCRIPTOR_HEADER
#else
#include <ISO_Fortran_binding.h>
#endif

#include "compiler.h"
#include "triot.h"

/* A descriptor, or NULL for an argument that is absent. */
typedef const void *argument;

typedef enum family {
  /* Polymorphic, or described by another compiler's header. */
  UNKNOWN,
  /* The opaque elements of a view, which stand for any type of their size. */
  BYTES,
  /* Of kind 10 or 16, in a descriptor that gives only the size that both have. */
  EITHER_WIDE,
  INTEGER,
  REAL,
  COMPLEX,
  LOGICAL,
  CHARACTER,
  DERIVED,
  OTHER
} family;

/* The kinds of real that have no dtype. The others are their size in bytes. */
enum { EXTENDED = 10, QUADRUPLE = 16 };

typedef struct element_type {
  family family;
  int kind;
  size_t size;
} element_type;

typedef struct array {
  char *data;
  element_type type;
  bool is_pointer;
  int rank;
  /* In Fortran's order. The last extent of an assumed-size array is -1. */
  ptrdiff_t extents[CFI_MAX_RANK], strides[CFI_MAX_RANK];
} array;

/* Reads a C descriptor. Returns false if it is not of this header's version. */
bool triot_f_read_descriptor(array *out, const CFI_cdesc_t *descriptor);
/* Reads gfortran's own descriptor. */
void triot_f_read_native(array *out, argument descriptor);
/* Corrects the type of a character from one that is class(*) and of any rank. */
void triot_f_read_native_characters(element_type *type, argument descriptor);

/* 0 if there is none. */
triot_dtype triot_f_dtype(element_type type);
element_type triot_f_type_of(triot_dtype dtype);
/* No descriptor tells two derived types of one size apart. */
bool triot_f_same_type(element_type a, element_type b);

/* A descriptor says of a view only that its type is derived. So each view that Fortran gets has a
 * mark, in the entries of its last axis, or in its flags if it uses that axis. */
void triot_f_mark(triot_view *view);
void triot_f_unmark(triot_view *view);
/* Whether `a` is a view, or a list of some. */
bool triot_f_holds_views(const array *a);

#endif
