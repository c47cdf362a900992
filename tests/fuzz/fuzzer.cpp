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

/// Goes on to the provers and, on finite ranges, compares them with the pointwise method.
void fuzz_check(std::string_view bytes) {
  const BoundSystem bound = bind_system(system_of(bytes));
  const auto checked = [&](bool pointwise) {
    return check_system(bound, {.deadline = Deadline::after(std::chrono::milliseconds(100)),
                                .pointwise = pointwise,
                                .threads = 1});
  };
  const SystemCheck proved = checked(false);
  expect(!report::check_text(proved, false).empty(), "the report is empty");
  Json::parse(report::check_json(proved).dump());
  const SystemCheck scanned = checked(true);
  for (std::size_t i = 0; i < proved.decisions.size(); ++i) {
    const auto [worse, better] =
        std::minmax(proved.decisions[i].verdict, scanned.decisions[i].verdict);
    expect(better != Verdict::holds || worse >= Verdict::unknown, "the methods disagree");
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

void fuzz_certificate(std::string_view bytes) {
  const verify::Report report = verify::verify_certificate(bytes);
  expect(report.text().empty() == (report.exit_status() == 2), "the checker says nothing");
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
