#pragma once

#include <optional>
#include <string>

#include "number/interval.hpp"
#include "number/rational.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// The version of every JSON report, its "schema" member.
inline constexpr int json_schema = 1;

/// {"lower": "…", "upper": "…"} rounded outward to `digits` digits, and "exact" if it is given.
Json enclosure_json(const Interval& enclosure, const std::optional<Rational>& exact = {},
                    int digits = 20);
Json enclosure_json(const Rational& exact, int digits = 20);

/// For people: the exact value if that is short ("0.4817", "67/64"); else "≈" and `digits` digits
/// if the enclosure settles them ("≈4.709063e-14"); else "[lower, upper]" rounded outward.
std::string number_text(const Interval& enclosure, const std::optional<Rational>& exact = {},
                        int digits = 7);
std::string number_text(const Rational& exact, int digits = 7);

/// "name = 3/2", "name ≈ 1.414214" or "name in [1, 2]", for a `number` from number_text.
std::string equation_text(const std::string& name, const std::string& number);

}  // namespace proviso::report
