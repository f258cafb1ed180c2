// Shapes, index tuples and other lists with an entry for each axis.

#ifndef TRIOT_LISTS_HPP
#define TRIOT_LISTS_HPP

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "../triot.h"

namespace triot {

// A short list of numbers that allocates nothing. Write it in braces, with integers of any types,
// or convert it from one integer or any container of them.
template <class T>
class axis_list {
  template <class Range>
  using entry_of = std::decay_t<decltype(*std::declval<const Range &>().begin())>;
  template <class... Int>
  using if_integers = std::enable_if_t<(std::is_integral_v<Int> && ...), int>;

 public:
  using value_type = T;

  axis_list() { entries_[0] = T(); }
  template <class... Int, if_integers<Int...> = 0>
  axis_list(Int... entries) {
    (push_back(static_cast<T>(entries)), ...);
  }
  template <class Range, if_integers<entry_of<Range>> = 0>
  axis_list(const Range &range) : axis_list() {
    for (const auto entry : range) push_back(static_cast<T>(entry));
  }
  template <class Int, std::size_t n, if_integers<Int> = 0>
  axis_list(const Int (&array)[n]) : axis_list(copy_of(array, n)) {}
  axis_list(const axis_list &other) : axis_list() { *this = other; }

  axis_list &operator=(const axis_list &other) {
    size_ = other.size_;
    for (std::size_t k = 0; k < size_; ++k) entries_[k] = other.entries_[k];
    return *this;
  }

  template <class Int>
  static axis_list copy_of(const Int *entries, std::size_t size) {
    axis_list list;
    for (std::size_t k = 0; k < size; ++k) list.push_back(static_cast<T>(entries[k]));
    return list;
  }

  static axis_list zeros(std::size_t size) {
    axis_list list;
    for (std::size_t k = 0; k < size; ++k) list.push_back(T());
    return list;
  }

  void push_back(T entry) {
    if (size_ < capacity) entries_[size_++] = entry;
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T *data() { return entries_; }
  const T *data() const { return entries_; }
  T *begin() { return entries_; }
  const T *begin() const { return entries_; }
  T *end() { return entries_ + size_; }
  const T *end() const { return entries_ + size_; }
  T &operator[](std::size_t axis) { return entries_[axis]; }
  const T &operator[](std::size_t axis) const { return entries_[axis]; }

  friend bool operator==(const axis_list &a, const axis_list &b) {
    bool equal = a.size_ == b.size_;
    for (std::size_t k = 0; equal && k < a.size_; ++k) equal = a[k] == b[k];
    return equal;
  }
  friend bool operator!=(const axis_list &a, const axis_list &b) { return !(a == b); }

 private:
  // One more than any call accepts, so that a list which was cut short is still refused.
  static constexpr std::size_t capacity = TRIOT_MAX_RANK + 1;

  std::size_t size_ = 0;
  T entries_[capacity];
};

using shape = axis_list<std::size_t>;
// An index tuple, or the numbers of some axes.
using indices = axis_list<std::size_t>;
// In elements, not bytes.
using strides = axis_list<std::ptrdiff_t>;
using labels = axis_list<std::int32_t>;

// The tuple that an enumerating lambda is at. It lasts for that call: convert it to `indices` to
// keep it.
class index {
 public:
  using value_type = std::size_t;

  index(const std::size_t *entries, std::size_t size) : entries_(entries), size_(size) {}

  std::size_t size() const { return size_; }
  const std::size_t *data() const { return entries_; }
  const std::size_t *begin() const { return entries_; }
  const std::size_t *end() const { return entries_ + size_; }
  std::size_t operator[](std::size_t axis) const { return entries_[axis]; }

 private:
  const std::size_t *entries_;
  std::size_t size_;
};

}  // namespace triot

#endif
