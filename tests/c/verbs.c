/* The six verbs, with block and element callbacks. */

#include <string.h>

#include "recorder.h"

TEST(verbs_visit_every_tuple_in_row_major_order) {
  static recorder r;
  for (int round = 0; round < 300; ++round) {
    random_traversal(&r);
    CHECK_OK(verbs[r.verb](record_block, &r, r.rank, r.shape, r.count, r.views, NULL));
    CHECK_EQUAL(r.next, product(r.rank, r.shape));
  }
}

TEST(element_callbacks_get_the_same_visits) {
  static recorder r;
  triot_element_callback callback = {record_element, &r};
  for (int round = 0; round < 150; ++round) {
    random_traversal(&r);
    CHECK_OK(verbs[r.verb](triot_per_element, &callback, r.rank, r.shape, r.count, r.views, NULL));
    CHECK_EQUAL(r.next, product(r.rank, r.shape));
  }
  callback.kernel = NULL;
  CHECK_STATUS(triot_for_each(triot_per_element, &callback, SHAPE(2), 0, NULL, NULL),
               TRIOT_STOPPED);
  CHECK_STATUS(triot_for_each(triot_per_element, NULL, SHAPE(2), 0, NULL, NULL), TRIOT_STOPPED);
  CHECK(triot_per_element(NULL, &callback) != 0);
}

TEST(every_rank_up_to_the_limit_is_traversed) {
  static recorder r;
  for (r.rank = 0; r.rank <= triot_max_rank(); ++r.rank) {
    for (size_t k = 0; k < r.rank; ++k) r.shape[k] = k % 5 == 0 || k + 1 == r.rank ? 2 : 1;
    r.count = 1;
    r.views[0] = scrambled(TRIOT_U16, r.rank, r.shape);
    for (r.verb = 0; r.verb < (triot_verb)COUNT(verbs); ++r.verb) {
      r.next = 0;
      CHECK_OK(verbs[r.verb](record_block, &r, r.rank, r.rank ? r.shape : NULL, 1, r.views, NULL));
      CHECK_EQUAL(r.next, product(r.rank, r.shape));
    }
  }
}

TEST(an_empty_shape_has_no_visits) {
  triot_view views[2];
  size_t visits = 0;
  CHECK_OK(triot_view_init(&views[0], NULL, TRIOT_F64, SHAPE(0, 3)));
  CHECK_OK(triot_view_init_strided(&views[1], NULL, TRIOT_F64, SHAPE(0, 3), STRIDES(1, 0)));
  for (size_t v = 0; v < COUNT(verbs); ++v) {
    CHECK_OK(verbs[v](count_visits, &visits, SHAPE(0, 3), 2, views, NULL));
    CHECK_OK(verbs[v](count_visits, &visits, SHAPE(SIZE_MAX, SIZE_MAX, 0), 0, NULL, NULL));
  }
  CHECK_EQUAL(visits, 0);
}

TRIOT_KERNEL_2(add_and_mark, int32_t, sum, const uint8_t, term, *sum += *term + 100;)

TEST(any_order_visits_each_position_once) {
  triot_options options = TRIOT_OPTIONS_INIT;
  options.flags = TRIOT_ANY_ORDER;
  for (int round = 0; round < 60; ++round) {
    size_t shape[TRIOT_MAX_RANK] = {150, 130};
    const size_t rank = round < 4 ? 2 : random_shape(shape, 2000);
    const triot_view views[] = {scrambled(TRIOT_I32, rank, shape),
                                scrambled(TRIOT_U8, rank, shape)};
    for (size_t n = 0; n < length(views); ++n) set_nth(&views[0], n, -nth(&views[1], n));
    CHECK_OK(triot_apply(add_and_mark, NULL, rank, shape, 2, views, &options));
    for (size_t n = 0; n < length(views); ++n) CHECK_EQUAL(nth(&views[0], n), 100);
    release_allocations();
  }
}

TEST(enumeration_ignores_any_order) {
  static recorder r;
  triot_options options = TRIOT_OPTIONS_INIT;
  options.flags = TRIOT_ANY_ORDER;
  for (int round = 0; round < 30; ++round) {
    random_traversal(&r);
    r.verb = TRIOT_VERB_ENUMERATE_MODIFY;
    CHECK_OK(triot_enumerate_modify(record_block, &r, r.rank, r.shape, r.count, r.views, &options));
  }
}

static int stop_at_zero(void *const *elements, const size_t *index, size_t rank, void *left) {
  (void)elements, (void)index, (void)rank;
  return --*(int *)left == 0 ? -7 : 0;
}

TEST(a_kernel_stops_the_traversal_at_once) {
  const triot_view view = counting(TRIOT_F32, SHAPE(5, 5, 5, 5));
  for (size_t v = 0; v < COUNT(verbs); ++v) {
    for (int visits = 1; visits <= 81; visits += 10) {
      int left = visits;
      triot_element_callback callback = {stop_at_zero, &left};
      CHECK_STATUS(verbs[v](triot_per_element, &callback, SHAPE(3, 3, 3, 3), 1, &view, NULL),
                   TRIOT_STOPPED);
      CHECK_EQUAL(left, 0);
    }
  }
}

TRIOT_ENUMERATE_KERNEL_0(nest, return triot_for_each(count_visits, context, rank, index, 0, 0, 0);)

TEST(calls_nest) {
  size_t visits = 0;
  CHECK_OK(triot_enumerate_for_each(nest, &visits, SHAPE(4, 5), 0, NULL, NULL));
  CHECK_EQUAL(visits, (1 + 2 + 3) * (1 + 2 + 3 + 4));
}

TEST(each_verb_writes_only_what_it_says) {
  size_t *visits = NEW(size_t);
  for (int k = 0; k < 2; ++k) {
    triot_view views[] = {counting(TRIOT_F32, SHAPE(2)), counting(TRIOT_F32, SHAPE(2))};
    views[k].flags = TRIOT_READ_ONLY;
    for (int v = 0; v < 6; ++v) {
      if (k < v % 3)
        CHECK_BLAMES(verbs[v](count_visits, visits, SHAPE(2), 2, views, detailed()),
                     TRIOT_ERROR_READ_ONLY, k, -1);
      else
        CHECK_OK(verbs[v](count_visits, visits, SHAPE(2), 2, views, NULL));
    }
  }
}

TEST(verbs_refuse_bad_input_before_any_visit) {
  const triot_status null = TRIOT_ERROR_NULL_POINTER;
  const size_t root = (size_t)1 << (4 * sizeof(size_t)), ones[33] = {1};
  const triot_view views[9] = {counting(TRIOT_F64, SHAPE(3, 4)), counting(TRIOT_I8, SHAPE(4, 3)),
                               counting(TRIOT_F64, SHAPE(12))};
  size_t *visits = NEW(size_t);
  for (size_t v = 0; v < COUNT(verbs); ++v) {
#define RUN(...) verbs[v](count_visits, visits, __VA_ARGS__, detailed())
    CHECK_BLAMES(RUN(SHAPE(3, 4), 2, views), TRIOT_ERROR_OPERAND_TOO_SMALL, 1, 1);
    CHECK_BLAMES(RUN(SHAPE(4, 3), 2, views), TRIOT_ERROR_OPERAND_TOO_SMALL, 0, 0);
    CHECK_BLAMES(RUN(SHAPE(3, 3), 3, views), TRIOT_ERROR_RANK_MISMATCH, 2, -1);
    CHECK_BLAMES(RUN(SHAPE(3, 3), 4, views), TRIOT_ERROR_UNSUPPORTED_DTYPE, 3, -1);
    CHECK_BLAMES(RUN(SHAPE(3, 3), 9, views), TRIOT_ERROR_OPERAND_LIMIT, -1, -1);
    CHECK_BLAMES(RUN(SHAPE(3, 3), 256 + 2, views), TRIOT_ERROR_OPERAND_LIMIT, -1, -1);
    CHECK_BLAMES(RUN(triot_max_rank() + 1, ones, 0, NULL), TRIOT_ERROR_RANK_LIMIT, -1, -1);
    CHECK_REFUSED(RUN(SHAPE(root, root), 0, NULL), TRIOT_ERROR_SIZE_OVERFLOW);
    CHECK_REFUSED(RUN(2, NULL, 1, views), null);
    CHECK_REFUSED(RUN(SHAPE(3, 3), 1, NULL), null);
    CHECK_REFUSED(verbs[v](NULL, visits, SHAPE(3, 3), 1, views, NULL), null);
  }
}

TEST(options_are_checked_and_may_grow) {
  const triot_options defaults = TRIOT_OPTIONS_INIT;
  triot_options bad[] = {defaults, defaults, defaults, defaults, defaults};
  bad[0].size = 0;
  bad[1].size = sizeof(size_t);
  bad[2].flags = 1u << 31;
  bad[3].part = 1;
  bad[4].part = bad[4].parts = 3;
  size_t *visits = NEW(size_t);
  for (size_t i = 0; i < COUNT(bad); ++i)
    CHECK_REFUSED(triot_for_each(count_visits, visits, SHAPE(6), 0, NULL, &bad[i]),
                  TRIOT_ERROR_INVALID_OPTIONS);

  struct {
    triot_options known;
    size_t added;
  } later = {TRIOT_OPTIONS_INIT, 0};
  later.known.size = sizeof later;
  later.known.threads = 0;
  later.known.parts = 0;
  *visits = 0;
  CHECK_OK(triot_for_each(count_visits, visits, SHAPE(6), 0, NULL, &later.known));
  CHECK_EQUAL(*visits, 6);
}

typedef struct {
  triot_options options;
  triot_view view;
  size_t shape[3], visits;
} arguments;

static int count_and_spoil(const triot_block *block, void *context) {
  arguments *given = context;
  memset(given, 0x55, offsetof(arguments, visits));
  given->visits += block->rows * block->len;
  return 0;
}

/* As one does that uses the same variables for a call of its own. */
TEST(a_kernel_may_change_the_arguments_of_its_call) {
  for (uint32_t threads = 1; threads <= 3; ++threads) {
    arguments given = {backwards(threads), counting(TRIOT_U8, SHAPE(5, 31, 101)), {4, 30, 100}, 0};
    given.options.part = 1, given.options.parts = 2;
    CHECK_OK(triot_enumerate_for_each(count_and_spoil, &given, 3, given.shape, 1, &given.view,
                                      &given.options));
    CHECK_EQUAL(given.visits, 4 * 30 * 100 / 2);
  }
}
