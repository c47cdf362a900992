#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "scheduling/crosscheck/observed_run.hpp"

// The names under which a condition file speaks of a run. docs/crosscheck.md defines them.

namespace proviso::crosscheck {

/// Some names stand for any of several jobs that share a machine of the optimum.
struct Picks {
  /// Whether two such jobs a and b are picked, and whether the least x of three is.
  bool pair = false;
  bool triple = false;
};

/// A run with such jobs picked.
template <typename Number>
struct View {
  const ObservedRun<Number>& run;
  std::size_t a = 0;
  std::size_t b = 0;
  std::size_t x = 0;
};

/// One for each way to pick; none if the run has no such jobs.
template <typename Number>
[[nodiscard]] std::vector<View<Number>> views_of(const ObservedRun<Number>& run, Picks picks);

template <typename Number>
struct RunQuantity {
  /// Nothing on a run that lacks it, as one without an early job lacks alpha_s.
  std::function<std::optional<Number>(const View<Number>&)> value;
  Picks picks{};
};

/// Nothing for a name that is not observed.
template <typename Number>
[[nodiscard]] std::optional<RunQuantity<Number>> find_quantity(const std::string& name);

}  // namespace proviso::crosscheck
