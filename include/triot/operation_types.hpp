// The choices that built-in operations take, and the checks of their element types as you compile.

#ifndef TRIOT_OPERATION_TYPES_HPP
#define TRIOT_OPERATION_TYPES_HPP

#include "call.hpp"

namespace triot {

enum class reduction {
  sum = TRIOT_SUM,
  min = TRIOT_MIN,
  max = TRIOT_MAX,
  log_sum_exp = TRIOT_LOG_SUM_EXP
};

enum class semiring {
  sum_product = TRIOT_SUM_PRODUCT,
  max_product = TRIOT_MAX_PRODUCT,
  max_plus = TRIOT_MAX_PLUS,
  min_plus = TRIOT_MIN_PLUS,
  log_sum_exp = TRIOT_LOG_SUM_EXP
};

enum class convolve_mode { full = TRIOT_FULL, same = TRIOT_SAME, valid = TRIOT_VALID };

enum class border {
  none = TRIOT_BORDER_NONE,
  wrap = TRIOT_BORDER_WRAP,
  nearest = TRIOT_BORDER_NEAREST,
  reflect = TRIOT_BORDER_REFLECT,
  mirror = TRIOT_BORDER_MIRROR
};

inline namespace TRIOT_MODE_ {
namespace detail {

template <class First, class... T>
constexpr void require_alike() {
  static_assert((std::is_same_v<const First, const T> && ...), "the element types must agree");
}

template <class... T>
constexpr void require_real() {
  static_assert((is_real<T> && ...), "this operation is for integers, float and double");
}

template <class D, class... T>
constexpr void require_moves() {
  require_writable<D>();
  require_alike<D, T...>();
  static_assert(std::is_trivially_copyable_v<D>, "this operation copies bytes; use apply");
}

template <class D, class... T>
constexpr void require_arithmetic() {
  require_writable<D>();
  require_alike<D, T...>();
  static_assert(is_float<D>, "this operation is for float and double");
}

template <class D, class T>
constexpr void require_conversion() {
  require_writable<D>();
  require_real<D, T>();
}

// Only integers may be summed into another type.
template <class D, class T>
constexpr void require_reducible() {
  require_conversion<D, T>();
  if constexpr (is_float<T>) require_alike<D, T>();
}

// As a parameter's type, this takes no part in deducing `T`.
template <class T>
using value_of = typename view<T>::value_type;

}  // namespace detail
}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
