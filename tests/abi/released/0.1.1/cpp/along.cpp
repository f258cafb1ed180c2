#include <algorithm>
#include <numeric>

#include "support.hpp"

using triot::lane;

#if __cplusplus >= 202002L
static_assert(std::random_access_iterator<lane<int>::iterator>);
#endif

static const int table[2][3] = {{5, -1, 3}, {4, 2, -8}};

TEST(lanes_suit_the_standard_algorithms) {
  int out[2][3];
  const view x(table);
  const view dst(out);
  triot::lanes([](lane<int> to, lane<const int> from) {
    std::partial_sum(from.begin(), from.end(), to.begin());
  }, 0, dst, x);
  EXPECT(holds(dst, {2, 3}, {5, -1, 3, 9, 1, -5}));
  triot::lanes([](auto row) { std::sort(row.begin(), row.end()); }, 1, dst.flip(1));
  EXPECT(holds(dst, {2, 3}, {5, 3, -1, 9, 1, -5}));
  triot::lanes<2>([](auto a, auto b) { std::swap(a[0], b[1]); }, 0, dst.select(0, 0), dst.select(0, 1));
  EXPECT(holds(dst, {2, 3}, {1, 3, -1, 9, 5, -5}));
}

TEST(lanes_of_one_element_and_of_stride_zero) {
  int out[2][1];
  triot::lanes([](lane<int> sum, lane<const int> row) {
    EXPECT(sum.size() == 1 && row.size() == 4);
    sum[0] = std::accumulate(row.begin(), row.end(), 0);
  }, 1, view(out), view(table).slice(1, 0, 1).broadcast({2, 4}));
  EXPECT(holds(view(out), {2, 1}, {20, 16}));
}

TEST(accumulating_into_several_destinations) {
  int least[3] = {9, 9, 9};
  std::string signs[3];
  triot::accumulate<2>([](int &low, std::string &text, int a) {
    low = std::min(low, a);
    text += a < 0 ? '-' : '+';
  }, {0}, view(least), view(signs), view(table));
  EXPECT(holds(view(least), {3}, {4, -1, -8}) && signs[1] == "-+" && signs[2] == "+-");
}

TEST(stops_exceptions_and_errors_along_axes) {
  const view x(table);
  int sums[2] = {};
  const auto until_negative = [](int &sum, int a) {
    sum += a;
    return a < 0 ? flow::stop : flow::proceed;
  };
  EXPECT(triot::accumulate(until_negative, {1}, view(sums), x) == flow::stop);
  EXPECT(sums[0] == 4 && sums[1] == 0);
  int calls = 0;
  const auto once = [&](lane<const int>) { return ++calls, flow::stop; };
  EXPECT(triot::lanes<0>(once, 0, x) == flow::stop && calls == 1);

  const auto threaded = triot::options().threads(2).grain(1);
  THROWS(OUT_OF_BOUNDS, triot::lanes<0>(threaded, [&](auto) { (void)x.select(0, 9); }, 1, x));
  THROWS(OUT_OF_BOUNDS,
         triot::accumulate(threaded, [&](int &, int) { (void)x.select(0, 9); }, {1}, view(sums), x));
  THROWS(INVALID_AXIS, triot::lanes<0>(once, 2, x));
  THROWS(SHAPE_MISMATCH, triot::accumulate(until_negative, {0}, view(sums), x));
}
