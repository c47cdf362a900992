#include "cli/systems.hpp"
#include "cli/watchdog.hpp"
#include "language/constants.hpp"
#include "report/value.hpp"

namespace proviso::cli {
namespace {

constexpr std::int64_t max_eval_digits = 10'000;

Outcome run_eval(const Invocation& invocation) {
  const auto digits = static_cast<int>(invocation.integer("digits", 1, max_eval_digits));
  const bool json = invocation.format() == "json";
  const BoundSystem names = invocation.has("system")
                                ? load_bound(invocation, invocation.value("system"))
                                : bind_settings(invocation.settings());
  const Watchdog watchdog(invocation.deadline(), "evaluating");
  const Evaluation evaluation =
      evaluate_text(names, invocation.operand(), json ? std::max(digits, 20) : digits);
  const Defined defined = evaluation.value.enclosure.defined;
  return {defined == Defined::everywhere ? ExitStatus::success
          : defined == Defined::nowhere  ? ExitStatus::failure
                                         : ExitStatus::unknown,
          json ? report::value_json(evaluation, std::max(digits, 20)).dump()
               : report::value_text(evaluation, digits)};
}

}  // namespace

Command eval_command() {
  return {.name = "eval",
          .summary = "Evaluate an expression, exactly or with proved digits",
          .description =
              "Evaluates an expression: exactly if it is rational, and otherwise to digits that an "
              "interval enclosure proves.",
          .statuses = "0 it has a value; 1 it has none; 2 bad input or usage; 3 that is unknown.",
          .operand = {.name = "EXPR",
                      .help = "An expression of the condition language.",
                      .is_file = false},
          .formats = {"text", "json"},
          .takes_settings = true,
          .flags = {{"digits", "N", "The number of significant digits.", "20"},
                    {"system", "FILE", "Let EXPR use the names of this condition file."}},
          .examples = {{"proviso eval '(4^(25/6))^0.24'", "Exactly 4."},
                       {"proviso eval '(5 + sqrt(177))/38' --digits 50"},
                       {"proviso eval '(2 + 4^-17.75 alpha)gamma - 1' --system general --m 100",
                        "The margin of Condition 6 at m = 100."}},
          .run = run_eval};
}

}  // namespace proviso::cli
