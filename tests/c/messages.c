/* Statuses in words. */

#include <stdio.h>
#include <string.h>

#include "arrays.h"

enum { LOWEST = TRIOT_ERROR_SHARED_STATE };

TEST(each_status_has_a_message_of_its_own) {
  const char *unknown = triot_status_message(INT32_MIN);
  CHECK(strlen(unknown) > 0 && strcmp(unknown, triot_status_message(INT32_MAX)) == 0);
  for (triot_status status = LOWEST; status <= TRIOT_STOPPED; ++status) {
    CHECK(strlen(triot_status_message(status)) > 0);
    CHECK(strcmp(triot_status_message(status), unknown) != 0);
    for (triot_status other = status + 1; other <= TRIOT_STOPPED; ++other)
      CHECK(strcmp(triot_status_message(status), triot_status_message(other)) != 0);
  }
}

TEST(an_error_message_names_the_operand_and_the_axis) {
  static const struct {
    int32_t operand, axis;
    const char *ending;
  } cases[] = {{1, 12, " (operand 1, axis 12)"}, {0, -1, " (operand 0)"}, {-1, 0, " (axis 0)"},
               {-1, -1, ""}};
  for (size_t i = 0; i < COUNT(cases); ++i) {
    const triot_error error = {TRIOT_ERROR_SHAPE_MISMATCH, cases[i].operand, cases[i].axis};
    char got[128], wanted[128];
    sprintf(wanted, "%s%s", triot_status_message(error.status), cases[i].ending);
    CHECK_EQUAL(triot_error_message(got, sizeof got, &error), strlen(wanted));
    CHECK(strcmp(got, wanted) == 0);
  }
}

TEST(an_error_message_is_cut_as_by_snprintf) {
  const triot_error error = {TRIOT_ERROR_OVERLAP, 1, 2};
  char whole[128];
  const size_t len = triot_error_message(whole, sizeof whole, &error);
  CHECK_EQUAL(triot_error_message(NULL, 0, &error), len);
  for (size_t size = 0; size <= len + 1; ++size) {
    char *text = memset(allocate(size + 1), '#', size + 1);
    CHECK_EQUAL(triot_error_message(text, size, &error), len);
    CHECK(text[size] == '#');
    if (size > 0) CHECK(text[size - 1] == 0 && memcmp(text, whole, size - 1) == 0);
  }
  CHECK(triot_error_message(whole, sizeof whole, NULL) > 0 && strstr(whole, "NULL"));
}

TEST(success_leaves_the_details_alone) {
  const triot_view a = counting(TRIOT_F32, SHAPE(2));
  triot_error error = {7, 8, 9};
  triot_options options = TRIOT_OPTIONS_INIT;
  options.error = &error;
  CHECK_OK(triot_copy(&a, &a, &options));
  CHECK(error.status == 7 && error.operand == 8 && error.axis == 9);
}

static bool explained_as(triot_status status, size_t count, const triot_view *views, size_t rank,
                         const size_t *shape, const char *ending) {
  const triot_error error = {status, -1, -1};
  char wanted[160];
  sprintf(wanted, "%s%s", triot_status_message(status), ending);
  const size_t len = strlen(wanted);
  bool right = triot_error_explain(NULL, 0, &error, count, views, rank, shape) == len;
  for (size_t size = 1; size <= len + 1; ++size) {
    char text[161];
    memset(text, '#', sizeof text);
    right &= triot_error_explain(text, size, &error, count, views, rank, shape) == len &&
             text[size] == '#' && text[size - 1] == 0 && memcmp(text, wanted, size - 1) == 0;
  }
  return right;
}

TEST(an_explanation_gives_the_shapes) {
  const triot_view v[] = {counting(TRIOT_U8, SHAPE(2, 40)), counting(TRIOT_U8, SHAPE(2, 3)),
                          counting(TRIOT_U8, SHAPE(3))};
  CHECK(explained_as(TRIOT_ERROR_SHAPE_MISMATCH, 2, v, 0, NULL, ": [2, 40] and [2, 3]"));
  CHECK(explained_as(TRIOT_ERROR_OPERAND_TOO_SMALL, 1, v, SHAPE(5, 1), ": [2, 40] over [5, 1]"));
  CHECK(explained_as(TRIOT_ERROR_RANK_MISMATCH, 2, v + 1, 0, NULL,
                     ": [2, 3] and [3]; to repeat an array, broadcast it"));
  CHECK(explained_as(TRIOT_ERROR_OVERLAP, 2, v, 0, NULL, ""));
  CHECK(explained_as(TRIOT_ERROR_SHAPE_MISMATCH, 2, NULL, 3, NULL, ""));
}

static bool described_with(triot_error error, const triot_evidence *evidence, const char *words) {
  char text[256];
  const size_t len = triot_error_describe(text, sizeof text, &error, evidence);
  describe_case(words);
  return len == strlen(text) && strstr(text, triot_status_message(error.status)) == text &&
         strstr(text, words);
}

TEST(a_description_gives_the_sizes_of_a_view_and_its_buffer) {
  triot_view v = counting(TRIOT_F32, SHAPE(2, 3));
  triot_evidence evidence = TRIOT_EVIDENCE_INIT;
  evidence.count = 1, evidence.views = &v;
  evidence.buffer = v.data, evidence.buffer_size = 5 * sizeof(float);
  const triot_error error = {triot_view_check_bounds(&v, v.data, evidence.buffer_size), -1, -1};
  CHECK(described_with(error, &evidence, "[2, 3] needs 6 elements of 4 bytes"));
  CHECK(described_with(error, &evidence, "holds 5"));
  evidence.buffer = (float *)v.data + 2;
  CHECK(described_with(error, &evidence, "2 elements of 4 bytes before"));
}

TEST(evidence_that_is_missing_or_wrong_adds_nothing) {
  triot_view v = counting(TRIOT_F32, SHAPE(2));
  v.rank = SIZE_MAX;
  triot_evidence bad[] = {TRIOT_EVIDENCE_INIT, TRIOT_EVIDENCE_INIT, TRIOT_EVIDENCE_INIT,
                          TRIOT_EVIDENCE_INIT};
  bad[0].count = 1, bad[0].text = "a->z";
  bad[1].count = SIZE_MAX, bad[1].views = &v;
  bad[2].dst = &v, bad[2].text = "a->z", bad[2].buffer = v.data;
  bad[3].size = 0, bad[3].rank = 1, bad[3].shape = v.shape;
  for (triot_status status = LOWEST; status <= TRIOT_STOPPED; ++status) {
    const triot_error error = {status, 1, 2};
    const size_t plain = triot_error_message(NULL, 0, &error);
    CHECK_EQUAL(triot_error_describe(NULL, 0, &error, NULL), plain);
    for (size_t i = 0; i < COUNT(bad); ++i)
      CHECK_EQUAL(triot_error_describe(NULL, 0, &error, &bad[i]), plain);
  }
}

/* A build for bare metal says nothing of labels. */
#if defined(__unix__) || defined(__APPLE__) || defined(_WIN32)
TEST(a_description_names_the_fault_of_labels) {
  const triot_view dst = counting(TRIOT_F64, SHAPE(2, 4));
  const triot_view two[] = {counting(TRIOT_F64, SHAPE(2, 3)), counting(TRIOT_F64, SHAPE(3, 4))};
  static const struct {
    const char *text;
    size_t count;
    const char *words;
  } cases[] = {{"ab,bc->ac", 1, "2 terms for 1 source"}, {"ab->ac", 2, "1 term for 2 sources"},
               {"ab,bc->ac", 0, "2 terms for 0 sources"}, {"ab,bc->az", 2, "the label `z`"},
               {"ab,bc->aa", 2, "repeats the label `a`"}, {"ab,b1", 2, "`1`"},
               {"abd,bc->ac", 2, "3 labels for 2 axes"}, {"ab,cb->ac", 2, "the label `b`"}};
  triot_error error;
  triot_options options = TRIOT_OPTIONS_INIT;
  options.error = &error;
  triot_evidence evidence = TRIOT_EVIDENCE_INIT;
  evidence.dst = &dst, evidence.views = two;
  for (size_t i = 0; i < COUNT(cases); ++i) {
    evidence.text = cases[i].text, evidence.count = cases[i].count;
    CHECK(triot_einsum(&dst, evidence.text, evidence.count, two, TRIOT_SUM_PRODUCT, &options) < 0);
    CHECK(described_with(error, &evidence, cases[i].words));
  }

  const int32_t kept[][2] = {{7, -9}, {7, 7}, {7, 8}}, labels[] = {7, 8, 8, 9};
  const char *const words[] = {"no source has the label -9", "repeats the label 7", "the label 8"};
  evidence.text = NULL, evidence.source_labels = labels;
  for (size_t i = 0; i < COUNT(kept); ++i) {
    evidence.dst_labels = kept[i];
    CHECK(triot_contract(&dst, kept[i], 2, two, labels, TRIOT_SUM_PRODUCT, &options) < 0);
    CHECK(described_with(error, &evidence, words[i]));
  }
}
#endif
