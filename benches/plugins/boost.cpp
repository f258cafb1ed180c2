// boost::multi_array, which has assignment between views but no arithmetic.

#define BOOST_DISABLE_ASSERTS
#include "problem.h"

#include <boost/multi_array.hpp>

extern "C" double boost_copy(const problem *p) {
  using range = boost::multi_array_types::index_range;
  const size_t *xs = p->shape[0], *ys = p->shape[1];
  boost::multi_array_ref<double, 3> x(p->data[0], boost::extents[xs[0]][xs[1]][xs[2]]);
  boost::const_multi_array_ref<double, 3> y(p->data[1], boost::extents[ys[0]][ys[1]][ys[2]]);
  x = y[boost::indices[range(0, xs[0])][range(0, xs[1])][range(0, xs[2])]];
  return 0;
}
