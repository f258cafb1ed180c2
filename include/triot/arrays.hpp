// What triot knows of other types: elements, and the arrays of other libraries. Those are told by
// their members, so that none of their headers is needed.

#ifndef TRIOT_ARRAYS_HPP
#define TRIOT_ARRAYS_HPP

#include "errors.hpp"
#include "lists.hpp"

namespace triot {
inline namespace TRIOT_MODE_ {
namespace detail {

template <template <class> class Test, class T, class = void>
inline constexpr bool passes = false;
template <template <class> class Test, class T>
inline constexpr bool passes<Test, T, std::void_t<Test<T>>> = true;

template <class T>
inline constexpr bool is_float =
    std::is_same_v<const T, const float> || std::is_same_v<const T, const double>;
template <class T>
inline constexpr bool is_integer =
    std::is_integral_v<T> && !std::is_same_v<const T, const bool> && sizeof(T) <= 8;
template <class T>
inline constexpr bool is_real = is_float<T> || is_integer<T>;

template <class T>
using complex_test = std::enable_if_t<is_float<decltype(std::declval<const T &>().imag())> &&
                                      sizeof(T) == 2 * sizeof(typename T::value_type)>;

template <class T>
constexpr triot_dtype dtype_of() {
  if constexpr (is_float<T>) {
    return sizeof(T) == 4 ? TRIOT_F32 : TRIOT_F64;
  } else if constexpr (is_integer<T>) {
    constexpr int doublings = (sizeof(T) > 1) + (sizeof(T) > 2) + (sizeof(T) > 4);
    return (std::is_signed_v<T> ? TRIOT_I8 : TRIOT_U8) + doublings;
  } else if constexpr (passes<complex_test, T>) {
    return sizeof(T) == 8 ? TRIOT_COMPLEX_F32 : TRIOT_COMPLEX_F64;
  } else {
    return static_cast<triot_dtype>(TRIOT_OPAQUE_BASE + sizeof(T));
  }
}

template <class A>
using container_test = decltype(std::declval<A &>().data() + std::declval<A &>().size());
template <class A>
using eigen_test = decltype(std::declval<A &>().data() + std::declval<A &>().rowStride());
template <class A>
using mdspan_test = decltype(std::declval<A &>().data_handle() + std::declval<A &>().stride(0));

#define TRIOT_MEMBER_TESTS_(name) \
  template <class A> \
  using name##_field_test = decltype(std::declval<A &>().name[0]); \
  template <class A> \
  using name##_number_test = decltype(+std::declval<A &>().name); \
  template <class A> \
  using name##_list_test = decltype(std::declval<A &>().name()); \
  template <class A> \
  using name##_axis_test = decltype(std::declval<A &>().name(0)); \
  template <class A> \
  inline constexpr bool has_##name = passes<name##_field_test, A> || \
                                     passes<name##_number_test, A> || \
                                     passes<name##_list_test, A> || passes<name##_axis_test, A>;
TRIOT_MEMBER_TESTS_(stride)
TRIOT_MEMBER_TESTS_(strides)
#undef TRIOT_MEMBER_TESTS_

// Whether the elements of an array lie one after another, so that it can take any shape. Strides
// say otherwise, and are not read: some libraries count them in bytes, and some in elements.
template <class A>
inline constexpr bool is_buffer =
    std::is_array_v<A> ||
    (passes<container_test, A> && !passes<eigen_test, A> && !has_stride<A> && !has_strides<A>);
template <class A>
inline constexpr bool is_array = is_buffer<A> || passes<eigen_test, A> || passes<mdspan_test, A>;

template <class A, std::enable_if_t<is_array<A> || std::is_pointer_v<A>, int> = 0>
auto *first_of(A &array) {
  if constexpr (std::rank_v<A> > 1) return detail::first_of(array[0]);
  else if constexpr (std::is_array_v<A> || std::is_pointer_v<A>) return array + 0;
  else if constexpr (passes<mdspan_test, A>) return array.data_handle();
  else return array.data();
}

template <class A>
using element_of = std::remove_pointer_t<decltype(detail::first_of(std::declval<A &>()))>;

template <class A>
std::size_t bytes_of(A &buffer) {
  if constexpr (std::is_array_v<A>) return sizeof buffer;
  else return static_cast<std::size_t>(buffer.size()) * sizeof(element_of<A>);
}

// Appends each axis of an array that knows its own shape.
template <class A>
void describe(A &array, shape &lengths, strides &steps) {
  const auto add_axis = [&](auto length, auto step) {
    lengths.push_back(static_cast<std::size_t>(length));
    steps.push_back(static_cast<std::ptrdiff_t>(step));
  };
  if constexpr (std::is_array_v<A>) {
    add_axis(std::extent_v<A>, sizeof array[0] / sizeof(element_of<A>));
    if constexpr (std::rank_v<A> > 1) detail::describe(array[0], lengths, steps);
  } else if constexpr (passes<mdspan_test, A>) {
    static_assert(A::is_always_strided(), "the layout of the mdspan must have strides");
    static_assert(std::is_same_v<typename A::reference, element_of<A> &>,
                  "the accessor of the mdspan must give the elements as they are in memory");
    if constexpr (A::rank() > 0)
      for (std::size_t k = 0; k < A::rank(); ++k) add_axis(array.extent(k), array.stride(k));
  } else if constexpr (!passes<eigen_test, A>) {
    add_axis(array.size(), 1);
  } else if constexpr (A::IsVectorAtCompileTime != 0) {
    add_axis(array.size(), array.innerStride());
  } else {
    add_axis(array.rows(), array.rowStride());
    add_axis(array.cols(), array.colStride());
  }
}

}  // namespace detail
}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
