// The targets of scripts/fuzz. Bad input must end in an InputError; anything else is a finding.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <stdexcept>

#include "language/load.hpp"
#include "latex/paper.hpp"
#include "latex/read.hpp"
#include "prove/check.hpp"
#include "report/check.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "support/source.hpp"
#include "verify/verify.hpp"

namespace proviso {
namespace {

void expect(bool holds, const std::string& otherwise) {
  if (!holds) {
    throw std::logic_error(otherwise);
  }
}

/// Reads back what Proviso wrote, which it may refuse only for its size.
template <class Reader>
void expect_fixed_point(const std::string& written, const Reader& read_and_write) {
  try {
    expect(read_and_write(written) == written, "this reads back differently:\n" + written);
  } catch (const TooLarge&) {
    return;
  } catch (const InputError& error) {
    expect(false, "this does not read back:\n" + written + render_error(error));
  }
}

std::shared_ptr<const System> system_of(std::string_view bytes) {
  const auto source = decode_source("input.cond", bytes, Quotes::keep);
  // The script runs in an empty folder, and without a slash no include can leave it.
  const std::size_t include = source->text.find("include");
  if (include != std::string::npos && source->text.find('/', include) != std::string::npos) {
    throw InputError("not tried");
  }
  return parse_system(source);
}

void fuzz_condition(std::string_view bytes) {
  const auto system = system_of(bytes);
  expect_fixed_point(to_text(*system),
                     [](const std::string& text) { return to_text(*system_of(text)); });
  bind_system(system);
}

Deadline soon() { return Deadline::after(std::chrono::milliseconds(200)); }

bool are_compatible(Verdict a, Verdict b) {
  return std::max(a, b) != Verdict::holds || std::min(a, b) >= Verdict::unknown;
}

/// Goes on to the provers and, on finite ranges, compares them with the pointwise method.
void fuzz_check(std::string_view bytes) {
  const BoundSystem bound = bind_system(system_of(bytes));
  const SystemCheck proved = check_system(bound, {.deadline = soon(), .threads = 1});
  expect(!report::check_text(proved, false).empty(), "the report is empty");
  Json::parse(report::check_json(proved).dump());
  const SystemCheck scanned =
      check_system(bound, {.deadline = soon(), .pointwise = true, .threads = 1});
  for (std::size_t i = 0; i < proved.decisions.size(); ++i) {
    expect(are_compatible(proved.decisions[i].verdict, scanned.decisions[i].verdict),
           "the methods disagree");
  }
}

void fuzz_instance(std::string_view bytes) {
  const auto as_csv = [](std::string_view text) {
    const schedule::Parameters parameters{.machines = 3, .alpha = Rational(1, 10)};
    return to_csv(read_instance(decode_source("input", text), parameters).jobs);
  };
  expect_fixed_point(as_csv(bytes), as_csv);
}

void fuzz_latex(std::string_view bytes) {
  const auto source = decode_source("input.tex", bytes);
  for (const latex::Formula& formula :
       latex::read_document(source, {}, latex::Files::none).formulas) {
    expect(formula.chains.empty() == formula.problem.has_value(), "a formula was dropped");
  }
  latex::read_paper(source, {}, latex::Files::none);
}

Verdict verified(const verify::Finding& finding) {
  switch (finding.result) {
    case verify::Result::holds: return Verdict::holds;
    case verify::Result::fails: return Verdict::fails;
    case verify::Result::undefined: return Verdict::undefined;
    default: return Verdict::unknown;
  }
}

/// Asks the provers about whatever the checker still accepts.
void fuzz_certificate(std::string_view bytes) {
  const Deadline deadline = Deadline::after(std::chrono::seconds(1));
  const verify::Report report =
      verify::verify_certificate(bytes, [&] { return deadline.passed(); });
  expect(report.text().empty() == (report.exit_status() == 2), "the checker says nothing");
  const auto is_open = [](const verify::Finding& one) { return verified(one) == Verdict::unknown; };
  if (report.text().empty() || std::ranges::all_of(report.findings, is_open)) {
    return;
  }
  const SystemCheck proved =
      check_system(bind_system(system_of(report.text())), {.deadline = soon(), .threads = 1});
  for (std::size_t i = 0; i < report.findings.size(); ++i) {
    expect(are_compatible(verified(report.findings[i]), proved.decisions.at(i).verdict),
           "the checker and the provers disagree:\n" + report.text());
  }
}

using Target = void (*)(std::string_view);

Target chosen_target() {
  const std::map<std::string, Target> targets{{"condition", fuzz_condition},
                                              {"check", fuzz_check},
                                              {"instance", fuzz_instance},
                                              {"latex", fuzz_latex},
                                              {"certificate", fuzz_certificate}};
  const char* name = std::getenv("PROVISO_FUZZ_TARGET");
  return targets.at(name == nullptr ? "condition" : name);
}

}  // namespace
}  // namespace proviso

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const proviso::Target target = proviso::chosen_target();
  try {
    target({reinterpret_cast<const char*>(data), size});
  } catch (const proviso::InputError& error) {
    proviso::expect(!render_error(error).empty(), "the message is empty");
  }
  return 0;
}
