#include "api/proviso.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "language/constants.hpp"
#include "language/load.hpp"
#include "number/decimal.hpp"
#include "prove/caveats.hpp"
#include "report/check.hpp"
#include "support/source.hpp"

namespace proviso::api {
namespace {

constexpr int margin_digits = 20;
constexpr int max_digits = 10'000;
// Longer ones would overflow the clock, and are as good as none.
constexpr std::chrono::milliseconds longest_timeout = std::chrono::years(30);

std::string shipped_with_library() {
  static const char inside_library = 0;
  Dl_info library{};
  return dladdr(&inside_library, &library) == 0 ? ""
                                                : shipped_near(library.dli_fname, PROVISO_SHIPPED);
}

Verdict public_verdict(proviso::Verdict verdict) {
  switch (verdict) {
    case proviso::Verdict::fails: return Verdict::fails;
    case proviso::Verdict::undefined: return Verdict::undefined;
    case proviso::Verdict::holds: return Verdict::holds;
    default: return Verdict::unknown;
  }
}

Enclosure public_enclosure(const Interval& value, const std::optional<Rational>& exact,
                           int digits) {
  if (exact) {
    return {to_decimal(*exact, digits, Rounding::down), to_decimal(*exact, digits, Rounding::up),
            exact->to_string()};
  }
  return {lower_decimal(value, digits), upper_decimal(value, digits), std::nullopt};
}

Condition public_condition(const proviso::Condition& written, const Decision& decision) {
  Condition condition{written.id, written.description, public_verdict(decision.verdict), {}, {}};
  if (decision.witness) {
    for (const Coordinate& coordinate : decision.witness->point) {
      condition.witness[coordinate.name] = coordinate.text();
    }
  }
  if (decision.margin) {
    const Quantity& infimum = decision.margin->infimum;
    condition.margin = public_enclosure(infimum.enclosure, infimum.exact, margin_digits);
  }
  return condition;
}

Report check_loaded(std::shared_ptr<const System> system, const Options& options) {
  if (options.effort < 1 || options.threads < 0) {
    throw InputError("the effort must be at least 1, and the threads at least 0");
  }
  BindOptions binding{.only = options.only};
  for (const auto& [name, value] : options.settings) {
    binding.settings.push_back({canonical_name(name), value});
  }
  ProveOptions proving;
  proving.effort = options.effort;
  proving.threads = options.threads;
  if (options.timeout) {
    proving.deadline = Deadline::after(std::clamp(*options.timeout, {}, longest_timeout));
  }
  const SystemCheck check = check_system(bind_system(std::move(system), binding), proving);

  Report result{public_verdict(check.verdict),
                {},
                report::check_text(check, false),
                report::check_json(check).dump(),
                caveats_of(check.bound)};
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    result.conditions.push_back(
        public_condition(*check.bound.conditions[i].written, check.decisions[i]));
  }
  return result;
}

template <class Body>
auto with_public_errors(const Body& body) {
  try {
    return body();
  } catch (const InputError& error) {
    throw Error(render_error(error));
  }
}

}  // namespace

Report check_file(const std::string& file, const Options& options) {
  return with_public_errors(
      [&] { return check_loaded(load_system(file, shipped_with_library()), options); });
}

Report check_text(const std::string& text, const Options& options) {
  return with_public_errors([&] {
    const auto source = decode_source("<text>", text, Quotes::keep);
    return check_loaded(parse_system(source, shipped_with_library()), options);
  });
}

std::optional<Enclosure> evaluate(const std::string& expression, int digits) {
  return with_public_errors([&]() -> std::optional<Enclosure> {
    if (digits < 1 || digits > max_digits) {
      throw InputError("the digits must be from 1 to " + std::to_string(max_digits));
    }
    const Value value = evaluate_text(bind_settings({}), expression, digits).value;
    if (value.enclosure.defined != Defined::everywhere) {
      return std::nullopt;
    }
    return public_enclosure(value.enclosure.value, value.exact, digits);
  });
}

std::string version() { return PROVISO_VERSION; }

}  // namespace proviso::api
