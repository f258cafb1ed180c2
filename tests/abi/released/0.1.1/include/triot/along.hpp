// Lambdas along axes: on whole lanes, and in reductions of your own.

#ifndef TRIOT_ALONG_HPP
#define TRIOT_ALONG_HPP

#include "kernels.hpp"
#include "lane.hpp"

// A lambda must be inlined to profit from a stride that is known.
#if TRIOT_SPECIALISE_ && (defined(__GNUC__) || defined(__clang__))
#define TRIOT_FLATTEN_ __attribute__((flatten, noinline))
#else
#define TRIOT_FLATTEN_
#endif

namespace triot {
inline namespace TRIOT_MODE_ {
namespace detail {

// Hands a lambda each row of a block and of its batch, as a lane of each operand.
template <class Numbers, class... T>
struct rows_of;

template <std::size_t... k, class... T>
struct rows_of<std::index_sequence<k...>, T...> {
  template <bool dense, class F>
  TRIOT_FLATTEN_ static int walk(const triot_block *block, const triot_batch_ *batch,
                                 const std::size_t *lengths, F &lambda) {
    // Copies, which no store of the lambda's can change.
    char *const first[] = {static_cast<char *>(block->data[k])...};
    const std::size_t size[] = {lengths[k]...};
    const std::ptrdiff_t step[] = {
        (dense ? 1 : block->stride[k] / static_cast<std::ptrdiff_t>(sizeof(T)))...};
    const std::ptrdiff_t row_step[] = {block->row_stride[k]...};
    const auto rows = static_cast<std::ptrdiff_t>(block->rows);
    std::ptrdiff_t plane[sizeof...(T)] = {};
    for (std::size_t done = 0;; ++done) {
      for (std::ptrdiff_t row = 0; row < rows; ++row) {
        const std::tuple<lane<T>...> along{
            {static_cast<T *>(static_cast<void *>(first[k] + (plane[k] + row * row_step[k]))),
             size[k], step[k]}...};
        // Not through `stops`: clang flattens only the calls that stand here.
        if constexpr (returns_flow<F, const lane<T> &...>()) {
          if (lambda(std::get<k>(along)...) == flow::stop) return 1;
        } else {
          lambda(std::get<k>(along)...);
        }
      }
      if (!batch || done + 1 == batch->planes) return 0;
      ((plane[k] += batch->steps[done * batch->steps_pitch + k]), ...);
    }
  }

  template <class F>
  static int visit(const triot_block *block, triot_kernel kernel, const std::size_t *lengths,
                   F &lambda) {
    triot_batch_ *const batch = triot_batch_of_(block, kernel);
    if (batch) batch->reply = 1;
    if constexpr (TRIOT_SPECIALISE_)
      if (((lengths[k] == 1 || block->stride[k] == static_cast<std::ptrdiff_t>(sizeof(T))) && ...))
        return walk<true>(block, batch, lengths, lambda);
    return walk<false>(block, batch, lengths, lambda);
  }
};

template <class F, class... T>
struct lane_kernel {
  static int run(const triot_block *block, void *context) {
    const lane_kernel &self = *static_cast<lane_kernel *>(context);
    return rows_of<std::index_sequence_for<T...>, T...>::visit(block, run, self.lengths, self.lambda);
  }

  F &lambda;
  std::size_t lengths[sizeof...(T)];
};

// An operand of a row that falls into one element of each destination. That stays in a register.
template <class T>
struct term {
  explicit term(lane<T> row) : home(row[0]), sum(home) {}
  term(const term &) = delete;
  ~term() { home = sum; }
  T &at(std::size_t) { return sum; }

  T &home, sum;
};

template <class T>
struct term<const T> {
  explicit term(lane<const T> row) : elements(row.begin()) {}
  const T &at(std::size_t i) { return elements[static_cast<std::ptrdiff_t>(i)]; }

  typename lane<const T>::iterator elements;
};

template <class F, class... T>
struct accumulating_kernel {
  TRIOT_INLINE_ flow add_row(F &lambda, std::size_t length, term<T> &&...terms) {
    // GCC at -O2 vectorises only a loop that leaves no rest.
    const std::size_t bulk = length & ~std::size_t{15};
    for (std::size_t i = 0; i < bulk; ++i)
      if (detail::stops(lambda, terms.at(i)...)) return flow::stop;
    for (std::size_t i = bulk; i < length; ++i)
      if (detail::stops(lambda, terms.at(i)...)) return flow::stop;
    return flow::proceed;
  }

  static int run(const triot_block *block, void *context) {
    if constexpr (((std::is_const_v<T> || fits_registers<T>) && ...)) {
      std::size_t k = 0, lengths[] = {(std::is_const_v<T> ? block->len : 1)...};
      bool into_one = true;
      ((into_one &= std::is_const_v<T> || block->stride[k] == 0, ++k), ...);
      auto row = [&lambda = *static_cast<F *>(context), length = block->len](lane<T>... lanes) {
        return add_row(lambda, length, term<T>(lanes)...);
      };
      if (into_one) return rows_of<std::index_sequence_for<T...>, T...>::visit(block, run, lengths, row);
    }
    return hand_over(block, run, plain_kernel<sizeof...(T), F, T...>::run, context);
  }
};

// The element type of operand `k`, as a lambda sees it.
template <std::size_t written, std::size_t k, class T>
using seen = std::conditional_t<(k < written), T, const T>;

template <std::size_t written, std::size_t... k, class F, class... T>
result<flow> run_lanes(std::index_sequence<k...>, const options &how, F &lambda, std::size_t axis,
                       const view<T> &...views) {
  static_assert(sizeof...(T) > 0 && written <= sizeof...(T), "there are too few views");
  require_writable<std::conditional_t<(k < written), T, int>...>();
  using kernel = lane_kernel<F, seen<written, k, T>...>;
  kernel context{lambda, {(axis < views.rank() ? views.extent(axis) : 0)...}};
  return detail::traverse(triot_lanes, options_for<F, const lane<seen<written, k, T>> &...>(how),
                          &guarded<kernel::run>, &context, axis, written, sizeof...(T),
                          detail::side_by_side(views...));
}

template <std::size_t written, std::size_t... k, class F, class... T>
result<flow> run_accumulate(std::index_sequence<k...>, const options &how, F &lambda,
                            const indices &axes, const view<T> &...views) {
  static_assert(written > 0 && written < sizeof...(T), "a reduction has a destination and a source");
  require_writable<std::conditional_t<(k < written), T, int>...>();
  return detail::traverse(triot_accumulate, options_for<F, seen<written, k, T> &...>(how),
                          &guarded<accumulating_kernel<F, seen<written, k, T>...>::run>, &lambda,
                          axes.size(), axes, written, sizeof...(T), detail::side_by_side(views...));
}

}  // namespace detail

// Calls `lambda(lane<T>...)` with each whole lane along `axis`. It writes the first `written` views,
// and the lanes of the others are of const elements. The views have one shape, except that any may
// have length 1 on `axis`. Its lanes then have one element.
template <std::size_t written = 1, class F, class... T>
result<flow> lanes(const options &how, F lambda, std::size_t axis, const view<T> &...views) {
  return detail::run_lanes<written>(std::index_sequence_for<T...>(), how, lambda, axis, views...);
}

template <std::size_t written = 1, class F, class... T>
result<flow> lanes(F lambda, std::size_t axis, const view<T> &...views) {
  return triot::lanes<written>(options(), std::move(lambda), axis, views...);
}

// Calls `lambda(D &..., const T &...)` at each position of the sources, with the element that it
// falls into of each destination. Those are the first `written` views: you have initialised them,
// and they lack `axes`, or have them with length 1.
template <std::size_t written = 1, class F, class... T>
result<flow> accumulate(const options &how, F lambda, const indices &axes, const view<T> &...views) {
  return detail::run_accumulate<written>(std::index_sequence_for<T...>(), how, lambda, axes, views...);
}

template <std::size_t written = 1, class F, class... T>
result<flow> accumulate(F lambda, const indices &axes, const view<T> &...views) {
  return triot::accumulate<written>(options(), std::move(lambda), axes, views...);
}

}  // namespace TRIOT_MODE_
}  // namespace triot

#undef TRIOT_FLATTEN_

#endif
