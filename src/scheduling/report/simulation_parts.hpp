#pragma once

#include <string>

#include "scheduling/schedule/algorithm.hpp"
#include "support/json.hpp"

// What the reports of simulations and cross-validation share.

namespace proviso::report {

/// As number_text.
std::string real_text(const schedule::Real& value);
/// "= 3/2", "= 142934/96467 ≈ 1.481688" or "≈ 1.426777", to follow a name.
std::string equals_text(const schedule::Real& value);
Json real_json(const schedule::Real& value);

/// Exact text that a flag reads back.
std::string parameter_text(const Expr& value);
/// "m = 3, alpha = 0.07066, lambda = 1".
std::string algorithm_text(const schedule::Parameters& parameters);
Json algorithm_json(const schedule::Parameters& parameters);

/// [{"release": "0+eps", "size": "2"}], which `simulate` reads back.
Json instance_json(const schedule::Instance& instance);
/// "2 of (0, 1); (0+eps, 2)".
std::string instance_text(const schedule::Instance& instance);

/// "15,380,936".
std::string with_commas(const Rational& count);
/// "1 job" or "15,380,936 jobs".
std::string counted(const Rational& count, const std::string& noun);

}  // namespace proviso::report
