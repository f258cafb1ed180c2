// Types that have data() and size() are not taken for contiguous if they also have strides.

#include "support.hpp"

struct flat {
  const double *data() const { return first; }
  std::size_t size() const { return 3; }
  const double *first;
};

// As pybind11::array_t, whose strides are in bytes.
struct overloaded : flat {
  const std::ptrdiff_t *strides() const { return &step; }
  std::ptrdiff_t strides(std::ptrdiff_t) const { return step; }
  std::ptrdiff_t step;
};
// As xtensor and Boost.MultiArray.
struct listing final : flat {
  const std::vector<long> &strides() const;
};
// As Kokkos::View and nanobind::ndarray.
struct by_axis : flat {
  template <class Axis>
  std::size_t stride(Axis) const;
};
struct one_stride : flat {
  int stride() const;
};
struct number_field : flat {
  int stride;
};
struct list_field : flat {
  std::vector<long> strides;
};

template <class A>
constexpr bool is_refused =
    !std::is_constructible_v<view<const double>, A &> &&
    !std::is_constructible_v<view<const double>, const A &> &&
    !std::is_constructible_v<view<const double>, A> &&
    !std::is_constructible_v<view<const double>, A &, triot::shape> &&
    !std::is_constructible_v<view<const double>, A &, triot::shape, triot::strides>;

static_assert(is_refused<overloaded> && is_refused<listing> && is_refused<by_axis>);
static_assert(is_refused<one_stride> && is_refused<number_field> && is_refused<list_field>);

TEST(a_type_with_strides_is_viewed_through_its_pointer) {
  const double xs[] = {1, 2, 3};
  const overloaded reversed{{xs + 2}, -8};
  EXPECT(holds(view(flat{xs}), {3}, {1, 2, 3}));
  EXPECT(holds(view(reversed.data(), {reversed.size()}, {reversed.strides(0) / 8}), {3}, {3, 2, 1}));
}
