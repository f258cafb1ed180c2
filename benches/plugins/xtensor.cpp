// xtensor, with its rank chosen at run time, and with xsimd where that is installed.

#if __has_include(<xsimd/xsimd.hpp>)
#define XTENSOR_USE_XSIMD
#endif
#include "problem.h"

#include <xtensor/xadapt.hpp>
#include <xtensor/xmanipulation.hpp>
#include <xtensor/xmath.hpp>
#include <xtensor/xnoalias.hpp>
#include <xtensor/xstrided_view.hpp>

namespace {

auto adapt(const problem *p, int array) {
  const xt::dynamic_shape<size_t> shape(p->shape[array], p->shape[array] + p->rank);
  return xt::adapt(static_cast<double *>(p->data[array]), elements(p, array), xt::no_ownership(),
                   shape);
}

xt::xstrided_slice_vector corner(const problem *p) {
  xt::xstrided_slice_vector slices;
  for (size_t k = 0; k < p->rank; ++k)
    slices.push_back(xt::range(0, static_cast<std::ptrdiff_t>(p->shape[0][k])));
  return slices;
}

}  // namespace

extern "C" double xtensor_copy(const problem *p) {
  auto x = adapt(p, 0), y = adapt(p, 1);
  xt::noalias(x) = xt::strided_view(y, corner(p));
  return 0;
}

extern "C" double xtensor_dot(const problem *p) {
  auto x = adapt(p, 0), y = adapt(p, 1);
  return xt::sum(x * xt::strided_view(y, corner(p)))();
}

extern "C" double xtensor_update(const problem *p) {
  auto x = adapt(p, 0), y = adapt(p, 1), z = adapt(p, 2);
  const auto slices = corner(p);
  xt::noalias(x) += xt::strided_view(y, slices) * x - xt::strided_view(z, slices);
  return 0;
}

extern "C" double xtensor_reverse(const problem *p) {
  auto x = adapt(p, 0), y = adapt(p, 1);
  xt::noalias(x) = xt::transpose(y);
  return 0;
}
