// Only an optimised build has the loops for dense rows.

#include "support.hpp"

TEST(rows_of_every_form_agree_with_loops) {
  const auto scaled = [](int gain) { return [gain](int &a, int b) { a += gain * b; }; };
  for (std::size_t len = 1; len < 42; ++len) {
    const triot::shape whole{3, 3, 3, 43}, part{2, 2, 2, len};
    std::vector<int> xs(27 * 43, 1), wanted = xs;
    const std::vector<int> ys = counting<int>(xs.size());
    long sum = 0;
    for (const std::size_t row : {0, 1, 3, 4, 9, 10, 12, 13})
      for (std::size_t i = 43 * row; i < 43 * row + len; ++i) sum += wanted[i] = 3 * (1 + 5 * ys[i]);

    const view x(xs, whole);
    triot::apply(scaled(5), part, x, view<const int>(ys, whole));
    triot::apply(scaled(2), part, x, view<const int>(x));
    EXPECT(xs == wanted);
    EXPECT(triot::fold(0L, [](long &total, int a) { total += a; }, part, x) == sum);
  }
}

TEST(lanes_and_reductions_agree_with_loops_on_each_axis) {
  const triot::shape whole{3, 4, 4, 37}, part{2, 3, 3, 35};
  const std::vector<int> xs = counting<int>(3 * 4 * 4 * 37);
  const view x = view(xs, whole).window({0, 0, 0, 0}, part);
  for (std::size_t axis = 0; axis < 4; ++axis) {
    const triot::shape kept = triot::reduce_shape(part, {axis});
    std::vector<unsigned> wanted(x.size()), by_lanes = wanted, accumulated = wanted;
    // The order of the terms shows in the result.
    const auto mix = [](unsigned &hash, int a) { hash = 3 * hash + static_cast<unsigned>(a); };
    for (std::size_t n = 0; n < x.size(); ++n) {
      triot::indices at{n / 315, n / 105 % 3, n / 35 % 3, n % 35};
      const int element = *x.get(at);
      at[axis] = 0;
      mix(*view(wanted, kept).get(at), element);
    }
    const auto threaded = triot::options().threads(axis % 2 ? 1 : 2).grain(64);
    triot::accumulate(threaded, mix, {axis}, view(accumulated, kept), x);
    triot::lanes(threaded, [mix](auto hash, auto row) {
      for (const int a : row) mix(hash[0], a);
    }, axis, view(by_lanes, kept), x);
    EXPECT(accumulated == wanted && by_lanes == wanted);
  }
}
