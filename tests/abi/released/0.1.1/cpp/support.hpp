// Additions to the harness of the C suite.

#ifndef SUPPORT_HPP
#define SUPPORT_HPP

#include <string>
#include <vector>

#include "../c/check.h"
#include "triot.hpp"

using triot::flow;
using triot::view;

// 0, 1, 2 and so on.
template <class T>
std::vector<T> counting(std::size_t size) {
  std::vector<T> numbers(size);
  for (std::size_t i = 0; i < size; ++i) numbers[i] = static_cast<T>(i);
  return numbers;
}

// Whether a view has this shape, and these elements in row-major order. It uses no traversal.
template <class T>
bool holds(const view<T> &x, const triot::shape &shape, std::initializer_list<double> elements) {
  if (x.shape() != shape || x.size() != elements.size()) return false;
  triot::indices at = triot::indices::zeros(x.rank());
  for (const double wanted : elements) {
    if (static_cast<double>(*x.get(at)) != wanted) return false;
    for (std::size_t axis = x.rank(); axis-- > 0 && ++at[axis] == shape[axis];) at[axis] = 0;
  }
  return true;
}

inline bool says(const triot::error &error, const char *words) {
  return std::string(error.what()).find(words) != std::string::npos;
}

// Braces would split the argument of CHECK.
#define EXPECT(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

#if TRIOT_THROWS_
template <class Action>
triot::error error_of(Action action) {
  try {
    action();
  } catch (const triot::error &error) {
    return error;
  }
  return triot::error(TRIOT_OK);
}

#define ERROR_OF(...) error_of([&] { static_cast<void>(__VA_ARGS__); })
#define THROWS(wanted, ...) \
  check_status(ERROR_OF(__VA_ARGS__).status(), TRIOT_ERROR_##wanted, #__VA_ARGS__, __FILE__, __LINE__)
#endif

#endif
