// Makes a triot_kernel of a lambda. The loops are those of the C macros, which define static
// functions, and so can stand in a class template.

#ifndef TRIOT_KERNELS_HPP
#define TRIOT_KERNELS_HPP

#include <atomic>
#include <tuple>

#include "call.hpp"

namespace triot {

// A lambda returns nothing, or one of these. A verb returns `stop` if a lambda did.
enum class flow { proceed, stop };

inline namespace TRIOT_MODE_ {
namespace detail {

template <class F, class... Arguments>
constexpr bool returns_flow() {
  using returned = decltype(std::declval<F &>()(std::declval<Arguments>()...));
  static_assert(std::is_void_v<returned> || std::is_same_v<returned, flow>,
                "a lambda returns nothing, or a triot::flow");
  return std::is_same_v<returned, flow>;
}

template <class F, class... Arguments>
TRIOT_INLINE_ int stops(F &lambda, Arguments &&...arguments) {
  if constexpr (returns_flow<F, Arguments...>()) {
    return lambda(static_cast<Arguments &&>(arguments)...) == flow::stop;
  } else {
    lambda(static_cast<Arguments &&>(arguments)...);
    return 0;
  }
}

// Whether a loop does better to work on a copy of a value.
template <class T>
inline constexpr bool fits_registers = std::is_trivially_copy_constructible_v<T> &&
                                       std::is_trivially_copy_assignable_v<T> && sizeof(T) <= 128;

// Each has a kernel `run`, whose context is an `F`. That of a fold is copied to registers and back.
template <std::size_t count, class F, class... T>
struct plain_kernel {
  static_assert(count > 0, "only a traversal that enumerates can do without views");
};
template <std::size_t count, class F, class... T>
struct fold_kernel : plain_kernel<count, F, T...> {};
template <std::size_t count, class F, class... T>
struct enumerating_kernel {
  TRIOT_ENUMERATE_KERNEL_0(run, return stops(*static_cast<F *>(context), triot::index(index, rank));)
};

#define TRIOT_TYPE_(k) using T##k = std::tuple_element_t<k, std::tuple<T...>>;
#define TRIOT_KERNELS_(n, operands, ...) \
  template <class F, class... T> \
  struct plain_kernel<n, F, T...> { \
    TRIOT_EACH_(n, TRIOT_TYPE_) \
    TRIOT_KERNEL_(run, n, operands, return stops(*static_cast<F *>(context), __VA_ARGS__);) \
  }; \
  template <class F, class... T> \
  struct fold_kernel<n, F, T...> { \
    TRIOT_EACH_(n, TRIOT_TYPE_) \
    TRIOT_FOLD_(run, F, step, n, operands, return stops(*step, __VA_ARGS__);) \
  }; \
  template <class F, class... T> \
  struct enumerating_kernel<n, F, T...> { \
    TRIOT_EACH_(n, TRIOT_TYPE_) \
    TRIOT_ENUMERATE_(run, n, operands, \
                     return stops(*static_cast<F *>(context), triot::index(index, rank), __VA_ARGS__);) \
  };

TRIOT_KERNELS_(1, (T0, a), *a)
TRIOT_KERNELS_(2, (T0, a, T1, b), *a, *b)
TRIOT_KERNELS_(3, (T0, a, T1, b, T2, c), *a, *b, *c)
TRIOT_KERNELS_(4, (T0, a, T1, b, T2, c, T3, d), *a, *b, *c, *d)
TRIOT_KERNELS_(5, (T0, a, T1, b, T2, c, T3, d, T4, e), *a, *b, *c, *d, *e)
TRIOT_KERNELS_(6, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f), *a, *b, *c, *d, *e, *f)
TRIOT_KERNELS_(7, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g), *a, *b, *c, *d, *e, *f, *g)
TRIOT_KERNELS_(8, (T0, a, T1, b, T2, c, T3, d, T4, e, T5, f, T6, g, T7, h),
               *a, *b, *c, *d, *e, *f, *g, *h)

#undef TRIOT_KERNELS_
#undef TRIOT_TYPE_

// Keeps the first exception of a traversal, from any thread, until the library has returned.
class catcher {
 public:
#if TRIOT_THROWS_
  template <class Work>
  int guard(Work work) noexcept {
    try {
      return work();
    } catch (...) {
      if (!taken_.exchange(true)) caught_ = std::current_exception();
      return 1;
    }
  }
  void rethrow() const {
    if (caught_) std::rethrow_exception(caught_);
  }

 private:
  std::atomic<bool> taken_{false};
  std::exception_ptr caught_;
#else
  template <class Work>
  int guard(Work work) {
    return work();
  }
  void rethrow() const {}
#endif
};

// Has one kernel call another, which trusts only a batch that is addressed to it.
inline int hand_over(const triot_block *block, triot_kernel from, triot_kernel to, void *context) {
  if (triot_batch_ *batch = triot_batch_of_(block, from))
    batch->block.callee_ = ~reinterpret_cast<std::size_t>(to);
  return to(block, context);
}

// The context of `guarded`.
struct relay {
  void *context;
  catcher *exceptions;
};

// The kernel that the library calls, so that nothing unwinds through it.
template <triot_kernel inner>
int guarded(const triot_block *block, void *context) {
  const relay &to = *static_cast<relay *>(context);
  return to.exceptions->guard([&] { return hand_over(block, guarded<inner>, inner, to.context); });
}

// A mutable lambda changes itself, so threads cannot share it.
template <class F, class... Arguments>
options options_for(const options &how) {
  return std::is_invocable_v<const F &, Arguments...> ? how : how.threads(1);
}

// Calls a function whose first parameters are a kernel and its context.
template <class Function, class Kernel, class... Arguments>
result<flow> traverse(Function function, const options &how, Kernel kernel, void *lambda,
                      const Arguments &...arguments) {
  catcher exceptions;
  relay context{lambda, &exceptions};
  const outcome end = detail::call(function, how, kernel, &context, arguments...);
  exceptions.rethrow();
  return detail::deliver(end, end.details.status == TRIOT_STOPPED ? flow::stop : flow::proceed);
}

}  // namespace detail
}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
