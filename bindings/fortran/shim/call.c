/* The course of a call: its options, its arguments and its outcome. */

#include "call.h"

#include <stdio.h>
#include <stdlib.h>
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
  c->count = c->rank = c->temporaries = 0;
  c->place = 1;
  c->evidence = (triot_evidence)TRIOT_EVIDENCE_INIT;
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
  if (options->allow_fft) c->options.flags |= TRIOT_ALLOW_FFT;
}

bool triot_f_require(call *c, bool condition, triot_status status, const char *reason) {
  if (!condition && c->status == TRIOT_OK) {
    c->status = status;
    c->reason = reason;
  }
  return c->status == TRIOT_OK;
}

bool triot_f_require_at(call *c, bool condition, triot_status status, const char *reason,
                        int operand, int axis) {
  if (!condition && c->status == TRIOT_OK) c->error = (triot_error){status, operand, axis};
  return triot_f_require(c, condition, status, reason);
}

void *triot_f_temporary(call *c, size_t size) {
  if (!triot_f_require(c, c->temporaries < MOST_VIEWS, TRIOT_ERROR_OPERAND_LIMIT, NULL))
    return NULL;
  const size_t k = c->temporaries++;
  c->temporary[k].allocated = NULL;
  if (size <= sizeof c->temporary[k].room) return c->temporary[k].room;
  c->temporary[k].allocated = malloc(size);
  triot_f_require(c, c->temporary[k].allocated, TRIOT_ERROR_NEEDS_COPY,
                  "there is no memory for a temporary");
  return c->temporary[k].allocated;
}

void triot_f_read_array(call *c, array *out, argument descriptor) {
#ifdef NATIVE_ENTRIES
  if (c->name[0] == '_') {
    triot_f_read_native(out, descriptor);
    triot_f_require(c, out->type.family != EITHER_WIDE, TRIOT_ERROR_DTYPE_MISMATCH,
                    "this gfortran does not tell the kinds 10 and 16 apart: pass an opaque view");
    return;
  }
#endif
  triot_f_require(c, triot_f_read_descriptor(out, descriptor), TRIOT_ERROR_INVALID_ARGUMENT,
                  "the binding was built with another compiler's ISO_Fortran_binding.h");
}

array triot_f_array(call *c, argument descriptor) {
  array a;
  triot_f_read_array(c, &a, descriptor);
  return a;
}

/* gfortran gives an empty array the difference of its bounds. */
size_t triot_f_extent(const array *a, int axis) {
  return axis < a->rank && a->extents[axis] > 0 ? (size_t)a->extents[axis] : 0;
}

static const char *after(const char *text, const char *prefix) {
  const char *found = strstr(text, prefix);
  return found ? found + strlen(prefix) : text;
}

enum { MESSAGE_SIZE = 512 };

/* The error with its operand and its axis counted as in Fortran. */
static triot_error renumbered(const call *c) {
  const int k = c->error.operand;
  const bool is_added = k >= 0 && (size_t)k < c->count;
  const int operand = is_added ? c->places[k] : k < 0 ? 0 : c->place;
  const size_t rank = is_added ? c->views[k].rank : c->rank;
  const int axis = c->error.axis < 0 ? 0 : (int)rank - c->error.axis;
  return (triot_error){c->status, operand > 0 ? operand : -1, axis > 0 ? axis : -1};
}

static void describe(char *message, const call *c) {
  triot_view shown[MOST_VIEWS];
  triot_evidence evidence = c->evidence;
  evidence.views = shown;
  for (size_t k = 0; k < c->count; ++k)
    if (c->places[k] != 0) shown[evidence.count++] = c->views[k];
  const char *reason = c->reason;
  if (!reason && c->status == TRIOT_ERROR_INVALID_OPTIONS)
    reason = "a built-in operation cannot run in parts";
  const triot_error error = renumbered(c);
  const size_t used = (size_t)snprintf(message, MESSAGE_SIZE, "triot_%.64s: ",
                                       after(after(c->name, "triot_f_"), "_MOD_triot_"));
  triot_error_describe_(message + used, MESSAGE_SIZE - used, &error, &evidence, reason, true, true);
}

void triot_f_finish(call *c, REPORT) {
  char message[MESSAGE_SIZE];
  /* The evidence may lie in a temporary. */
  if (c->status < TRIOT_OK) describe(message, c);
  while (c->temporaries > 0) free(c->temporary[--c->temporaries].allocated);
  if (stat) *stat = c->status;
  if (c->status >= TRIOT_OK) return;
  const size_t length = strlen(message);
  if (!stat) triot_f_error_stop(message, length);
  if (!errmsg) return;
  const array text = triot_f_array(c, errmsg);
  if (text.data && text.rank == 0 && text.type.family == CHARACTER && text.type.kind == 1)
    triot_f_assign(text.data, text.type, &(array){.data = message, .type = {CHARACTER, 1, length}});
}
