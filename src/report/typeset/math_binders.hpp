#pragma once

// Sums, integrals, quantifiers and their ranges, as a paper sets them.

#include "report/typeset/math.hpp"

namespace proviso::report {

Math math_binder(const syntax::Node& node, Quotients quotients);
/// The first and the last member of a family, with dots between them. Without indices, the name.
Math math_family(const std::string& name, std::span<const syntax::Range> indices);

}  // namespace proviso::report
