// Each mistake must stop the compiler with the words that follow it.

#include "triot.hpp"

void mistakes(triot::view<float> x, triot::view<const float> read_only, triot::view<double> wide,
              triot::view<int> whole, triot::view<std::vector<int>> lists) {
  triot::fill(read_only, 0);                               // const elements cannot be written
  triot::add(x, x, wide);                                  // the element types must agree
  triot::scale(whole, whole, 2);                           // is for float and double
  triot::copy(lists, lists);                               // copies bytes; use apply
  triot::sum(lists);                                       // is for integers, float and double
  triot::for_each([](float a) { return a > 0; }, {1}, x);  // returns nothing, or a triot::flow
}
