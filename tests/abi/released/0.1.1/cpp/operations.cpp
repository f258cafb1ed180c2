// The library's own suites test the arithmetic. These see that each argument reaches its place.

#include "support.hpp"

using triot::convolve_mode;
using triot::semiring;

static const double table[2][3] = {{1, 5, 3}, {4, 2, 8}};

TEST(moves) {
  double out[3][2];
  int whole[2][3];
  const view dst(out);
  triot::copy(dst, view(table).transpose());
  EXPECT(holds(dst, {3, 2}, {1, 4, 5, 2, 3, 8}));
  triot::fill(dst, 7);
  EXPECT(holds(dst, {3, 2}, {7, 7, 7, 7, 7, 7}));
  triot::embed(dst, view(table, {2, 1}), {1, 1}, 9);
  EXPECT(holds(dst, {3, 2}, {9, 9, 9, 1, 9, 5}));
  triot::convert(view(whole), view(table));
  EXPECT(holds(view(whole), {2, 3}, {1, 5, 3, 4, 2, 8}));
  EXPECT(says(ERROR_OF(triot::copy(dst, view(table))), "[3, 2] and [2, 3]"));
  THROWS(RANK_MISMATCH, triot::embed(dst, view(table, {2, 1}), {1}));
  THROWS(INVALID_OPTIONS, triot::fill(dst, 0, triot::options().part(0, 2)));
}

TEST(arithmetic) {
  const float as[] = {6, 0}, bs[] = {2, 0};
  float out[2];
  const view a(as), b(bs);
  const view dst(out);
  EXPECT(triot::add(dst, a, b), holds(dst, {2}, {8, 0}));
  EXPECT(triot::subtract(dst, a, b), holds(dst, {2}, {4, 0}));
  EXPECT(triot::multiply(dst, dst, b), holds(dst, {2}, {8, 0}));
  EXPECT(triot::divide(dst, a, b), out[0] == 3 && out[1] != out[1]);
  EXPECT(triot::divide_or_zero(dst, a, b), holds(dst, {2}, {3, 0}));
  EXPECT(triot::scale(dst, a, 0.5), triot::axpy(dst, 10, b), holds(dst, {2}, {23, 0}));
}

TEST(reductions_to_a_value) {
  const view x(table);
  const std::int64_t large[] = {INT64_MAX - 1, 1, 1};
  EXPECT(triot::sum(x) == 23 && triot::dot(x, x.flip(0)) == 76);
  EXPECT(triot::sum(view(large, {2})) == INT64_MAX);
  EXPECT(triot::dot(view(large, {2}), view(large + 1, {2})) == INT64_MAX);
  THROWS(INTEGER_OVERFLOW, triot::sum(view(large)));
  EXPECT(triot::min(x) == 1 && triot::max(view(large)) == INT64_MAX - 1);
  EXPECT(triot::argmin(x) == triot::indices{0, 0} && triot::argmax(x) == triot::indices{1, 2});
  THROWS(EMPTY, triot::max(view<int>()));
  const auto box = triot::bounding_box(x, 4);
  EXPECT(box && holds(x.window(box->start, box->shape), {2, 2}, {5, 3, 2, 8}));
  EXPECT(!triot::bounding_box(x, 8));
  EXPECT(triot::expected_index(x)[1] == 29 && triot::expected_index(x, x)[0] == 84);
  EXPECT(triot::common_shape(x, x.transpose()) == triot::shape{2, 2});
}

TEST(reductions_over_axes) {
  const view x(table);
  double out[2], shares[2][3];
  int found[2][1];
  const view column(out, triot::reduce_shape(x.shape(), {1}));
  EXPECT(triot::reduce(column, x), holds(column, {2, 1}, {9, 14}));
  EXPECT(triot::reduce(column, x, triot::reduction::min), holds(column, {2, 1}, {1, 2}));
  EXPECT(triot::reduce_norm(column, x, 1), holds(column, {2, 1}, {9, 14}));
  EXPECT(triot::reduce(view(out), x, {1}, triot::reduction::max), holds(view(out), {2}, {5, 8}));
  EXPECT(triot::reduce(view(out, {}), x, {0, 1}), out[0] == 23);
  EXPECT(triot::reduce(view(out), x, {1}), holds(view(out), {2}, {9, 14}));
  EXPECT(triot::reduce_norm(view(out, {1}), x.slice(1, 2, 1), {0}, 1), out[0] == 11);
  triot::normalize(view(shares), column, x);
  EXPECT(out[1] == 14 && shares[0][2] > 0.333 && shares[0][2] < 0.334);
  triot::reduce_argmax(view(found), view(out), x, {1});
  EXPECT(holds(view(found), {2, 1}, {1, 2}) && holds(view(out), {2}, {5, 8}));
  EXPECT(triot::reduce_argmin(view(found), x, {1}), holds(view(found), {2, 1}, {0, 1}));
  THROWS(INVALID_AXIS, triot::reduce_shape({2, 3}, {2}));
}

TEST(contractions) {
  double weights[] = {1, 10, 100}, out[2];
  const view x(table);
  const view w(weights), dst(out);
  EXPECT(triot::einsum(dst, "ab,b->a", {x, w}), holds(dst, {2}, {351, 824}));
  triot::einsum(dst, "ab,b->a", std::vector<view<const double>>{x, w}, semiring::max_plus);
  EXPECT(holds(dst, {2}, {103, 108}));
  EXPECT(triot::einsum(dst, "ab->a", {x}), holds(dst, {2}, {9, 14}));
  triot::contract(dst, {7}, {{x, {7, 9}}, {w, {9}}}, semiring::max_product);
  EXPECT(holds(dst, {2}, {300, 800}));
  std::vector<triot::labelled<double>> factors{{w, {1}}, {x, {0, 1}}};
  EXPECT(triot::contract(dst, {0}, factors), holds(dst, {2}, {351, 824}));
  EXPECT(triot::contract(dst, {0}, {{x, {0, 1}}}), holds(dst, {2}, {9, 14}));

  EXPECT(ERROR_OF(triot::contract(dst, {0}, {{w, {1}}, {x, {0}}})).operand() == 2);
  THROWS(RANK_MISMATCH, triot::contract(dst, {0, 1}, factors));
  EXPECT(says(ERROR_OF(triot::einsum(dst, "ab,a->a", {x, w})), "[2] and [2, 3] and [3]"));
  THROWS(INVALID_LABEL, triot::einsum(dst, "ab->c", {x}));
  factors.resize(9, factors[0]);
  THROWS(OPERAND_LIMIT, triot::contract(dst, {0}, factors));
}

TEST(convolutions) {
  const double as[] = {1, 2, 3}, bs[] = {10, 1};
  double out[4];
  const view a(as), b(bs);
  const view full(out, triot::convolve_shape(a.shape(), b.shape()));
  const view valid(out, triot::convolve_shape(a.shape(), b.shape(), convolve_mode::valid));
  EXPECT(triot::convolve(full, a, b), holds(full, {4}, {10, 21, 32, 3}));
  EXPECT(triot::correlate(valid, a, b, convolve_mode::valid), holds(valid, {2}, {12, 23}));
  EXPECT(triot::max_convolve(full, a, b), holds(full, {4}, {10, 20, 30, 3}));
  triot::convolve_with(full, a, b, convolve_mode::full, semiring::min_plus, triot::border::wrap);
  EXPECT(holds(full, {4}, {4, 2, 3, 4}));
  EXPECT(triot::options().allow_fft().allow_undecided_overlap().c_options().flags ==
         (TRIOT_ALLOW_FFT | TRIOT_ALLOW_UNDECIDED_OVERLAP));
  THROWS(RANK_MISMATCH, triot::convolve_shape({2}, {2, 2}));
}
