#include "recorder.h"

#include <string.h>

const verb_function verbs[6] = {triot_for_each,           triot_apply,
                                triot_modify,             triot_enumerate_for_each,
                                triot_enumerate_apply,    triot_enumerate_modify};

void random_traversal(recorder *out) {
  release_allocations();
  out->verb = (triot_verb)random_below(COUNT(verbs));
  out->rank = random_shape(out->shape, 300);
  out->count = random_below(TRIOT_MAX_OPERANDS + 1);
  out->next = 0;
  for (size_t k = 0; k < out->count; ++k) {
    size_t shape[TRIOT_MAX_RANK];
    memcpy(shape, out->shape, out->rank * sizeof *shape);
    if (out->rank > 0) shape[random_below(out->rank)] += random_below(2);
    const triot_dtype dtype = TRIOT_F32 + (triot_dtype)random_below(TRIOT_COMPLEX_F64);
    out->views[k] = (random_below(2) ? scrambled : counting)(
        random_below(8) ? dtype : TRIOT_OPAQUE(3), out->rank, shape);
  }
}

int record_element(void *const *elements, const size_t *index, size_t rank, void *context) {
  recorder *self = context;
  size_t tuple[TRIOT_MAX_RANK];
  nth_tuple(tuple, self->rank, self->shape, self->next++);
  if (self->verb >= TRIOT_VERB_ENUMERATE_FOR_EACH)
    CHECK(index && rank == self->rank && memcmp(index, tuple, rank * sizeof *index) == 0);
  else
    CHECK(!index && rank == 0);
  for (size_t k = 0; k < self->count; ++k) CHECK(elements[k] == address_at(&self->views[k], tuple));
  return 0;
}

int record_block(const triot_block *block, void *context) {
  const recorder *self = context;
  const size_t rank = block->rank;
  CHECK(block->rows > 0 && block->len > 0);
  for (size_t k = self->count; k < TRIOT_MAX_OPERANDS; ++k) CHECK(!block->data[k]);
  for (size_t r = 0; r < block->rows; ++r) {
    for (size_t i = 0; i < block->len; ++i) {
      size_t index[TRIOT_MAX_RANK];
      void *elements[TRIOT_MAX_OPERANDS];
      for (size_t k = 0; k < rank; ++k)
        index[k] = block->index[k] + (k + 1 == rank ? i : k + 2 == rank ? r : 0);
      for (size_t k = 0; k < self->count; ++k)
        elements[k] = (char *)block->data[k] + (ptrdiff_t)r * block->row_stride[k] +
                      (ptrdiff_t)i * block->stride[k];
      record_element(elements, block->index ? index : NULL, rank, context);
    }
  }
  return 0;
}

int count_visits(const triot_block *block, void *visits) {
  *(size_t *)visits += block->rows * block->len;
  return 0;
}
