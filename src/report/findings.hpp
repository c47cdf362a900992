#pragma once

#include <string>
#include <vector>

#include "prove/check.hpp"
#include "report/terminal.hpp"

/// Phrases about a check, for every format that people read. They are plain text, not yet escaped.
namespace proviso::report {

Tone tone_of(Verdict verdict);

/// "m = 4, x = 1/3"
std::string point_text(const Point& point);

/// "≈0.08266667 at m = 4", or "≈4.709063e-14 at m = 4, tending to 0 like 7.53e-13/m^2".
std::string margin_text(const Margin& margin, const Claim& claim);

/// Why the condition at `index` does not hold: "at m = 4: 0.98 > 1 is false". Empty if it holds.
std::string finding_text(const SystemCheck& check, std::size_t index);

/// "holds for m ≥ 3"; empty unless the decision says where the condition holds.
std::string holds_on_text(const SystemCheck& check, std::size_t index);

const Circumstances& circumstances_in(const SystemCheck& check, std::size_t index);

/// "tight there: fit, x <= 1 (line 7)"; empty unless an assumption is tight at the witness.
std::string tight_text(const SystemCheck& check, std::size_t index);

/// "1/2", or "[1, 2]" if it is only known to lie there; empty if nothing is known.
std::string bound_value_text(const BoundValue& value);
/// "with c = 4; from n = 17 on"; empty unless the condition holds and asserts that something
/// exists.
std::string examples_text(const SystemCheck& check, std::size_t index);

/// The flag that lifts a limit: "--effort" or "--timeout"; empty if there is none.
std::string flag_for(Obstacle::Limit limit);

/// "m in 4..inf", "alpha = 1/(4m^2)" and so on: the variables, parameters and assumptions outside
/// sections, and whatever was set.
std::vector<std::string> setup_texts(const BoundSystem& bound);

/// "ratio = 1 + gamma = 1.4817"
std::string result_text(const CertifiedResult& result);

/// "Result withheld: ...", if it is; caveats_of; and each implication that says nothing.
std::vector<std::string> reservations_of(const SystemCheck& check);

/// "All 19 conditions hold" or "Condition 6 fails; conditions 7, 8 are unknown".
std::string summary_text(const SystemCheck& check);

}  // namespace proviso::report
