#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "scheduling/report/simulation.hpp"

namespace proviso::report {

/// The two schedules of a simulation laid out for drawing. Places are from 0 to 1 along the axis.
struct Gantt {
  /// The chain's own mark goes before early and late.
  enum class Role { other, early, late, chain };
  struct Stretch {
    double from = 0;
    double to = 0;
  };
  struct Bar {
    Stretch span;
    std::size_t job = 0;
    int machine = 0;
    Role role = Role::other;
  };
  struct Panel {
    std::string name;
    /// A number_text.
    std::string makespan;
    double end = 0;
    std::vector<Bar> bars = {};
    std::vector<Stretch> locks = {};
  };
  struct Tick {
    double place = 0;
    std::string label;
  };

  explicit Gantt(const Simulation& run);

  int machines = 0;
  /// The algorithm's, then the offline one.
  std::array<Panel, 2> panels;
  std::vector<Tick> ticks;
  /// Of the job that ends last: the line between early and late.
  double last_release = 0;
};

/// What a legend calls the role.
const char* name_of(Gantt::Role role);

/// At most 100 characters wide.
std::string gantt_text(const Gantt& gantt, bool colour);

}  // namespace proviso::report
