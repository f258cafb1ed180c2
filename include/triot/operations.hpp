// The built-in operations that return values, or name axes or labels. triot.h says what each computes.

#ifndef TRIOT_OPERATIONS_HPP
#define TRIOT_OPERATIONS_HPP

#include <initializer_list>
#include <optional>

#include "plain_operations.hpp"

namespace triot {

// The arguments for view::window.
struct box {
  indices start;
  triot::shape shape;
};

inline namespace TRIOT_MODE_ {

// A view with a label for each axis, for `contract`.
template <class T>
struct labelled {
  view<const T> elements;
  triot::labels labels;
};

namespace detail {

template <class T>
using sum_of = std::conditional_t<is_float<T>, std::remove_const_t<T>, std::int64_t>;

// The sources of a contraction: a list in braces, or any container.
template <class T>
struct sources : view_array<TRIOT_MAX_OPERANDS> {
  sources(std::initializer_list<view<const T>> views) {
    for (const auto &source : views) add(source);
  }
  template <class Range, class = typename Range::const_iterator>
  sources(const Range &views) {
    for (const auto &source : views) add<const T>(source);
  }
};

template <class T>
struct labelled_sources : view_array<TRIOT_MAX_OPERANDS> {
  labelled_sources(std::initializer_list<labelled<T>> list) { add_all(list); }
  template <class Range, class = typename Range::const_iterator>
  labelled_sources(const Range &list) {
    add_all(list);
  }

  template <class Range>
  void add_all(const Range &list) {
    std::int32_t *next = labels;
    for (const labelled<T> &source : list) {
      add(source.elements);
      if (!fault && source.labels.size() != source.elements.rank()) {
        fault = TRIOT_ERROR_RANK_MISMATCH;
        mislabelled = static_cast<int>(count);
      }
      if (fault) return;
      for (const std::int32_t label : source.labels) *next++ = label;
    }
  }

  // The operand at fault, counted as the library does, from the destination.
  int mislabelled = -1;
  std::int32_t labels[TRIOT_MAX_OPERANDS * TRIOT_MAX_RANK] = {};
};

// The error for a list that has not an entry for each axis of an operand.
template <class... Arguments>
outcome wrong_length(int operand, const Arguments &...arguments) {
  if (const triot_status earlier = detail::first_error(arguments...)) return earlier;
  return triot_error{TRIOT_ERROR_RANK_MISMATCH, operand, -1};
}

template <class Function, class T>
result<value_of<T>> extreme(Function function, const view<T> &src, const options &how) {
  require_real<T>();
  value_of<T> value = 0;
  return detail::deliver(detail::call(function, how, &value, src), value);
}

template <class Function, class T>
result<indices> extreme_index(Function function, const view<T> &src, const options &how) {
  require_real<T>();
  indices tuple = indices::zeros(src.rank());
  return detail::deliver(detail::call(function, how, tuple.data(), src), tuple);
}

template <class T, class Float, class Integer, class... Views>
result<sum_of<T>> total(Float of_floats, Integer of_integers, const options &how,
                        const Views &...views) {
  require_real<T>();
  std::conditional_t<is_float<T>, double, std::int64_t> value = 0;
  outcome end;
  if constexpr (is_float<T>) end = detail::call(of_floats, how, &value, views...);
  else end = detail::call(of_integers, how, &value, views...);
  return detail::deliver(end, static_cast<sum_of<T>>(value));
}

}  // namespace detail

template <class D, class T>
result<void> embed(const view<D> &dst, const view<T> &src, const indices &start,
                   detail::value_of<D> padding = {}, const options &how = {}) {
  detail::require_moves<D, T>();
  if (start.size() != dst.rank()) return detail::deliver(detail::wrong_length(0, dst, src));
  return detail::run(triot_embed, how, dst, src, start, &padding);
}

// Reductions to one value. A sum of integers is an exact int64_t. Brackets keep the macros of
// windows.h from `min` and `max`.

template <class T>
result<detail::sum_of<T>> sum(const view<T> &src, const options &how = {}) {
  return detail::total<T>(triot_sum, triot_integer_sum, how, src);
}

template <class A, class B>
result<detail::sum_of<A>> dot(const view<A> &a, const view<B> &b, const options &how = {}) {
  detail::require_alike<A, B>();
  return detail::total<A>(triot_dot, triot_integer_dot, how, a, b);
}

template <class T>
result<detail::value_of<T>>(min)(const view<T> &src, const options &how = {}) {
  return detail::extreme(triot_min, src, how);
}

template <class T>
result<detail::value_of<T>>(max)(const view<T> &src, const options &how = {}) {
  return detail::extreme(triot_max, src, how);
}

template <class T>
result<indices> argmin(const view<T> &src, const options &how = {}) {
  return detail::extreme_index(triot_argmin, src, how);
}

template <class T>
result<indices> argmax(const view<T> &src, const options &how = {}) {
  return detail::extreme_index(triot_argmax, src, how);
}

// There is no box if no element is above the threshold.
template <class T>
result<std::optional<box>> bounding_box(const view<T> &src, double threshold = 0,
                                        const options &how = {}) {
  detail::require_real<T>();
  bool found = false;
  box bounds{indices::zeros(src.rank()), shape::zeros(src.rank())};
  const detail::outcome end = detail::call(triot_bounding_box, how, &found, bounds.start.data(),
                                           bounds.shape.data(), src, threshold);
  return detail::deliver(end, found ? std::optional<box>(bounds) : std::nullopt);
}

template <class W, class... T>
result<axis_list<double>> expected_index(const options &how, const view<W> &weights,
                                         const view<T> &...more) {
  detail::require_real<W>();
  detail::require_alike<W, T...>();
  auto mean = axis_list<double>::zeros(weights.rank());
  const detail::operands<W, T...> all(weights, more...);
  return detail::deliver(detail::call(triot_expected_index, how, mean.data(), all.count, all), mean);
}

template <class... T>
result<axis_list<double>> expected_index(const view<T> &...weights) {
  return triot::expected_index(options(), weights...);
}

// Reductions over `axes`, which `dst` lacks, or has with length 1.

template <class D, class T>
result<void> reduce(const view<D> &dst, const view<T> &src, const indices &axes,
                    reduction by = reduction::sum, const options &how = {}) {
  detail::require_reducible<D, T>();
  return detail::run(triot_reduce_axes, how, dst, src, axes.size(), axes, by);
}

template <class D, class T>
result<void> reduce_norm(const view<D> &dst, const view<T> &src, const indices &axes, double p,
                         const options &how = {}) {
  detail::require_arithmetic<D, T>();
  return detail::run(triot_reduce_norm_axes, how, dst, src, axes.size(), axes, p);
}

// Reductions over the axes on which `dst` or `sums` has length 1.

template <class D, class T>
result<void> reduce(const view<D> &dst, const view<T> &src, reduction by = reduction::sum,
                    const options &how = {}) {
  detail::require_reducible<D, T>();
  return detail::run(triot_reduce, how, dst, src, by);
}

template <class D, class T>
result<void> reduce_norm(const view<D> &dst, const view<T> &src, double p, const options &how = {}) {
  detail::require_arithmetic<D, T>();
  return detail::run(triot_reduce_norm, how, dst, src, p);
}

template <class D, class T>
result<void> normalize(const view<D> &dst, const view<D> &sums, const view<T> &src,
                       const options &how = {}) {
  detail::require_arithmetic<D, T>();
  return detail::run(triot_normalize, how, dst, sums, src);
}

inline result<shape> reduce_shape(const shape &whole, const indices &axes) {
  shape out = whole;
  return detail::deliver(
      triot_reduce_shape(out.data(), whole.size(), whole.data(), axes.size(), axes.data()), out);
}

// With `values`, or without.
#define TRIOT_REDUCE_ARG_(name) \
  template <class Index, class D, class T> \
  result<void> name(const view<Index> &found, const view<D> &values, const view<T> &src, \
                    const indices &axes, const options &how = {}) { \
    detail::require_writable<Index, D>(); \
    detail::require_real<Index, T>(); \
    detail::require_alike<D, T>(); \
    return detail::run(triot_##name, how, found, values, src, axes.size(), axes); \
  } \
  template <class Index, class T> \
  result<void> name(const view<Index> &found, const view<T> &src, const indices &axes, \
                    const options &how = {}) { \
    detail::require_writable<Index>(); \
    detail::require_real<Index, T>(); \
    return detail::run(triot_##name, how, found, nullptr, src, axes.size(), axes); \
  }

TRIOT_REDUCE_ARG_(reduce_argmin)
TRIOT_REDUCE_ARG_(reduce_argmax)

#undef TRIOT_REDUCE_ARG_

// Contraction.

// `einsum(c, "ab,bc->ac", {a, b})`. The sources may also be a container of views.
template <class D>
result<void> einsum(const view<D> &dst, const char *letters,
                    const detail::sources<detail::value_of<D>> &sources,
                    semiring ring = semiring::sum_product, const options &how = {}) {
  detail::require_arithmetic<D>();
  const detail::clue text{&triot_evidence::text, letters};
  return detail::run(triot_einsum, how, dst, text, sources.count, sources, ring);
}

// `contract(c, {0, 2}, {{a, {0, 1}}, {b, {1, 2}}})`. The sources may also be a container of `labelled`.
template <class D>
result<void> contract(const view<D> &dst, const labels &dst_labels,
                      const detail::labelled_sources<detail::value_of<D>> &sources,
                      semiring ring = semiring::sum_product, const options &how = {}) {
  detail::require_arithmetic<D>();
  const int mislabelled = dst_labels.size() != dst.rank() ? 0 : sources.mislabelled;
  if (mislabelled >= 0) {
    detail::outcome end = detail::wrong_length(mislabelled, dst);
    detail::explain(end, dst, sources);
    return detail::deliver(end);
  }
  const detail::clue kept{&triot_evidence::dst_labels, dst_labels.data()};
  const detail::clue all{&triot_evidence::source_labels, &sources.labels[0]};
  return detail::run(triot_contract, how, dst, kept, sources.count, sources, all, ring);
}

// Shapes.

inline result<shape> convolve_shape(const shape &a, const shape &b,
                                    convolve_mode mode = convolve_mode::full) {
  shape out = a;
  if (a.size() != b.size()) return detail::deliver(TRIOT_ERROR_RANK_MISMATCH, out);
  return detail::deliver(
      triot_convolve_shape(out.data(), a.size(), a.data(), b.data(), detail::to_c(mode)), out);
}

// The largest shape that fits inside each view.
template <class First, class... T>
result<shape> common_shape(const view<First> &first, const view<T> &...views) {
  const detail::operands<First, T...> all(first, views...);
  shape out = first.shape();
  return detail::deliver(all.fault ? all.fault : triot_common_shape(out.data(), all.count, all.raw),
                         out);
}

}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
