#pragma once

#include "report/page/gather.hpp"

namespace proviso::report {

/// `crosscheck`, as a part of the page for a referee.
ExperimentPlan simulation_experiment();

}  // namespace proviso::report
