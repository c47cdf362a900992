#pragma once

#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "verify/verify.hpp"

namespace proviso::testing {

/// The `conditions` that `check` reports for a file. Checks that the certificate proves each
/// verdict.
inline std::vector<Json> certified_conditions(const std::string& path) {
  const TemporaryFolder folder;
  const RunResult run = run_proviso({"check", path, "--format", "json", "--no-margins",
                                     "--certificate", folder.path("proofs.json")});
  INFO(run.err);
  std::vector<Json> conditions = run.json().at("conditions").items();
  const verify::Report report = verify::verify_certificate(read_file(folder.path("proofs.json")));
  REQUIRE(report.findings.size() == conditions.size());
  const std::vector<std::string> verdicts{"holds", "fails", "undefined", "unknown", "", ""};
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    CAPTURE(conditions[i].at("id").text(), conditions[i].at("formula").text());
    CHECK(verdicts.at(static_cast<std::size_t>(report.findings[i].result)) ==
          conditions[i].at("verdict").text());
  }
  return conditions;
}

}  // namespace proviso::testing
