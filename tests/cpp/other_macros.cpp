// triot's headers compile, and work, after the macros of common headers.

#include <complex.h>
#include <sys/param.h>
#include <termios.h>
#include <unistd.h>

// Those headers of the standard library that come before the macros below in any program.
#include <array>
#include <atomic>
#include <cassert>
#include <exception>
#include <functional>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "../c/check.h"

// complex.h has it only in some modes.
#ifndef I
#define I _Complex_I
#endif
// windows.h
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define near
#define far
#define small char
#define interface struct
#define IN
#define OUT
#define ERROR 0
// X11
#define None 0L
#define Bool int
#define Status int
#define Success 0
#define Complex 0
#define Always 2
// Qt
#define signals public
#define slots
#define emit
#define foreach(item, list) for (item : list)
// Arduino
#define F(text) (text + 0)
#define abs(x) ((x) > 0 ? (x) : -(x))
#define round(x) (long)((x) + 0.5)
#define bit(n) (1UL << (n))
#define word(x) make_word(x)
// sys/sysmacros.h
#define major(device) gnu_dev_major(device)
#define minor(device) gnu_dev_minor(device)

#include "triot.hpp"

TRIOT_KERNEL_1(halve, double, x, *x /= 2;)
TRIOT_FOLD_KERNEL_1(add_up, double, sum, const double, x, *sum += *x;)
TRIOT_ENUMERATE_KERNEL_1(add_column, double, x, *x += static_cast<double>(index[1]);)

TEST(the_headers_work_after_other_macros) {
  double cells[2][2] = {{1, 2}, {3, 4}}, sum = 0;
  int places[2][1];
  const triot::view x(cells);
  const triot_view &raw = x.c_view();
  triot::apply([](double &a) { a *= 4; }, x.shape(), x);
  CHECK_OK(triot_apply(halve, nullptr, 2, raw.shape, 1, &raw, nullptr));
  CHECK_OK(triot_enumerate_apply(add_column, nullptr, 2, raw.shape, 1, &raw, nullptr));
  CHECK_OK(triot_for_each(add_up, &sum, 2, raw.shape, 1, &raw, nullptr));
  triot::reduce_argmax(triot::view(places), x, {1});
  CHECK(sum == 22 && x(1, 0) == 6 && places[1][0] == 1);
  CHECK((triot::min)(x) == 2 && (triot::max)(x) == 9);
}
