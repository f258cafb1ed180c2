// Eigen's Tensor module, whose rank is fixed at compile time.

#include "problem.h"

#include <unsupported/Eigen/CXX11/Tensor>

namespace {

template <int Rank>
using Map = Eigen::TensorMap<Eigen::Tensor<double, Rank, Eigen::RowMajor>>;

template <int Rank>
Map<Rank> map(const problem *p, int array) {
  Eigen::array<Eigen::Index, Rank> shape;
  std::copy_n(p->shape[array], Rank, shape.begin());
  return Map<Rank>(p->data[array], shape);
}

template <int Rank>
const Eigen::array<Eigen::Index, Rank> origin{};

}  // namespace

extern "C" double eigen_copy(const problem *p) {
  auto x = map<3>(p, 0), y = map<3>(p, 1);
  x = y.slice(origin<3>, x.dimensions());
  return 0;
}

extern "C" double eigen_dot(const problem *p) {
  auto x = map<3>(p, 0), y = map<3>(p, 1);
  const Eigen::Tensor<double, 0, Eigen::RowMajor> sum =
      (x * y.slice(origin<3>, x.dimensions())).sum();
  return sum();
}

extern "C" double eigen_update(const problem *p) {
  auto x = map<4>(p, 0), y = map<4>(p, 1), z = map<4>(p, 2);
  x += y.slice(origin<4>, x.dimensions()) * x - z.slice(origin<4>, x.dimensions());
  return 0;
}

// Eigen's convolve is a correlation over the valid part, so pad one side and reverse the other.
extern "C" double eigen_convolve(const problem *p) {
  auto out = map<2>(p, 0), a = map<2>(p, 1), b = map<2>(p, 2);
  Eigen::array<std::pair<Eigen::Index, Eigen::Index>, 2> padding;
  for (int k = 0; k < 2; ++k) padding[k] = {b.dimension(k) - 1, b.dimension(k) - 1};
  const Eigen::Tensor<double, 2, Eigen::RowMajor> padded = a.pad(padding);
  const Eigen::Tensor<double, 2, Eigen::RowMajor> kernel =
      b.reverse(Eigen::array<bool, 2>{true, true});
  out = padded.convolve(kernel, Eigen::array<Eigen::Index, 2>{0, 1});
  return 0;
}
