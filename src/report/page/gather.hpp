#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "report/page/page.hpp"

namespace proviso::report {

struct ExperimentPlan {
  /// What the page calls it: "The simulation".
  std::string name;
  /// The command of `proviso` that repeats it.
  std::string command;
  std::function<Dossier::Experiment(const BoundSystem&, const ProveOptions&)> run;
};

struct DossierRequest {
  /// Its deadline is for the whole page.
  ProveOptions options;
  /// The line that runs a command of `proviso` on the same file, with more settings.
  std::function<std::string(const std::string& name, const std::vector<Setting>& more)> command;
  std::optional<ExperimentPlan> experiment{};
};

/// Runs the checks and surveys that the page shows, the verdicts first. A part that cannot be made
/// is listed as left out.
Dossier gather_dossier(const BoundSystem& bound, const DossierRequest& request);

}  // namespace proviso::report
