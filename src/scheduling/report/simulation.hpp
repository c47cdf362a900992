#pragma once

#include <cstddef>
#include <string>

#include "scheduling/schedule/critical.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/schedule/optimum.hpp"

namespace proviso::report {

/// One run of `simulate`.
struct Simulation {
  std::string name;
  schedule::Parameters parameters;
  schedule::InstanceFile input;
  schedule::Contest outcome = {};
  schedule::Explanation explanation = {};
};

/// Small instances get a table of jobs and a drawing too.
std::string simulation_text(const Simulation& run, bool colour);

/// Text and not a Json, which for a million jobs would take gigabytes. Throws OutOfTime.
std::string simulation_json(const Simulation& run, const Deadline& deadline);

/// A run that ended without a schedule.
std::string unfinished_simulation(const std::string& reason, bool as_json);

inline constexpr std::size_t max_drawn_jobs = 2000;
inline constexpr std::size_t max_drawn_machines = 100;

/// Both require at most max_drawn_jobs jobs, on at most max_drawn_machines machines.
std::string simulation_svg(const Simulation& run);
/// A tikzpicture, which needs only \usepackage{tikz}.
std::string simulation_tikz(const Simulation& run);

}  // namespace proviso::report
