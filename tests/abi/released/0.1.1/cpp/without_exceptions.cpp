// Compiled with -fno-exceptions, and linked into one program with the files that throw.

#include "support.hpp"

template <class T>
static bool fails(const triot::result<T> &result, triot_status status) {
  return !result && !result.has_value() && result.error().status() == status;
}

TEST(results_hold_values) {
  std::vector<float> xs{1, 2, 3};
  const view x(xs);
  const auto applied = triot::apply([](float &a) { a *= 2; }, x.shape(), x);
  EXPECT(applied && *applied == flow::proceed);
  EXPECT(triot::add(x, x, x).has_value());
  EXPECT(triot::sum(x).value() == 24 && triot::argmax(x)->size() == 1);
  EXPECT(*triot::fold(1.f, [](float &product, float a) { product *= a; }, {2}, x) == 32);
}

TEST(results_hold_errors) {
  std::vector<float> xs(6), ys(6);
  const view x(xs, {2, 3}), y(ys, {3, 2});
  const triot::result<void> copied = triot::copy(x, y);
  EXPECT(fails(copied, TRIOT_ERROR_SHAPE_MISMATCH) && copied.error().operand() == 1);
  EXPECT(says(copied.error(), "[2, 3] and [3, 2]"));
  EXPECT(fails(triot::for_each([](float) {}, {2, 3}, y), TRIOT_ERROR_OPERAND_TOO_SMALL));
  EXPECT(fails(triot::min(view<int>()), TRIOT_ERROR_EMPTY));
}

TEST(a_bad_view_passes_its_error_on) {
  std::vector<float> xs(6);
  const view good(xs);
  const view<const float> bad = view(xs, {7}).flip(0).window({0, 0}, {1, 1});
  const triot_status cause = TRIOT_ERROR_BUFFER_TOO_SMALL;
  EXPECT(good.status() == TRIOT_OK && bad.status() == cause && bad.empty() && !bad.get({0}));
  EXPECT(fails(triot::sum(bad), cause) && says(triot::sum(bad).error(), "buffer"));
  EXPECT(fails(triot::lanes<0>([](auto) {}, 0, bad), cause));
  EXPECT(fails(triot::apply([](float &a, float) { a = 1; }, {0}, good, bad), cause));
  EXPECT(fails(triot::fold(0, [](int &, float) {}, {0}, bad), cause));
  EXPECT(fails(triot::einsum(good, "a,b->a", {good, bad}), cause));
  EXPECT(fails(triot::contract(good, {0}, {{bad, {0, 1}}}), cause));
  EXPECT(fails(triot::embed(good, bad, {0, 0}), cause));
  EXPECT(fails(triot::common_shape(good, bad), cause));
}
