// Folds: traversals that write no view, and return a state.

#ifndef TRIOT_FOLDS_HPP
#define TRIOT_FOLDS_HPP

#include <vector>

#include "kernels.hpp"

namespace triot {
inline namespace TRIOT_MODE_ {
namespace detail {

// A step with its state. The kernel copies it at each block, so it holds a state that can stay in
// registers, and points to any other.
template <class S, class F>
struct bound_step {
  static constexpr bool holds = fits_registers<S>;

  static bound_step of(F &lambda, S &initial) {
    if constexpr (holds) return {&lambda, initial};
    else return {&lambda, &initial};
  }

  S &state() {
    if constexpr (holds) return held;
    else return *held;
  }

  template <class... Arguments>
  auto operator()(Arguments &&...arguments) {
    return (*step)(state(), static_cast<Arguments &&>(arguments)...);
  }

  F *step;
  std::conditional_t<holds, S, S *> held;
};

// One part of a fold, on cache lines of its own. It points into itself once it is bound.
template <class S, class F>
struct alignas(64) fold_part : relay {
  fold_part(S start, F &step)
      : relay(), initial(std::move(start)), bound(bound_step<S, F>::of(step, initial)) {}

  void bind(catcher &to) {
    bound = bound_step<S, F>::of(*bound.step, initial);
    context = &bound;
    exceptions = &to;
  }

  S initial;
  bound_step<S, F> bound;
};

template <bool enumerates, class S, class F, class... T>
outcome run_fold(const options &how, fold_part<S, F> *parts, std::size_t part_count,
                 const shape &over, const view<T> &...views) {
  constexpr std::size_t count = sizeof...(T);
  using bound = bound_step<S, F>;
  using kernel = std::conditional_t<enumerates, enumerating_kernel<count, bound, const T...>,
                                    fold_kernel<count, bound, const T...>>;
  options allowed;
  if constexpr (enumerates) allowed = options_for<F, S &, index, const T &...>(how);
  else allowed = options_for<F, S &, const T &...>(how);
  catcher exceptions;
  for (std::size_t k = 0; k < part_count; ++k) parts[k].bind(exceptions);
  // The caller merges, where an exception can pass.
  const triot_merge merge_nothing = [](void *, const void *) {};
  const outcome end = detail::call(
      enumerates ? triot_enumerate_fold : triot_fold, allowed, &guarded<kernel::run>,
      merge_nothing, static_cast<relay *>(parts), sizeof *parts, part_count, over.size(),
      iterated{over}, count, detail::side_by_side(views...));
  exceptions.rethrow();
  return end;
}

template <bool enumerates, class S, class F, class... T>
result<S> fold_whole(const options &how, S initial, F &step, const shape &over,
                     const view<T> &...views) {
  fold_part<S, F> whole(std::move(initial), step);
  const outcome end = detail::run_fold<enumerates>(how, &whole, 1, over, views...);
  return detail::deliver(end, std::move(whole.bound.state()));
}

// This does not depend on the threads, and so neither does the result.
inline std::size_t fold_parts(const options &how, const shape &over) {
  constexpr std::size_t default_grain = 32768, most = 64;
  std::size_t visits = 1;
  for (const std::size_t length : over) visits *= length;
  const std::size_t grain = how.c_options().grain;
  const std::size_t parts = visits / (grain ? grain : default_grain);
  return parts < 1 ? 1 : parts < most ? parts : most;
}

template <bool enumerates, class S, class F, class Merge, class... T>
result<S> fold_in_parts(const options &how, const S &initial, F &step, Merge &merge,
                        const shape &over, const view<T> &...views) {
  static_assert(std::is_void_v<std::invoke_result_t<Merge &, S &, S &&>>,
                "a merge changes its first argument, and returns nothing");
  const std::size_t count = fold_parts(how, over);
  if (count == 1) return detail::fold_whole<enumerates>(how, initial, step, over, views...);
  std::vector<fold_part<S, F>> parts(count, {initial, step});
  const outcome end = detail::run_fold<enumerates>(how, parts.data(), count, over, views...);
  S &total = parts[0].bound.state();
  for (std::size_t k = 1; k < count && !end.failed(); ++k)
    merge(total, std::move(parts[k].bound.state()));
  return detail::deliver(end, std::move(total));
}

}  // namespace detail

// `fold` calls `step(S &, const T &...)` at each tuple, and `enumerate_fold` calls
// `step(S &, triot::index, const T &...)`. After a stop they return the state so far.
//
// Only a fold with a `merge(S &into, S &&later)` uses threads. It allocates up to 64 copies of the
// initial state, which must therefore be neutral, folds a part into each, and merges them in order.
#define TRIOT_FOLDS_(name, enumerates) \
  template <class S, class F, class... T> \
  result<S> name(S initial, F step, const shape &over, const view<T> &...views) { \
    return detail::fold_whole<enumerates>(options(), std::move(initial), step, over, views...); \
  } \
  template <class S, class F, class... T> \
  result<S> name(const options &how, S initial, F step, const shape &over, const view<T> &...views) { \
    return detail::fold_whole<enumerates>(how, std::move(initial), step, over, views...); \
  } \
  template <class S, class F, class Merge, class... T> \
  result<S> name(const options &how, const S &initial, F step, Merge merge, const shape &over, \
                 const view<T> &...views) { \
    return detail::fold_in_parts<enumerates>(how, initial, step, merge, over, views...); \
  }

TRIOT_FOLDS_(fold, false)
TRIOT_FOLDS_(enumerate_fold, true)

#undef TRIOT_FOLDS_

}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
