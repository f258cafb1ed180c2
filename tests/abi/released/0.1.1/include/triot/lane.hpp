// A lane: the elements along one axis, as a range.

#ifndef TRIOT_LANE_HPP
#define TRIOT_LANE_HPP

#include <cstddef>
#include <iterator>
#include <type_traits>

namespace triot {

// A random-access range of evenly spaced elements, for range loops and the standard algorithms.
template <class T>
class lane {
 public:
  // It counts elements, as the stride may be 0 and an address past the end may not exist.
  class iterator {
   public:
    using iterator_category = std::random_access_iterator_tag;
    using value_type = std::remove_cv_t<T>;
    using difference_type = std::ptrdiff_t;
    using pointer = T *;
    using reference = T &;

    iterator() = default;
    iterator(T *first, difference_type stride, difference_type at)
        : first_(first), stride_(stride), at_(at) {}

    T &operator[](difference_type n) const { return first_[(at_ + n) * stride_]; }
    T &operator*() const { return (*this)[0]; }
    T *operator->() const { return first_ + at_ * stride_; }

    iterator &operator+=(difference_type n) { return at_ += n, *this; }
    iterator &operator-=(difference_type n) { return *this += -n; }
    iterator &operator++() { return *this += 1; }
    iterator &operator--() { return *this -= 1; }
    iterator operator++(int) { return ++*this - 1; }
    iterator operator--(int) { return --*this + 1; }

    friend iterator operator+(iterator a, difference_type n) { return a += n; }
    friend iterator operator+(difference_type n, iterator a) { return a += n; }
    friend iterator operator-(iterator a, difference_type n) { return a -= n; }
    friend difference_type operator-(iterator a, iterator b) { return a.at_ - b.at_; }
    friend bool operator==(iterator a, iterator b) { return a.at_ == b.at_; }
    friend bool operator!=(iterator a, iterator b) { return a.at_ != b.at_; }
    friend bool operator<(iterator a, iterator b) { return a.at_ < b.at_; }
    friend bool operator>(iterator a, iterator b) { return a.at_ > b.at_; }
    friend bool operator<=(iterator a, iterator b) { return a.at_ <= b.at_; }
    friend bool operator>=(iterator a, iterator b) { return a.at_ >= b.at_; }

   private:
    T *first_ = nullptr;
    difference_type stride_ = 0, at_ = 0;
  };

  using value_type = std::remove_cv_t<T>;

  lane(T *first, std::size_t size, std::ptrdiff_t stride)
      : first_(first), size_(size), stride_(stride) {}
  template <class U, std::enable_if_t<std::is_same_v<const U, T> && !std::is_const_v<U>, int> = 0>
  lane(const lane<U> &writable) : lane(&writable[0], writable.size(), writable.stride()) {}

  // In a lambda, it is never 0.
  std::size_t size() const { return size_; }
  // In elements.
  std::ptrdiff_t stride() const { return stride_; }
  iterator begin() const { return {first_, stride_, 0}; }
  iterator end() const { return {first_, stride_, static_cast<std::ptrdiff_t>(size_)}; }
  // Unchecked: even an assertion would keep a loop from being vectorised.
  T &operator[](std::size_t at) const { return first_[static_cast<std::ptrdiff_t>(at) * stride_]; }

 private:
  T *first_;
  std::size_t size_;
  std::ptrdiff_t stride_;
};

}  // namespace triot

#endif
