// The six verbs. Each calls a lambda at every tuple of a shape, with a reference to the element of
// each view there. It is const unless the verb writes that view. The lambda must reach the elements
// of a view only through its arguments, unless nothing writes them.

#ifndef TRIOT_VERBS_HPP
#define TRIOT_VERBS_HPP

#include "kernels.hpp"

namespace triot {
inline namespace TRIOT_MODE_ {
namespace detail {

// `Seen` are the element types as the lambda sees them.
template <bool enumerates, class... Seen, class Verb, class F, class... T>
result<flow> visit(Verb verb, const options &how, F &lambda, const shape &over,
                   const view<T> &...views) {
  constexpr std::size_t count = sizeof...(T);
  const auto &all = detail::side_by_side(views...);
  if constexpr (enumerates) {
    return detail::traverse(verb, options_for<F, index, Seen &...>(how),
                            &guarded<enumerating_kernel<count, F, Seen...>::run>, &lambda,
                            over.size(), iterated{over}, count, all);
  } else {
    return detail::traverse(verb, options_for<F, Seen &...>(how),
                            &guarded<plain_kernel<count, F, Seen...>::run>, &lambda, over.size(),
                            iterated{over}, count, all);
  }
}

}  // namespace detail

// Writes no view: `lambda(const T &...)`.
template <class F, class... T>
result<flow> for_each(const options &how, F lambda, const shape &over, const view<T> &...views) {
  return detail::visit<false, const T...>(triot_for_each, how, lambda, over, views...);
}

// Writes the first view: `lambda(D &, const T &...)`.
template <class F, class D, class... T>
result<flow> apply(const options &how, F lambda, const shape &over, const view<D> &dst,
                   const view<T> &...views) {
  detail::require_writable<D>();
  return detail::visit<false, D, const T...>(triot_apply, how, lambda, over, dst, views...);
}

// Writes every view: `lambda(T &...)`.
template <class F, class... T>
result<flow> modify(const options &how, F lambda, const shape &over, const view<T> &...views) {
  detail::require_writable<T...>();
  return detail::visit<false, T...>(triot_modify, how, lambda, over, views...);
}

// The same three, with a triot::index before the elements.

template <class F, class... T>
result<flow> enumerate_for_each(const options &how, F lambda, const shape &over,
                                const view<T> &...views) {
  return detail::visit<true, const T...>(triot_enumerate_for_each, how, lambda, over, views...);
}

template <class F, class D, class... T>
result<flow> enumerate_apply(const options &how, F lambda, const shape &over, const view<D> &dst,
                             const view<T> &...views) {
  detail::require_writable<D>();
  return detail::visit<true, D, const T...>(triot_enumerate_apply, how, lambda, over, dst, views...);
}

template <class F, class... T>
result<flow> enumerate_modify(const options &how, F lambda, const shape &over,
                              const view<T> &...views) {
  detail::require_writable<T...>();
  return detail::visit<true, T...>(triot_enumerate_modify, how, lambda, over, views...);
}

// Each of them with the default options.
#define TRIOT_WITH_DEFAULTS_(verb) \
  template <class F, class... T> \
  result<flow> verb(F lambda, const shape &over, const view<T> &...views) { \
    return triot::verb(options(), std::move(lambda), over, views...); \
  }

TRIOT_WITH_DEFAULTS_(for_each)
TRIOT_WITH_DEFAULTS_(apply)
TRIOT_WITH_DEFAULTS_(modify)
TRIOT_WITH_DEFAULTS_(enumerate_for_each)
TRIOT_WITH_DEFAULTS_(enumerate_apply)
TRIOT_WITH_DEFAULTS_(enumerate_modify)

#undef TRIOT_WITH_DEFAULTS_

}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
