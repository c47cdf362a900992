#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "numeric/models/monomials.hpp"

namespace proviso::numeric {

/// A point of the cube [-1, 1]^n.
using CubePoint = std::vector<double>;

/// Shows that at each point of the cube one of the polynomials is positive, by cutting it into
/// boxes, each of which it takes off `boxes_left`. If that fails, gives a point near which it did.
std::optional<CubePoint> uncovered_point(const Monomials& monomials,
                                         std::vector<Coefficients> polynomials,
                                         std::int64_t& boxes_left);

/// About the value of `p` at the point.
double value_near(const Monomials& monomials, Coefficients p, const CubePoint& point);

}  // namespace proviso::numeric
