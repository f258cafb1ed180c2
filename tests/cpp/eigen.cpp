#include <Eigen/Core>

#include "support.hpp"

TEST(views_of_eigen) {
  Eigen::MatrixXd m(3, 3);
  m << 0, 1, 2, 3, 4, 5, 6, 7, 8;
  const Eigen::Matrix<double, 3, 3, Eigen::RowMajor> by_rows = m;
  using spaced = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
  static_assert(std::is_same_v<decltype(view(by_rows.block(0, 0, 1, 1))), view<const double>>);
  static_assert(!std::is_constructible_v<view<double>, decltype(m.row(0)), triot::shape>);

  EXPECT(holds(view(m), {3, 3}, {0, 1, 2, 3, 4, 5, 6, 7, 8}));
  EXPECT(holds(view(m.block(1, 0, 2, 3)), {2, 3}, {3, 4, 5, 6, 7, 8}));
  EXPECT(holds(view(by_rows.block(0, 1, 3, 2)), {3, 2}, {1, 2, 4, 5, 7, 8}));
  EXPECT(holds(view(m.topRows(1).transpose()), {3, 1}, {0, 1, 2}));
  EXPECT(holds(view(m.row(1)), {3}, {3, 4, 5}) && holds(view(by_rows.col(1)), {3}, {1, 4, 7}));
  EXPECT(holds(view(m.diagonal()), {3}, {0, 4, 8}));
  EXPECT(holds(view(Eigen::Map<Eigen::MatrixXd, 0, spaced>(m.data(), 2, 2, spaced(6, 2))), {2, 2},
               {0, 2, 6, 8}));

  triot::fill(view(m.bottomRightCorner(2, 1)), -1);
  EXPECT(m(0, 2) == 2 && m(1, 2) == -1 && m(2, 2) == -1);
}
