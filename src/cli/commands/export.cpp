#include <cstdio>
#include <filesystem>

#include "cli/documents.hpp"
#include "cli/systems.hpp"
#include "cli/watchdog.hpp"
#include "export/coq.hpp"
#include "export/smtlib.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

// A query about no point is unsat, and would pass for a proof. Throws InputError as `check` does.
void refuse_empty_ranges(BoundSystem bound, const ProveOptions& options) {
  for (BoundCondition& condition : bound.conditions) {
    condition.claim.links = {Comparison{}};
  }
  static_cast<void>(check_system(std::move(bound), options));
}

void warn_of_bad_coq_name(const Invocation& invocation) {
  const std::filesystem::path path = invocation.value("output");
  const std::string stem = path.stem();
  if (invocation.format() == "coq" && path.extension() == ".v" &&
      (stem.find_first_of("-. ") != std::string::npos || stem.find_first_of("0123456789") == 0)) {
    std::fprintf(stderr,
                 "proviso: coqc will refuse the name '%s': start it with a letter, and use only "
                 "letters, digits and _ before the .v\n",
                 printable(path.filename().string()).c_str());
  }
}

Outcome run_export(const Invocation& invocation) {
  warn_of_bad_coq_name(invocation);
  BoundSystem bound = load_bound(invocation, invocation.operand(), {.only = only_ids(invocation)});
  ProveOptions options = prove_options(invocation);
  options.margins = false;
  // A claim that is never decided must leave time to write out the others.
  options.deadline = invocation.deadline().share(2);
  Exported exported;
  ExitStatus status = ExitStatus::success;
  if (document_format(invocation, {{".smt2", "smtlib"}}) == "smtlib") {
    refuse_empty_ranges(bound, options);
    const Watchdog watchdog(invocation.deadline(), "writing the queries");
    exported = export_smtlib(bound);
  } else {
    options.keep_evidence = true;
    // Coq cannot replay Taylor models or lists of points, and plain boxes may do.
    options.without.insert(options.without.end(), {"models", "enumeration"});
    const SystemCheck check = check_in_view(std::move(bound), options);
    status = exit_status_of(check.verdict);
    exported = export_coq(check, invocation.deadline());
  }
  for (const auto& [id, reason] : exported.omissions) {
    std::fprintf(stderr, "proviso: condition %s is not exported: %s\n", id.c_str(), reason.c_str());
    status = status == ExitStatus::success ? ExitStatus::unknown : status;
  }
  return {status, std::move(exported.text)};
}

}  // namespace

Command export_command() {
  return {
      .name = "export",
      .summary = "Write the conditions as Coq theorems with proofs, or as SMT-LIB queries",
      .description =
          "With --format coq, writes a file that states each condition as its source does and "
          "proves it, for Coq 8.16 with CoqInterval.\n"
          "With --format smtlib, writes a query for each condition, for z3 and cvc5. It is unsat "
          "exactly if the condition holds.\n"
          "A condition that is left out is named in the file and on standard error.",
      .statuses =
          "0 every condition is exported; 1 Coq gets no proof, as a condition fails or is "
          "undefined; 2 bad input or usage; 3 a condition is left out.",
      .operand = system_operand(),
      .formats = {"coq", "smtlib"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{.name = "only",
                 .value = "ID,...",
                 .help = "Export these conditions alone.",
                 .repeatable = true}},
      .examples = {{"proviso export general --format coq --output general.v",
                    "The paper's conditions for every m >= 4. Check them with: coqc general.v"},
                   {"proviso export m3 --format smtlib --output m3.smt2",
                    "Check them with: z3 m3.smt2"}},
      .run = run_export};
}

}  // namespace proviso::cli
