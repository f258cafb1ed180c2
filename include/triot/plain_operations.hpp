// Code generated from bindings/operations.toml by `make bindings`. DO NOT EDIT.
// The operations that only pass their arguments on. triot.h says what each computes.

#ifndef TRIOT_PLAIN_OPERATIONS_HPP
#define TRIOT_PLAIN_OPERATIONS_HPP

#include "operation_types.hpp"

namespace triot {
inline namespace TRIOT_MODE_ {

template <class Dst, class Src>
result<void> copy(const view<Dst> &dst, const view<Src> &src, const options &how = {}) {
  detail::require_moves<Dst, Src>();
  return detail::run(triot_copy, how, dst, src);
}

template <class Dst>
result<void> fill(const view<Dst> &dst, detail::value_of<Dst> value, const options &how = {}) {
  detail::require_moves<Dst>();
  return detail::run(triot_fill, how, dst, &value);
}

template <class Dst, class Src>
result<void> convert(const view<Dst> &dst, const view<Src> &src, const options &how = {}) {
  detail::require_conversion<Dst, Src>();
  return detail::run(triot_convert, how, dst, src);
}

template <class Dst, class A, class B>
result<void> add(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                 const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_add, how, dst, a, b);
}

template <class Dst, class A, class B>
result<void> subtract(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                      const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_subtract, how, dst, a, b);
}

template <class Dst, class A, class B>
result<void> multiply(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                      const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_multiply, how, dst, a, b);
}

template <class Dst, class A, class B>
result<void> divide(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                    const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_divide, how, dst, a, b);
}

template <class Dst, class A, class B>
result<void> divide_or_zero(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                            const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_divide_or_zero, how, dst, a, b);
}

template <class Dst, class Src>
result<void> scale(const view<Dst> &dst, const view<Src> &src, double factor,
                   const options &how = {}) {
  detail::require_arithmetic<Dst, Src>();
  return detail::run(triot_scale, how, dst, src, factor);
}

template <class Y, class X>
result<void> axpy(const view<Y> &y, double alpha, const view<X> &x, const options &how = {}) {
  detail::require_arithmetic<Y, X>();
  return detail::run(triot_axpy, how, y, alpha, x);
}

template <class Dst, class A, class B>
result<void> convolve(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                      convolve_mode mode = convolve_mode::full, const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_convolve, how, dst, a, b, mode);
}

template <class Dst, class A, class B>
result<void> correlate(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                       convolve_mode mode = convolve_mode::full, const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_correlate, how, dst, a, b, mode);
}

template <class Dst, class A, class B>
result<void> max_convolve(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                          convolve_mode mode = convolve_mode::full, const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_max_convolve, how, dst, a, b, mode);
}

template <class Dst, class A, class B>
result<void> convolve_with(const view<Dst> &dst, const view<A> &a, const view<B> &b,
                           convolve_mode mode = convolve_mode::full,
                           semiring ring = semiring::sum_product, border beyond = border::none,
                           const options &how = {}) {
  detail::require_arithmetic<Dst, A, B>();
  return detail::run(triot_convolve_with, how, dst, a, b, mode, ring, beyond);
}

}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
