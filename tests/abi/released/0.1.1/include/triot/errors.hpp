// Errors: thrown, or returned where there are no exceptions.

#ifndef TRIOT_ERRORS_HPP
#define TRIOT_ERRORS_HPP

#include <cstdlib>
#include <exception>
#include <type_traits>
#include <utility>

#include "../triot.h"

// Each mode has a namespace of its own, so that one program can have files of both.
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define TRIOT_THROWS_ 1
#define TRIOT_MODE_ throwing
#else
#define TRIOT_THROWS_ 0
#define TRIOT_MODE_ returning
#endif

namespace triot {
inline namespace TRIOT_MODE_ {
namespace detail {

// How a call of the C interface ended.
struct outcome {
  outcome(triot_status status = TRIOT_OK) : outcome(triot_error{status, -1, -1}) {}
  outcome(const triot_error &cause) : details(cause) {
    message[0] = '\0';
    if (failed()) triot_error_message(message, sizeof message, &details);
  }
  bool failed() const { return details.status < 0; }

  triot_error details;
  char message[256];
};

}  // namespace detail

// Why a call was refused. It has written nothing.
class error : public std::exception {
 public:
  explicit error(const detail::outcome &outcome) noexcept : end_(outcome) {}

  // One of the TRIOT_ERROR_ constants.
  triot_status status() const noexcept { return end_.details.status; }
  // The view at fault, counting the call's views from 0, or -1.
  int operand() const noexcept { return end_.details.operand; }
  // The axis at fault, or -1.
  int axis() const noexcept { return end_.details.axis; }
  const char *what() const noexcept override { return end_.message; }

 private:
  detail::outcome end_;
};

#if TRIOT_THROWS_

// What a call that can fail returns: with exceptions, just its value.
template <class T>
using result = T;

namespace detail {

[[noreturn]] inline void raise(const outcome &failure) { throw error(failure); }

inline void deliver(const outcome &end) {
  if (end.failed()) raise(end);
}

template <class T>
std::decay_t<T> deliver(const outcome &end, T &&value) {
  deliver(end);
  return std::forward<T>(value);
}

}  // namespace detail

#else

// What a call that can fail returns: a value or an error, used like std::expected.
template <class T>
class result;

template <>
class [[nodiscard]] result<void> {
 public:
  explicit result(const detail::outcome &end) : end_(end) {}

  bool has_value() const { return !end_.failed(); }
  explicit operator bool() const { return has_value(); }
  triot::error error() const { return triot::error(end_); }
  // Aborts if there is an error.
  void value() const {
    if (end_.failed()) std::abort();
  }

 private:
  detail::outcome end_;
};

template <class T>
class [[nodiscard]] result : public result<void> {
 public:
  result(const detail::outcome &end, T value) : result<void>(end), value_(std::move(value)) {}

  // These abort if there is an error.
  const T &value() const & { return result<void>::value(), value_; }
  T value() && { return result<void>::value(), std::move(value_); }
  const T &operator*() const & { return value(); }
  T operator*() && { return std::move(*this).value(); }
  const T *operator->() const { return &value(); }

 private:
  T value_;
};

namespace detail {

inline result<void> deliver(const outcome &end) { return result<void>(end); }

template <class T>
result<std::decay_t<T>> deliver(const outcome &end, T &&value) {
  return {end, std::forward<T>(value)};
}

}  // namespace detail

#endif

}  // namespace TRIOT_MODE_
}  // namespace triot

#endif
