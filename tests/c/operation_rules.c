/* The rules that hold for every built-in operation. */

#include <string.h>

#include "operations.h"

#define EACH_OPERATION(op) for (const operation *op = operations; op->name; ++op)

static call c;

static void prepare(const operation *op) { prepare_call(&c, op, TRIOT_F64, SHAPE(4, 4)); }

static bool is(const operation *op, const char *name) { return strcmp(op->name, name) == 0; }

TEST(operations_check_each_view_again) {
  EACH_OPERATION(op) {
    for (int k = 0; k < (int)op->operands; ++k) {
      triot_view *view = &c.views[k];
#define CHECK_SPOILED(change, status, axis) \
  prepare(op); \
  change; \
  CHECK_BLAMES(make_call(&c, detailed()), status, k, axis)
      CHECK_SPOILED(view->data = NULL, TRIOT_ERROR_NULL_POINTER, -1);
      CHECK_SPOILED(view->data = (char *)view->data + 1, TRIOT_ERROR_MISALIGNED, -1);
      CHECK_SPOILED((view->shape[1] = 4, view->strides[1] = 10), TRIOT_ERROR_MISALIGNED, 1);
      CHECK_SPOILED(view->rank = 33, TRIOT_ERROR_RANK_LIMIT, -1);
      CHECK_SPOILED(view->dtype = 99, TRIOT_ERROR_UNSUPPORTED_DTYPE, -1);
      CHECK_SPOILED(view->flags = 1u << 31, TRIOT_ERROR_INVALID_ARGUMENT, -1);
      prepare(op);
      view->shape[0] = SIZE_MAX;
      CHECK_REFUSED(make_call(&c, NULL), TRIOT_ERROR_SIZE_OVERFLOW);
      prepare(op);
      c.pointers[k] = NULL;
      CHECK_REFUSED(make_call(&c, NULL), TRIOT_ERROR_NULL_POINTER);
    }
  }
}

TEST(operations_need_a_place_for_their_result) {
  EACH_OPERATION(op) {
    prepare(op);
    for (size_t k = 1; k < op->operands; ++k) c.views[k].flags = TRIOT_READ_ONLY;
    CHECK_OK(make_call(&c, NULL));
    c.views[0].flags = TRIOT_READ_ONLY;
    if (op->kind == READS) {
      CHECK_OK(make_call(&c, NULL));
      c.out = NULL;
      CHECK_REFUSED(make_call(&c, NULL), TRIOT_ERROR_NULL_POINTER);
    } else {
      CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_READ_ONLY, 0, -1);
    }
  }
}

TEST(operations_take_only_their_types) {
  EACH_OPERATION(op) {
    for (triot_dtype i = TRIOT_F32; i <= TRIOT_COMPLEX_F64 + 1; ++i) {
      const triot_dtype last = op->types == FLOATS ? TRIOT_F64 : TRIOT_U64;
      prepare_call(&c, op, i <= TRIOT_COMPLEX_F64 ? i : TRIOT_OPAQUE(5), SHAPE(3, 2));
      if (op->types == ANY_TYPE || i <= last) CHECK_OK(make_call(&c, NULL));
      else CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_UNSUPPORTED_DTYPE, 0, -1);
    }
    for (int k = 1; k < (int)op->operands && !is(op, "convert"); ++k) {
      prepare(op);
      c.views[k].dtype = TRIOT_F32;
      CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_DTYPE_MISMATCH, k, -1);
    }
  }
}

TEST(operations_neither_crop_nor_broadcast) {
  EACH_OPERATION(op) {
    for (int k = 1; k < (int)op->operands; ++k) {
      prepare(op);
      c.views[k] = counting(TRIOT_F64, SHAPE(4));
      CHECK_REFUSED(make_call(&c, NULL), TRIOT_ERROR_RANK_MISMATCH);
      for (size_t len = 1; len <= 5 && (op->kind == READS || op->kind == WRITES); len += 4) {
        c.views[k] = counting(TRIOT_F64, SHAPE(4, len));
        CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_SHAPE_MISMATCH, k, 1);
      }
    }
  }
}

TEST(operations_refuse_harmful_overlap) {
  EACH_OPERATION(op) {
    if (op->kind == READS) continue;
    for (int k = 1; k < (int)op->operands; ++k) {
      prepare(op);
      c.views[0] = counting(TRIOT_F64, SHAPE(4, 4));
      CHECK_OK(triot_view_transpose(&c.views[k], &c.views[0]));
      CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_OVERLAP, k, -1);
      c.views[k] = c.views[0];
      if (op->kind != CONVOLVES) CHECK_OK(make_call(&c, NULL));
      else CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_OVERLAP, k, -1);
    }
    prepare(op);
    c.views[0] = counting(TRIOT_F64, SHAPE(4, 4));
    c.views[0].strides[0] = 0;
    CHECK_BLAMES(make_call(&c, detailed()), TRIOT_ERROR_OVERLAP, 0, -1);
  }
}

TEST(operations_take_no_part_of_a_whole) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.parts = 2;
  EACH_OPERATION(op) {
    prepare(op);
    CHECK_REFUSED(make_call(&c, &options), TRIOT_ERROR_INVALID_OPTIONS);
  }
}

TEST(operations_take_empty_views_whatever_their_other_fields) {
  EACH_OPERATION(op) {
    const bool needs_one = is(op, "min") || is(op, "max") || is(op, "argmin") || is(op, "argmax");
    prepare(op);
    for (size_t k = 0; k < op->operands; ++k)
      c.views[k] = (triot_view){NULL, TRIOT_F64, 0, 3, {SIZE_MAX, 0, 3}, {PTRDIFF_MIN, 1, 0}};
    CHECK_STATUS(make_call(&c, NULL), needs_one ? TRIOT_ERROR_EMPTY : TRIOT_OK);
  }
}

TEST(operations_give_the_same_bits_through_an_executor) {
  const triot_options options[] = {backwards(2), backwards(7)};
  check_same_bits(0, NULL, COUNT(options), options);
  check_same_bits(SHAPE(5000), COUNT(options), options);
  check_same_bits(SHAPE(2, 37, 41), COUNT(options), options);
}

TEST(operations_with_one_result_share_it_through_an_executor) {
  EACH_OPERATION(op) {
    if (!is(op, "min") && !is(op, "max") && !is(op, "expected_index")) continue;
    size_t parts = 0;
    triot_options options = backwards(4);
    options.executor_context = &parts;
    prepare_call(&c, op, TRIOT_F32, SHAPE(256, 257));
    /* Enough terms to share in any build, in the memory of a microcontroller. */
    for (size_t k = 0; k < op->operands; ++k)
      CHECK_OK(triot_view_broadcast(&c.views[k], &c.views[k], SHAPE(2, 256, 257)));
    memset(c.out, 0, sizeof *c.out);
    CHECK_OK(make_call(&c, NULL));
    const results alone = *c.out;
    memset(c.out, 0, sizeof *c.out);
    CHECK_OK(make_call(&c, &options));
    CHECK(parts > 1 && memcmp(alone.numbers, c.out->numbers, sizeof alone.numbers) == 0);
  }
}
