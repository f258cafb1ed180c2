/* The staging that Fortran and Go use, against the addresses that the views give. */

#include <string.h>

#include "arrays.h"

enum { RANK = 3 };

/* Bytes that all differ from their neighbours, with gaps on every axis and the axes in some order. */
static triot_view scattered(size_t size, const size_t *shape) {
  ptrdiff_t strides[RANK];
  size_t bytes = size * (1 + random_below(2));
  for (size_t i = 0, first = random_below(2) ? RANK - 1 : random_below(RANK); i < RANK; ++i) {
    const size_t axis = (first + RANK - i) % RANK;
    strides[axis] = (ptrdiff_t)bytes;
    bytes *= shape[axis] + random_below(2);
  }
  char *data = allocate(bytes);
  for (size_t i = 0; i < bytes; ++i) data[i] = (char)(i % 101);
  triot_view view;
  CHECK_OK(triot_view_init_strided(&view, data, TRIOT_OPAQUE(size), RANK, shape, strides));
  return view;
}

static char *visited(const triot_view *view, size_t visit) {
  char *at = view->data;
  for (size_t axis = RANK; axis-- > 0; visit /= view->shape[axis])
    at += (ptrdiff_t)(visit % view->shape[axis]) * view->strides[axis];
  return at;
}

/* A build for bare metal stages nothing. */
#if defined(__unix__) || defined(__APPLE__) || defined(_WIN32)
TEST(stretches_cover_any_visits_and_are_stored) {
  static const size_t sizes[] = {1, 3, 8, 24};
  size_t staged = 0;
  for (size_t trial = 0; trial < 60; ++trial, release_allocations()) {
    const size_t size = sizes[trial % COUNT(sizes)];
    const size_t shape[] = {1 + random_below(40), 1 + random_below(9), 1 + random_below(9)};
    const triot_view views[] = {scattered(size, shape), scattered(size, shape)};
    const triot_verb verb = random_below(2) ? TRIOT_VERB_APPLY : TRIOT_VERB_ENUMERATE_APPLY;
    const triot_stage_rules_ rules = {.row_cost = 100};
    triot_plan *plan = NEW(triot_plan);
    triot_stage_ *stage = NEW(triot_stage_);
    CHECK_OK(triot_plan_init(plan, verb, RANK, shape, 2, views, NULL));
    CHECK_OK(triot_stage_init_(stage, NULL, plan, rules));
    if (!stage->is_staged) continue;
    ++staged;

    char *room = allocate(TRIOT_STAGE_ROOM_);
    char *const start[TRIOT_MAX_OPERANDS] = {views[0].data, views[1].data};
    const size_t first = random_below(stage->visits);
    const size_t end = first + 1 + random_below(stage->visits - first);
    triot_stretch_ stretch = {.len = 0};
    size_t visit = first;
    bool right = true;
    while (CHECK_OK(triot_stage_next_(&stretch, stage, visit, end, start, room)) && stretch.len > 0)
      for (size_t i = 0; i < stretch.len; ++i, ++visit)
        for (size_t k = 0; k < 2; ++k) {
          char *lent = (stretch.is_buffered[k] ? room : start[k]) + stretch.offsets[k] + i * size;
          right &= memcmp(lent, visited(&views[k], visit), size) == 0;
          /* The second view should only be read, but a write is kept. */
          if (k == 0 || visit % 7 == 0) lent[size - 1] = 127;
        }
    for (size_t i = 0; i < stage->visits; ++i)
      for (size_t k = 0; k < 2; ++k)
        right &= (visited(&views[k], i)[size - 1] == 127) ==
                 (first <= i && i < end && (k == 0 || i % 7 == 0));
    CHECK(right && visit == end);
  }
  CHECK(staged >= 30);
}
#endif

TEST(a_stage_refuses_what_was_never_made) {
  const triot_view view = scattered(2, SIZES(2, 2, 2));
  const triot_stage_rules_ rules = {.row_cost = 1};
  triot_plan *plan = NEW(triot_plan);
  triot_stage_ *stage = NEW(triot_stage_);
  triot_stretch_ stretch = {.len = 0};
  char *const start[TRIOT_MAX_OPERANDS] = {visited(&view, 0)};
  CHECK_REFUSED(triot_stage_init_(stage, NULL, plan, rules), TRIOT_ERROR_UNINITIALIZED);
  CHECK_REFUSED(triot_stage_init_(NULL, NULL, plan, rules), TRIOT_ERROR_NULL_POINTER);
  CHECK_REFUSED(triot_stage_next_(&stretch, stage, 0, 8, start, *start), TRIOT_ERROR_UNINITIALIZED);
  CHECK_REFUSED(triot_stage_next_(&stretch, stage, 0, 8, start, NULL), TRIOT_ERROR_NULL_POINTER);
}
