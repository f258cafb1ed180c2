// Typed views.

#ifndef TRIOT_VIEW_HPP
#define TRIOT_VIEW_HPP

#include <cassert>

#include "arrays.hpp"

namespace triot {
inline namespace TRIOT_MODE_ {

// An array of `T` in memory that you own, read-only if `T` is const. Like a span it is a plain
// value, and a const view can still be written through.
//
// Without exceptions, a view that cannot be made is empty and keeps the error. So does each view
// that is made from it, and any call that is given one returns that error.
template <class T>
class view {
  template <class A>
  using bare = std::remove_reference_t<A>;
  template <class U>
  static constexpr bool can_view = std::is_same_v<U, T> || std::is_same_v<const U, T>;
  template <class A>
  using if_array = std::enable_if_t<
      detail::is_array<bare<A>> && can_view<detail::element_of<A>>, int>;
  template <class A>
  using if_memory = std::enable_if_t<
      (std::is_pointer_v<bare<A>> || detail::is_buffer<bare<A>>) && can_view<detail::element_of<A>>,
      int>;

 public:
  using element_type = T;
  using value_type = std::remove_cv_t<T>;

  // One axis of length 0.
  view() { clear(); }

  // Row-major, over a pointer or a contiguous container. A container must be large enough.
  template <class Memory, if_memory<Memory> = 0>
  view(Memory &&memory, const triot::shape &lengths) {
    const triot_status status = triot_view_init(&raw_, address(detail::first_of(memory)), dtype,
                                                lengths.size(), lengths.data());
    settle(status ? status : check_bounds(memory));
  }

  // The same with any strides, in elements. The memory starts with the element whose indices are 0.
  template <class Memory, if_memory<Memory> = 0>
  view(Memory &&memory, const triot::shape &lengths, const triot::strides &steps) {
    const triot_status status = init(detail::first_of(memory), lengths, steps);
    settle(status ? status : check_bounds(memory));
  }

  // All of a contiguous container, a C array of any rank, an mdspan, or an Eigen matrix, map or block.
  template <class Array, if_array<Array> = 0>
  view(Array &&array) {
    triot::shape lengths;
    triot::strides steps;
    detail::describe(array, lengths, steps);
    settle(init(detail::first_of(array), lengths, steps));
  }

  template <class U, std::enable_if_t<std::is_same_v<const U, T> && !std::is_const_v<U>, int> = 0>
  view(const view<U> &writable) : raw_(writable.raw_), status_(writable.status_) {
    raw_.flags = flags;
  }

  // From the C interface, and so from DLPack. The element type must agree.
  explicit view(const triot_view &raw) : raw_(raw) { settle(check_adopted()); }

  // For the C interface.
  const triot_view &c_view() const { return raw_; }
  // TRIOT_OK, or the error that the view keeps where there are no exceptions.
  triot_status status() const { return status_; }

  // The element whose indices are all 0.
  T *data() const { return static_cast<T *>(raw_.data); }
  std::size_t rank() const { return raw_.rank; }
  triot::shape shape() const { return triot::shape::copy_of(raw_.shape, rank()); }
  std::size_t extent(std::size_t axis) const { return assert(axis < rank()), raw_.shape[axis]; }
  // In elements.
  std::ptrdiff_t stride(std::size_t axis) const {
    return assert(axis < rank()), raw_.strides[axis] / element_size;
  }
  // The number of elements.
  std::size_t size() const {
    std::size_t product = 1;
    for (std::size_t axis = 0; axis < rank(); ++axis) product *= raw_.shape[axis];
    return product;
  }
  bool empty() const { return size() == 0; }

  // The element at one index for each axis. Only assertions check them.
  template <class... Int>
  T &operator()(Int... entries) const {
    static_assert((std::is_integral_v<Int> && ...), "indices are integers; use get for a tuple");
    assert(sizeof...(Int) == rank());
    [[maybe_unused]] std::size_t axis = 0;
    std::ptrdiff_t bytes = 0;
    ((bytes += offset(axis++, static_cast<std::size_t>(entries))), ...);
    return *static_cast<T *>(static_cast<void *>(static_cast<char *>(raw_.data) + bytes));
  }

  // The element at a tuple, or null if there is none.
  T *get(const indices &tuple) const {
    void *element = nullptr;
    if (tuple.size() == rank()) triot_view_get(&element, &raw_, tuple.data());
    return static_cast<T *>(element);
  }

  // Other views of the same elements, as from triot_view_window and the like.

  [[nodiscard]] view window(const indices &start, const triot::shape &lengths) const {
    if (start.size() != rank() || lengths.size() != rank()) return refuse(TRIOT_ERROR_RANK_MISMATCH);
    return derive(triot_view_window, start.data(), lengths.data());
  }
  [[nodiscard]] view slice(std::size_t axis, std::size_t start, std::size_t length,
                           std::ptrdiff_t step = 1) const {
    return derive(triot_view_slice, axis, start, length, step);
  }
  [[nodiscard]] view select(std::size_t axis, std::size_t at) const {
    return derive(triot_view_select, axis, at);
  }
  [[nodiscard]] std::pair<view, view> split_at(std::size_t axis, std::size_t at) const {
    triot_view spare;
    return {derive([&](auto *out, auto *in) { return triot_view_split_at(out, &spare, in, axis, at); }),
            derive([&](auto *out, auto *in) { return triot_view_split_at(&spare, out, in, axis, at); })};
  }
  [[nodiscard]] view permute(const indices &axes) const {
    if (axes.size() != rank()) return refuse(TRIOT_ERROR_RANK_MISMATCH);
    return derive(triot_view_permute, axes.data());
  }
  [[nodiscard]] view transpose() const { return derive(triot_view_transpose); }
  [[nodiscard]] view flip(std::size_t axis) const { return derive(triot_view_flip, axis); }
  [[nodiscard]] view<const T> broadcast(const triot::shape &lengths) const {
    return derive(detail::naming_shapes(triot_view_broadcast), lengths.size(), lengths.data());
  }
  [[nodiscard]] view insert_axis(std::size_t axis) const {
    return derive(triot_view_insert_axis, axis);
  }
  [[nodiscard]] view remove_axis(std::size_t axis) const {
    return derive(triot_view_remove_axis, axis);
  }
  [[nodiscard]] view squeeze() const { return derive(triot_view_squeeze); }
  [[nodiscard]] view reshape(const triot::shape &lengths) const {
    return derive(detail::naming_shapes(triot_view_reshape), lengths.size(), lengths.data());
  }

 private:
  template <class>
  friend class view;

  static constexpr triot_dtype dtype = detail::dtype_of<value_type>();
  static constexpr std::uint32_t flags = std::is_const_v<T> ? TRIOT_READ_ONLY : 0;
  static constexpr auto element_size = static_cast<std::ptrdiff_t>(sizeof(T));

  static void *address(T *first) { return const_cast<value_type *>(first); }

  std::ptrdiff_t offset(std::size_t axis, std::size_t at) const {
    assert(at < raw_.shape[axis]);
    return static_cast<std::ptrdiff_t>(at) * raw_.strides[axis];
  }

  void clear() {
    raw_.data = nullptr;
    raw_.dtype = dtype;
    raw_.flags = flags;
    raw_.rank = 1;
    raw_.shape[0] = 0;
    raw_.strides[0] = element_size;
  }

  triot_status init(T *first, const triot::shape &lengths, triot::strides steps) {
    if (steps.size() != lengths.size()) return TRIOT_ERROR_RANK_MISMATCH;
    for (std::ptrdiff_t &step : steps) {
      if (step > PTRDIFF_MAX / element_size || step < PTRDIFF_MIN / element_size)
        return TRIOT_ERROR_SIZE_OVERFLOW;
      step *= element_size;
    }
    return triot_view_init_strided(&raw_, address(first), dtype, lengths.size(), lengths.data(),
                                   steps.data());
  }

  template <class Memory>
  triot_status check_bounds([[maybe_unused]] Memory &memory) const {
    if constexpr (std::is_pointer_v<Memory>) {
      return TRIOT_OK;
    } else {
      // The library would blame the null pointer of an empty container.
      const std::size_t bytes = detail::bytes_of(memory);
      return empty() ? TRIOT_OK : detail::check_inside(raw_, bytes);
    }
  }

  triot_status check_adopted() const {
    std::size_t count = 0;
    if (const triot_status status = triot_view_len(&count, &raw_)) return status;
    if (raw_.dtype != dtype) return TRIOT_ERROR_DTYPE_MISMATCH;
    if (raw_.flags & ~flags) return TRIOT_ERROR_READ_ONLY;
    // C lets opaque elements lie anywhere, and a stride be any number of bytes.
    bool aligned = reinterpret_cast<std::uintptr_t>(raw_.data) % alignof(T) == 0;
    for (std::size_t axis = 0; axis < rank(); ++axis)
      aligned &= raw_.shape[axis] == 1 || raw_.strides[axis] % element_size == 0;
    return aligned || count == 0 ? TRIOT_OK : TRIOT_ERROR_MISALIGNED;
  }

  // Ends the making of every view.
  void settle(triot_status status) {
    if constexpr (TRIOT_THROWS_) static_cast<void>(detail::deliver(status));
    if (status) clear();
    raw_.flags = flags;
    status_ = status;
  }

  template <class Function, class... Arguments>
  view derive(Function function, Arguments... arguments) const {
    view derived;
    derived.settle(status_ ? status_ : function(&derived.raw_, &raw_, arguments...));
    return derived;
  }

  view refuse(triot_status status) const {
    return derive([status](triot_view *, const triot_view *) { return status; });
  }

  triot_view raw_;
  triot_status status_ = TRIOT_OK;
};

template <class Array>
view(Array &&) -> view<detail::element_of<Array>>;
template <class Memory>
view(Memory &&, const shape &) -> view<detail::element_of<Memory>>;
template <class Memory>
view(Memory &&, const shape &, const strides &) -> view<detail::element_of<Memory>>;

}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
