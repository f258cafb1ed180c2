/* The course of a call: its options, its operands and its outcome. */

#include "call.h"

#include <stdio.h>
#include <string.h>

/* In src/status.f90. */
void triot_f_error_stop(const char *message, size_t length);

void triot_f_begin(call *c, const char *name, const fortran_options *options) {
  c->name = name;
  c->status = TRIOT_OK;
  c->reason = NULL;
  c->error = (triot_error){TRIOT_OK, -1, -1};
  c->options = (triot_options)TRIOT_OPTIONS_INIT;
  c->options.error = &c->error;
  c->count = c->rank = 0;
  if (!options) return;
  triot_f_require(c, options->threads >= 0 && options->grain >= 0, TRIOT_ERROR_INVALID_OPTIONS,
                  "the options' threads and grain must not be negative");
  triot_f_require(c, options->part >= 1 && options->part <= options->parts,
                  TRIOT_ERROR_INVALID_OPTIONS, "the options' part must be from 1 to their parts");
  c->options.threads = (uint32_t)options->threads;
  c->options.grain = options->grain < PTRDIFF_MAX ? (size_t)options->grain : PTRDIFF_MAX;
  c->options.part = (size_t)options->part - 1;
  c->options.parts = (size_t)options->parts;
  if (options->any_order) c->options.flags |= TRIOT_ANY_ORDER;
  if (options->allow_undecided_overlap) c->options.flags |= TRIOT_ALLOW_UNDECIDED_OVERLAP;
}

bool triot_f_require(call *c, bool condition, triot_status status, const char *reason) {
  if (!condition && c->status == TRIOT_OK) {
    c->status = status;
    c->reason = reason;
  }
  return c->status == TRIOT_OK;
}

/* Writes a sentence in which operands and axes count as in Fortran. */
static void describe(char *out, size_t size, const call *c) {
  const char *reason = c->reason ? c->reason : triot_status_message(c->status);
  if (!c->reason && c->status == TRIOT_ERROR_INVALID_OPTIONS)
    reason = "a built-in operation cannot run in parts";
  const int operand = c->error.operand + 1;
  const size_t rank = operand > 0 && (size_t)operand <= c->count ? c->views[operand - 1].rank
                                                                 : c->rank;
  const int axis = c->error.axis < 0 ? 0 : (int)rank - c->error.axis;
  char place[64] = "";
  if (operand > 0 && axis > 0)
    snprintf(place, sizeof place, " (operand %d, axis %d)", operand, axis);
  else if (operand > 0) snprintf(place, sizeof place, " (operand %d)", operand);
  else if (axis > 0) snprintf(place, sizeof place, " (axis %d)", axis);
  snprintf(out, size, "triot_%s: %s%s", c->name, reason, place);
}

void triot_f_finish(call *c, REPORT) {
  if (stat) *stat = c->status;
  if (c->status >= TRIOT_OK) return;
  char message[256];
  describe(message, sizeof message, c);
  const size_t length = strlen(message);
  if (!stat) triot_f_error_stop(message, length);
  if (!errmsg || !errmsg->base_addr || errmsg->rank != 0 || errmsg->type != CFI_type_char) return;
  memset(errmsg->base_addr, ' ', errmsg->elem_len);
  memcpy(errmsg->base_addr, message, length < errmsg->elem_len ? length : errmsg->elem_len);
}

triot_dtype triot_f_dtype(argument a) {
  /* No switch: a compiler may give several of these one value. */
  if (a->type == CFI_type_float) return TRIOT_F32;
  if (a->type == CFI_type_double) return TRIOT_F64;
  if (a->type == CFI_type_int8_t) return TRIOT_I8;
  if (a->type == CFI_type_int16_t) return TRIOT_I16;
  if (a->type == CFI_type_int32_t) return TRIOT_I32;
  if (a->type == CFI_type_int64_t) return TRIOT_I64;
  if (a->type == CFI_type_float_Complex) return TRIOT_COMPLEX_F32;
  if (a->type == CFI_type_double_Complex) return TRIOT_COMPLEX_F64;
  /* gfortran marks a polymorphic array so, and then gives a wrong element size. */
  if (a->type == CFI_type_other || a->elem_len > INT32_MAX - TRIOT_OPAQUE_BASE) return 0;
  return TRIOT_OPAQUE(a->elem_len);
}

/* As triot_f_require, and blames the operand that is being added. */
static bool require_of_operand(call *c, bool condition, triot_status status, const char *reason) {
  if (!condition && c->status == TRIOT_OK) c->error.operand = (int32_t)c->count;
  return triot_f_require(c, condition, status, reason);
}

void triot_f_add_view(call *c, const triot_view *view) {
  triot_f_require(c, c->count < TRIOT_MAX_OPERANDS, TRIOT_ERROR_OPERAND_LIMIT, NULL);
  require_of_operand(c, view->dtype != 0, TRIOT_ERROR_UNINITIALIZED, "the view was never made");
  if (!require_of_operand(c, view->rank <= TRIOT_MAX_RANK, TRIOT_ERROR_RANK_LIMIT, NULL)) return;
  if (c->count == 0) c->rank = view->rank;
  c->views[c->count++] = *view;
}

static void add_array(call *c, argument a) {
  const bool is_pointer = a->attribute == CFI_attribute_pointer;
  require_of_operand(c, a->base_addr || !is_pointer, TRIOT_ERROR_NULL_POINTER,
                     "the array is not allocated, or the pointer is not associated");
  triot_view view = {.data = a->base_addr, .dtype = triot_f_dtype(a), .rank = (size_t)a->rank};
  if (!require_of_operand(c, view.dtype != 0, TRIOT_ERROR_UNSUPPORTED_DTYPE, NULL)) return;
  for (size_t axis = 0; axis < view.rank; ++axis) {
    const CFI_dim_t *dim = &a->dim[view.rank - 1 - axis];
    require_of_operand(c, is_pointer || axis > 0 || dim->extent != -1, TRIOT_ERROR_INVALID_ARGUMENT,
                       "an assumed-size array has no last extent: pass a section, as in a(:, :n)");
    /* gfortran gives an empty array the difference of its bounds. */
    view.shape[axis] = dim->extent > 0 ? (size_t)dim->extent : 0;
    view.strides[axis] = dim->sm;
  }
  triot_f_add_view(c, &view);
}

void triot_f_add_operands(call *c, argument a) {
  if (!triot_f_require(c, a->version == CFI_VERSION, TRIOT_ERROR_INVALID_ARGUMENT,
                       "the binding was built with another compiler's ISO_Fortran_binding.h"))
    return;
  if (a->type != CFI_type_struct || a->elem_len != sizeof(triot_view) || a->rank > 1) {
    add_array(c, a);
    return;
  }
  const ptrdiff_t count = a->rank ? (ptrdiff_t)triot_f_length(a) : 1;
  for (ptrdiff_t k = 0; k < count; ++k)
    triot_f_add_view(c, (const triot_view *)((char *)a->base_addr + (k ? k * a->dim[0].sm : 0)));
}

const triot_view *triot_f_operand(call *c, argument a) {
  static const triot_view none;
  const size_t before = c->count;
  triot_f_add_operands(c, a);
  return triot_f_require(c, c->count == before + 1, TRIOT_ERROR_INVALID_ARGUMENT,
                         "a list of views stands where one view belongs")
             ? &c->views[before]
             : &none;
}
