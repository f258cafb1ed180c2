/* The entry points of src/operations.F90 that contract labelled tables. */

#include "call.h"

#include <string.h>

enum { MOST_LABELS = TRIOT_MAX_OPERANDS * TRIOT_MAX_RANK };

/* Reads a label for each axis of the operands from `first` up to `end`, each one's in C's order. */
static void read_labels(call *c, int32_t *out, size_t first, size_t end, argument labels) {
  ptrdiff_t reversed[MOST_LABELS];
  size_t left = 0;
  for (size_t k = first; k < end && c->status == TRIOT_OK; ++k) left += c->views[k].rank;
  if (!triot_f_require(c, triot_f_length(c, labels) == left, TRIOT_ERROR_RANK_MISMATCH,
                       "there must be one label for each axis"))
    return;
  triot_f_read_integers(c, reversed, left, 1, labels);
  for (size_t k = first; k < end && c->status == TRIOT_OK; ++k) {
    left -= c->views[k].rank;
    for (size_t axis = 0; axis < c->views[k].rank; ++axis, ++out) {
      *out = (int32_t)reversed[left + axis];
      triot_f_require_at(c, *out == reversed[left + axis], TRIOT_ERROR_INVALID_LABEL,
                         "a label must fit 32 bits", (int)k, (int)axis);
    }
  }
}

OPERATION(contract)(argument dst, argument dst_labels, argument sources, argument source_labels,
                    const int *semiring, OPTIONS_AND_REPORT) {
  BEGIN(options);
  int32_t kept[TRIOT_MAX_RANK], labels[MOST_LABELS];
  triot_f_operand(&c, 1, dst);
  c.place = 3;
  triot_f_sources(&c, sources);
  read_labels(&c, kept, 0, 1, dst_labels);
  read_labels(&c, labels, 1, c.count, source_labels);
  if (c.status == TRIOT_OK) c.evidence.dst_labels = kept, c.evidence.source_labels = labels;
  ATTEMPT(triot_contract(c.views, kept, c.count - 1, c.views + 1, labels,
                         semiring ? *semiring : TRIOT_SUM_PRODUCT, &c.options));
  FINISH();
}

static const char LETTERS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/* Adds the result that labels without an arrow imply, since the library's would be in C's order. */
static void add_result(char *labels) {
  const bool has_dots = strchr(labels, '.');
  char *end = strchr(strcat(labels, "->"), '\0');
  for (const char *letter = LETTERS; *letter; ++letter) {
    const char *found = strchr(labels, *letter);
    *end = found && found == strrchr(labels, *letter) ? *letter : '\0';
    if (*end) *++end = '\0';
  }
  if (has_dots) strcpy(end, "...");
}

/* The labels as a C string without blanks, each operand's reversed. */
static const char *read_text(call *c, const char *text, size_t length) {
  char *labels = triot_f_temporary(c, length + sizeof "->..." + sizeof LETTERS), *end = labels;
  if (!labels) return NULL;
  for (size_t k = 0; k < length; ++k)
    if (text[k] != ' ') *end++ = text[k];
  *end = '\0';
  triot_f_require(c, strchr(labels, '\0') == end, TRIOT_ERROR_INVALID_LABEL,
                  "the byte 0 is not a letter");
  if (!strchr(labels, '-')) add_result(labels);
  for (char *term = labels; *term; term = end + (*end != '\0')) {
    end = term + strcspn(term, ",->");
    for (char *last = end; last - term > 1; ++term) {
      const char letter = *term;
      *term = *--last;
      *last = letter;
    }
  }
  return labels;
}

#ifdef NATIVE_ENTRIES
OPERATION(einsum)(argument dst, const char *text, argument first, argument second, argument third,
                  argument fourth, const int *semiring, OPTIONS_AND_REPORT, size_t length) {
#else
OPERATION(einsum)(argument dst, const CFI_cdesc_t *described, argument first, argument second,
                  argument third, argument fourth, const int *semiring, OPTIONS_AND_REPORT) {
  const char *text = described->base_addr;
  const size_t length = described->elem_len;
#endif
  BEGIN(options);
  const argument sources[] = {first, second, third, fourth};
  triot_f_operand(&c, 1, dst);
  c.place = 3;
  for (size_t k = 0; k < sizeof sources / sizeof *sources; ++k)
    if (sources[k]) triot_f_sources(&c, sources[k]);
  const char *labels = read_text(&c, text, length);
  if (c.status == TRIOT_OK) c.evidence.text = labels;
  ATTEMPT(triot_einsum(c.views, labels, c.count - 1, c.views + 1,
                       semiring ? *semiring : TRIOT_SUM_PRODUCT, &c.options));
  FINISH();
}
