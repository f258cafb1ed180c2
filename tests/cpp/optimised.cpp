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
