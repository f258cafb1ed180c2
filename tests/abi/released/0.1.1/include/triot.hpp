// triot for C++17: typed views, and traversals that inline a lambda. It adds nothing to link.
//
//   triot::view<double> x(xs.data(), {2, 2});
//   triot::view<const float> y(ys.data(), {2, 3});
//   triot::apply([gain](double &a, float b) { a += gain * b; }, x.shape(), x, y);
//
// Each function does what its namesake in triot.h does, and the rules there hold. An error is thrown
// as a triot::error or, without exceptions, returned in a triot::result.
//
// Include this file, not its parts. The namespace `detail` and names that end in an underscore are
// private. Licence: MIT OR Apache-2.0.

#ifndef TRIOT_HPP
#define TRIOT_HPP

#if __cplusplus < 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG >= 201703L)
#error "triot.hpp needs C++17. triot.h works with C++11."
#endif

#include "triot/along.hpp"
#include "triot/folds.hpp"
#include "triot/operations.hpp"
#include "triot/verbs.hpp"

#endif
