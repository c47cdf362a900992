#include "cli/systems.hpp"
#include "cli/watchdog.hpp"
#include "expr/binder_enclosure.hpp"
#include "language/constants.hpp"
#include "prove/decide.hpp"
#include "prove/termination.hpp"
#include "report/value.hpp"

namespace proviso::cli {
namespace {

constexpr std::int64_t max_eval_digits = 10'000;

// Enclosures never show that an integral or a series is a fraction, but a proof may.
void recognise_by_proof(const Expr& constant, Value& value) {
  constexpr std::int64_t bits_of_plain_fraction = 24;
  constexpr int bits_that_suggest_it = 56;
  const Interval& near = value.enclosure.value;
  const std::optional<Rational> lower = near.lower();
  const std::optional<Rational> upper = near.upper();
  if (constant.binder_depth() == 0 || value.exact || value.culprit || !lower || !upper ||
      *upper - *lower > pow(Rational(2), -bits_that_suggest_it)) {
    return;
  }
  const Rational guess = simplest_between(*lower, *upper);
  if (guess.denominator().bits() <= bits_of_plain_fraction &&
      decide({{}, {}, {{constant, Relation::equal, guess}}}, {.deadline = {}, .margins = false})
              .verdict == Verdict::holds) {
    value.enclosure = enclose(guess, near.precision());
    value.exact = guess;
  }
}

Outcome run_eval(const Invocation& invocation) {
  const auto digits = static_cast<int>(invocation.integer("digits", 1, max_eval_digits));
  const bool json = invocation.format() == "json";
  const BoundSystem names = invocation.has("system")
                                ? load_bound(invocation, invocation.value("system"))
                                : bind_settings(invocation.settings());
  const Watchdog watchdog(invocation.deadline(), "evaluating");
  const Expr expr = names.lower(names.parse(invocation.operand(), "expression"));
  require_recursions_end(names, {.deadline = invocation.deadline()}, {&expr, 1});
  const int wanted = json ? std::max(digits, 20) : digits;
  const MostAccuracy patience(2 * std::max(4 * wanted, usual_accuracy));
  Evaluation evaluation = evaluate_text(names, invocation.operand(), wanted);
  const MostAccuracy for_proof(usual_accuracy);
  recognise_by_proof(substitute(expr, single_values(names.variables)), evaluation.value);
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
                       {"proviso eval 'integral(x in (0, 1], x^x)'"},
                       {"proviso eval '(2 + 4^-17.75 alpha)gamma - 1' --system general --m 100",
                        "The margin of Condition 6 at m = 100."}},
          .run = run_eval};
}

}  // namespace proviso::cli
