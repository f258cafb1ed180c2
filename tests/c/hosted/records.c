/* Elements that are aligned to less than their size. On 32-bit x86 a double may lie at any multiple
 * of 4, and the doubles of an array of records may be 12 bytes apart. */

#include <math.h>
#include <string.h>

#include "../operations.h"

typedef struct record {
  int32_t tag;
  double value;
} record;

enum { ALIGNMENT = offsetof(record, value) };

/* The same values in the same layout, with `pitch` bytes for each 8, save perhaps in dense rows. */
static triot_view spread(const triot_view *from, ptrdiff_t pitch) {
  triot_view to = *from;
  const bool dense_rows = random_below(2);
  ptrdiff_t below = 0, above = 0;
  for (size_t k = 0; k < to.rank; ++k) {
    if (!dense_rows || (to.strides[k] != 8 && to.strides[k] != -8))
      to.strides[k] = to.strides[k] / 8 * pitch;
    *(to.strides[k] < 0 ? &below : &above) += to.strides[k] * (ptrdiff_t)(to.shape[k] - 1);
  }
  to.data = (char *)allocate((size_t)(ALIGNMENT + above - below + 8)) + ALIGNMENT - below;
  for (size_t n = 0; n < length(&to); ++n) set_nth(&to, n, nth(from, n));
  return to;
}

/* The order of a sum depends on the layout. */
static bool is_near(double got, double wanted) { return fabs(got - wanted) <= 1e-12 * fabs(wanted); }

static void compare(call *usual) {
  call odd = *usual;
  odd.out = NEW(results);
  for (size_t k = 0; k < usual->op->operands; ++k) {
    odd.views[k] = spread(&usual->views[k], random_below(3) ? sizeof(record) : 8);
    odd.pointers[k] = &odd.views[k];
  }
  CHECK_OK(make_call(usual, NULL));
  CHECK_OK(make_call(&odd, NULL));
  bool same = memcmp(odd.out->start, usual->out->start, sizeof odd.out->start) == 0 &&
              memcmp(odd.out->shape, usual->out->shape, sizeof odd.out->shape) == 0;
  for (size_t k = 0; k < TRIOT_MAX_RANK; ++k)
    same &= is_near(odd.out->numbers[k], usual->out->numbers[k]);
  for (size_t n = 0; n < length(odd.views); ++n)
    same &= is_near(nth(odd.views, n), nth(usual->views, n));
  CHECK(same);
}

static const size_t shapes[][3] = {{1, 1, 5},   {3, 4, 2},   {1, 1, 5000}, {1, 900, 3},
                                   {1, 70, 90}, {20, 9, 33}, {300, 5, 4}};

TEST(each_operation) {
  for (const operation *op = operations; op->name; ++op) {
    for (size_t i = 0; i < 12 * COUNT(shapes); ++i) {
      call c;
      const bool whole = op->types != FLOATS && i % 3 == 0;
      prepare_call(&c, op, whole ? TRIOT_I64 : TRIOT_F64, 3, shapes[i % COUNT(shapes)]);
      compare(&c);
    }
  }
}

static triot_status einsum(const triot_view *const *v, results *out, const triot_options *options) {
  (void)out;
  return triot_einsum(v[0], "ij,jk->ik", 2, (const triot_view[]){*v[1], *v[2]}, TRIOT_SUM_PRODUCT,
                      options);
}

static triot_status normalize(const triot_view *const *v, results *out, const triot_options *options) {
  (void)out;
  return triot_normalize(v[0], v[1], v[2], options);
}

TEST(contraction_and_normalisation) {
  static const operation others[] = {{"einsum", einsum, 3, WRITES, FLOATS},
                                     {"normalize", normalize, 3, WRITES, FLOATS}};
  for (size_t i = 0; i < 120; ++i) {
    call c;
    const size_t side = 2 + random_below(70);
    prepare_call(&c, &others[i % 2], TRIOT_F64, SHAPE(side, side));
    if (c.op->call == normalize) c.views[1].shape[random_below(2)] = 1;
    compare(&c);
  }
}
