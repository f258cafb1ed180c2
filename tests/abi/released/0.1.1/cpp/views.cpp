#include <array>
#include <complex>
#include <list>
#if __cplusplus >= 202002L
#include <span>
#endif

#include "support.hpp"

static_assert(std::is_convertible_v<view<int>, view<const int>>);
static_assert(!std::is_constructible_v<view<int>, view<const int>>);
static_assert(!std::is_constructible_v<view<int>, const std::vector<int> &>);
static_assert(!std::is_constructible_v<view<int>, std::vector<float> &>);
static_assert(!std::is_constructible_v<view<int>, int *>);
static_assert(!std::is_constructible_v<view<int>, view<int> &, triot::shape>);
static_assert(!std::is_constructible_v<triot::shape, std::vector<double>>);

TEST(shapes_come_from_any_integers) {
  const int rows = 2;
  const long array[] = {2, 3};
  const triot::shape wanted{rows, std::size_t{3}};
  EXPECT(wanted.size() == 2 && wanted[0] == 2 && wanted[1] == 3);
  EXPECT(wanted == array);
  EXPECT(wanted == std::vector<unsigned char>{2, 3});
  EXPECT(wanted == std::list<int>{2, 3});
  EXPECT(wanted != triot::shape{2, 4} && wanted != triot::shape{2});
}

TEST(views_of_containers_and_pointers) {
  std::vector<int> xs = counting<int>(6);
  const std::array<float, 2> constants{7, 8};
  short table[2][1][2] = {{{1, 2}}, {{3, 4}}};
  static_assert(std::is_same_v<decltype(view(constants)), view<const float>>);
  EXPECT(holds(view(xs), {6}, {0, 1, 2, 3, 4, 5}));
  EXPECT(holds(view(xs, {2, 2}), {2, 2}, {0, 1, 2, 3}));
  EXPECT(holds(view(xs.data() + 5, {}), {}, {5}));
  EXPECT(holds(view(xs, {2, 2}, {1, 3}), {2, 2}, {0, 3, 1, 4}));
  EXPECT(holds(view<const int>(&xs[5], {3}, {-2}), {3}, {5, 3, 1}));
  EXPECT(holds(view(constants), {2}, {7, 8}));
  EXPECT(holds(view(table), {2, 1, 2}, {1, 2, 3, 4}));
  EXPECT(holds(view(table, {4}), {4}, {1, 2, 3, 4}));
  EXPECT(view<int>().empty() && view(std::vector<int>(), {3, 0}).empty());
#if __cplusplus >= 202002L
  EXPECT(holds(view(std::span(xs).subspan(2), {2, 2}), {2, 2}, {2, 3, 4, 5}));
#endif

  view x(xs, {2, 3});
  view copy(x);
  copy(1, 2) = 50;
  EXPECT(xs[5] == 50 && x.get({1, 0}) == &xs[3] && !x.get({2, 0}) && !x.get({0}));
  EXPECT(x.extent(1) == 3 && x.stride(0) == 3 && x.size() == 6 && x.data() == xs.data());
}

// What triot uses of std::mdspan, which the compilers here may lack.
struct strided_span {
  using reference = const int &;
  static constexpr bool is_always_strided() { return true; }
  static constexpr std::size_t rank() { return 2; }
  const int *const &data_handle() const { return first; }
  int extent(std::size_t axis) const { return axis ? 3 : 2; }
  int stride(std::size_t axis) const { return axis ? 2 : 1; }
  const int *first;
};

TEST(view_of_an_mdspan) {
  const std::vector<int> xs = counting<int>(6);
  EXPECT(holds(view(strided_span{xs.data()}), {2, 3}, {0, 2, 4, 1, 3, 5}));
}

TEST(element_types) {
  EXPECT(view<const float>().c_view().dtype == TRIOT_F32);
  EXPECT(view<double>().c_view().dtype == TRIOT_F64);
  EXPECT(view<signed char>().c_view().dtype == TRIOT_I8);
  EXPECT(view<std::uint16_t>().c_view().dtype == TRIOT_U16);
  EXPECT(view<std::int32_t>().c_view().dtype == TRIOT_I32);
  EXPECT(view<unsigned long long>().c_view().dtype == TRIOT_U64);
  EXPECT(view<std::complex<float>>().c_view().dtype == TRIOT_COMPLEX_F32);
  EXPECT(view<std::complex<double>>().c_view().dtype == TRIOT_COMPLEX_F64);
  EXPECT(view<bool>().c_view().dtype == TRIOT_OPAQUE_BASE + 1);
  EXPECT(view<std::array<char, 3>>().c_view().dtype == TRIOT_OPAQUE_BASE + 3);
}

TEST(derived_views) {
  std::vector<int> xs = counting<int>(6);
  const view x(xs, {2, 3});
  EXPECT(holds(x.window({0, 1}, {2, 2}), {2, 2}, {1, 2, 4, 5}));
  EXPECT(holds(x.slice(1, 2, 2, -2), {2, 2}, {2, 0, 5, 3}));
  EXPECT(holds(x.select(1, 2), {2}, {2, 5}));
  EXPECT(holds(x.split_at(1, 1).first, {2, 1}, {0, 3}));
  EXPECT(holds(x.split_at(1, 1).second, {2, 2}, {1, 2, 4, 5}));
  EXPECT(holds(x.insert_axis(0).permute({2, 0, 1}), {3, 1, 2}, {0, 3, 1, 4, 2, 5}));
  EXPECT(holds(x.transpose().flip(0), {3, 2}, {2, 5, 1, 4, 0, 3}));
  EXPECT(holds(x.select(1, 0).broadcast({2, 2}), {2, 2}, {0, 3, 0, 3}));
  EXPECT(x.reshape({1, 6, 1}).remove_axis(2).shape() == triot::shape{1, 6});
  EXPECT(x.reshape({1, 6, 1}).squeeze().shape() == triot::shape{6});
}

TEST(bad_views_are_refused) {
  std::vector<int> xs(6), none;
  int array[4] = {};
  const view x(xs, {2, 3});
  THROWS(BUFFER_TOO_SMALL, view(xs, {2, 4}));
  THROWS(BUFFER_TOO_SMALL, view(array, {5}));
  THROWS(BUFFER_TOO_SMALL, view(xs, {2}, {-1}));
  THROWS(NULL_POINTER, view(none, {1}));
  THROWS(SIZE_OVERFLOW, view(xs.data(), {-1}));
  THROWS(SIZE_OVERFLOW, view(xs.data(), {2}, {PTRDIFF_MAX / 2}));
  THROWS(RANK_LIMIT, view(xs, std::vector<int>(100, 1)));
  THROWS(RANK_MISMATCH, view(xs, {2, 3}, {1}));
  THROWS(RANK_MISMATCH, x.window({0}, {1, 1}));
  THROWS(RANK_MISMATCH, x.permute({0}));
  THROWS(OUT_OF_BOUNDS, x.select(0, 2));
  THROWS(NEEDS_COPY, x.transpose().reshape({6}));
}

TEST(views_to_and_from_c) {
  std::vector<int> xs = counting<int>(4);
  triot_view raw = view(xs, {2}, {2}).c_view();
  EXPECT(holds(view<int>(raw), {2}, {0, 2}));
  EXPECT(view<const int>(raw).c_view().flags == TRIOT_READ_ONLY);
  THROWS(DTYPE_MISMATCH, view<float>(raw));
  THROWS(READ_ONLY, view<int>(view<const int>(view(xs)).c_view()));
  raw.dtype = TRIOT_OPAQUE_BASE + 3;
  THROWS(MISALIGNED, view<std::array<char, 3>>(raw));
}
