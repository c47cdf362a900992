#include "scheduling/report/gantt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "number/decimal.hpp"
#include "report/numbers.hpp"
#include "report/terminal.hpp"
#include "scheduling/report/simulation_parts.hpp"

namespace proviso::report {
namespace {

constexpr int gantt_columns = 84;
constexpr int gantt_margin = 8;

/// The least of 1, 2 or 5 times a power of ten that cuts `span` into at most 8 parts.
Rational tick_step(const Rational& span) {
  const std::int64_t binary_digits = span.numerator().bits() - span.denominator().bits();
  for (Rational decade = pow(Rational(10), binary_digits * 30103 / 100000 - 3);; decade *= 10) {
    for (const int digit : {1, 2, 5}) {
      if (decade * digit * 8 >= span) {
        return decade * digit;
      }
    }
  }
}

int column_at(double place) {
  return std::clamp(static_cast<int>(std::lround(place * gantt_columns)), 0, gantt_columns);
}

/// Its first column and its width: at least 1, so that nothing vanishes.
std::pair<int, int> columns_of(const Gantt::Stretch& span) {
  const int first = std::min(column_at(span.from), gantt_columns - 1);
  return {first, std::max(1, column_at(span.to) - first)};
}

constexpr std::array role_fills{'-', '=', '+', '#'};
constexpr std::array role_tones{Tone::plain, Tone::good, Tone::doubtful, Tone::bad};

std::string gantt_row(const std::string& label, std::string cells, const std::vector<Tone>& tones,
                      bool colour) {
  cells.erase(cells.find_last_not_of(' ') + 1);
  std::string row = fmt::format("{:>{}} |", label, gantt_margin - 2);
  for (std::size_t from = 0, to = 0; from < cells.size(); from = to) {
    while (to < cells.size() && tones[to] == tones[from]) {
      ++to;
    }
    row += painted(cells.substr(from, to - from), tones[from], colour);
  }
  return row + "\n";
}

std::string panel_text(const Gantt::Panel& panel, int machines, bool colour) {
  std::string text =
      painted(equation_text(panel.name + ": makespan", panel.makespan), Tone::strong, colour) +
      "\n";
  std::string idle(gantt_columns, ' ');
  for (const Gantt::Stretch& lock : panel.locks) {
    const auto [first, width] = columns_of(lock);
    idle.replace(first, width, width, '.');
  }
  const std::vector<Tone> faint(gantt_columns, Tone::faint);
  for (int machine = 0; machine < machines; ++machine) {
    std::string cells = idle;
    std::vector<Tone> tones = faint;
    for (const Gantt::Bar& bar : panel.bars) {
      if (bar.machine == machine) {
        const auto [first, width] = columns_of(bar.span);
        const auto role = static_cast<std::size_t>(bar.role);
        // A number cut short would name another job.
        const std::string number = std::to_string(bar.job + 1);
        std::string drawn = static_cast<int>(number.size()) < width ? "[" + number : "[";
        drawn.resize(width, role_fills.at(role));
        drawn.back() = width > static_cast<int>(number.size()) + 1 ? ']' : drawn.back();
        cells.replace(first, width, drawn);
        std::fill_n(tones.begin() + first, width, role_tones.at(role));
      }
    }
    text += gantt_row("M" + std::to_string(machine + 1), cells, tones, colour);
  }
  return panel.locks.empty() ? text : text + gantt_row("locks", idle, faint, colour);
}

}  // namespace

Gantt::Gantt(const Simulation& run) {
  const schedule::Instance& jobs = run.input.jobs;
  const schedule::Schedule& online = run.outcome.online;
  const schedule::Optimum& optimum = run.outcome.optimum;
  machines = static_cast<int>(std::min<std::size_t>(run.parameters.machines, jobs.size()));

  const Rational first = online.jobs[online.sequence[0]].start.at.enclosure().lower().value_or(0);
  const Rational last = std::max(online.makespan.enclosure().upper().value_or(first + 1),
                                 first + pow(Rational(2), -4096));
  const bool from_zero = 2 * first <= last;
  const Rational step = tick_step(from_zero ? last : last - first);
  const Rational origin = from_zero ? 0 : floor(first / step) * step;
  const auto place = [&](const schedule::Real& time) {
    return std::clamp(((time - origin) / (last - origin)).approximate(), 0.0, 1.0);
  };
  for (Rational time = origin; time <= last; time += step) {
    ticks.push_back({place(time), to_decimal(time, 12, Rounding::nearest)});
  }

  panels = {Panel{"Algorithm", real_text(online.makespan), place(online.makespan)},
            Panel{optimum.proved ? "Optimum" : "Best offline schedule found",
                  real_text(optimum.schedule.makespan), place(optimum.schedule.makespan)}};
  const std::vector<std::uint32_t>& chain = run.explanation.chain;
  for (const std::uint32_t j : online.sequence) {
    const schedule::Critical critical = run.explanation.critical[j];
    const Role role = std::find(chain.begin(), chain.end(), j) != chain.end() ? Role::chain
                      : critical == schedule::Critical::early                 ? Role::early
                      : critical == schedule::Critical::late                  ? Role::late
                                                                              : Role::other;
    const auto bar = [&](const schedule::Real& start, int machine) {
      return Bar{{place(start), place(start + jobs[j].size.at)}, j, machine, role};
    };
    const schedule::Placement& placement = online.jobs[j];
    panels[0].bars.push_back(bar(placement.start.at, placement.machine));
    panels[1].bars.push_back(bar(optimum.schedule.jobs[j].start, optimum.schedule.jobs[j].machine));
    if (compare(placement.lock_end.at, placement.start.at, 256) == Signs::positive) {
      panels[0].locks.push_back({place(placement.start.at), place(placement.lock_end.at)});
    }
  }
  last_release = place(release_of(jobs[chain.front()], online).at);
}

const char* name_of(Gantt::Role role) {
  constexpr std::array names{"other job", "early critical", "late critical", "last locking chain"};
  return names.at(static_cast<std::size_t>(role));
}

std::string gantt_text(const Gantt& gantt, bool colour) {
  std::string text;
  for (const Gantt::Panel& panel : gantt.panels) {
    text += panel_text(panel, gantt.machines, colour);
  }
  std::string axis = std::string(gantt_margin - 1, ' ') + std::string(gantt_columns + 1, '-');
  std::string labels;
  for (const Gantt::Tick& tick : gantt.ticks) {
    const std::size_t column = gantt_margin - 1 + column_at(tick.place);
    axis[column] = '+';
    const std::size_t first = column - std::min(column, tick.label.size() / 2);
    if (labels.size() < first) {
      labels.resize(first, ' ');
      labels += tick.label;
    }
  }
  std::string legend(gantt_margin - 1, ' ');
  for (std::size_t role = role_fills.size(); role-- > 0;) {
    legend += painted(std::string(2, role_fills.at(role)), role_tones.at(role), colour) + " " +
              name_of(static_cast<Gantt::Role>(role)) + "   ";
  }
  return text + axis + "\n" + labels + "\n" + legend + ".. locked\n";
}

}  // namespace proviso::report
