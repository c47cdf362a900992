#pragma once

#include <vector>

namespace proviso::optimize {

/// Points t with lower <= t <= upper and coefficients . t + constant >= 0 for each row. All numbers
/// are finite, and the largest coefficient of each row is about 1.
struct Polytope {
  struct Row {
    std::vector<double> coefficients;
    double constant = 0;
  };
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<Row> rows;
};

/// What floating point takes for the answer. It proves nothing by itself.
struct Vertex {
  bool feasible = false;
  std::vector<double> point;
  /// One for each row, none negative: the rows' sum with these weights bounds the cost or, if the
  /// polytope is empty, is negative throughout the box.
  std::vector<double> multipliers;
  int pivots = 0;
};

/// Minimises cost . t by the dual simplex method, which starts from a corner of the box.
Vertex lowest_vertex(const Polytope& polytope, const std::vector<double>& cost);

}  // namespace proviso::optimize
