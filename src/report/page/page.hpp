#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/plots/figure.hpp"
#include "report/tables/conditions.hpp"

namespace proviso::report {

/// All that the page for a referee shows.
struct Dossier {
  struct Exhibit {
    Figure figure;
    Phrase caption;
  };
  struct Step {
    std::string purpose;
    std::string command;
  };
  /// A check by means that the caller brings, such as running the algorithm that the file is about.
  struct Experiment {
    /// Markup for the section on cross-validation.
    std::string html;
    /// A sentence for the summary; empty if nothing was contradicted.
    std::string contradiction;
  };

  ConditionColumns conditions;
  std::vector<Exhibit> plots{};
  /// See survey::check_first_points.
  std::optional<SystemCheck> first_points{};
  std::optional<Experiment> experiment{};
  /// What was tried and is missing from the page, with the reason.
  std::vector<std::string> omissions{};
  std::vector<Step> steps{};
  /// "proviso 1.0.0"
  std::string version{};

  /// The ids of the conditions that were proved, and yet are false at one of the first points.
  [[nodiscard]] std::vector<std::string> disputed() const;
  /// Whether the first points or the experiment contradict what was certified.
  [[nodiscard]] bool is_contradicted() const;
};

/// One HTML page, which loads nothing and runs no script.
std::string dossier_html(const Dossier& dossier);

}  // namespace proviso::report
