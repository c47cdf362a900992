#include "scheduling/schedule/lemmas.hpp"

#include <algorithm>
#include <numeric>

#include "scheduling/schedule/term.hpp"

namespace proviso::schedule {
namespace {

/// One job's times as places among the distinct event times, so that no more need be compared.
struct Ranks {
  std::size_t release = 0;
  std::size_t start = 0;
  std::size_t lock_end = 0;
  std::size_t end = 0;
  std::size_t offline_start = 0;
  std::size_t offline_end = 0;
};

struct Timeline {
  std::vector<Time> times;
  std::vector<Ranks> jobs;
};

Timeline lay_out(const Instance& instance, const Algorithm& algorithm, const Contest& outcome) {
  Timeline line;
  line.jobs.resize(instance.size());
  std::size_t origin = 0;
  std::vector<std::pair<Time, std::size_t*>> events;
  events.reserve(6 * instance.size() + 1);
  events.emplace_back(Time{}, &origin);
  for (std::size_t j = 0; j < instance.size(); ++j) {
    const Time& size = instance[j].size;
    const Time& start = outcome.online.jobs[j].start;
    const Real& offline_start = outcome.optimum.schedule.jobs[j].start;
    Ranks& ranks = line.jobs[j];
    events.emplace_back(release_of(instance[j], outcome.online), &ranks.release);
    events.emplace_back(start, &ranks.start);
    events.emplace_back(algorithm.lock_end(start, size), &ranks.lock_end);
    events.emplace_back(start + size, &ranks.end);
    events.emplace_back(Time{offline_start}, &ranks.offline_start);
    events.emplace_back(Time{offline_start + size.at}, &ranks.offline_end);
  }
  std::vector<std::size_t> sorted(events.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::stable_sort(sorted.begin(), sorted.end(), [&](std::size_t a, std::size_t b) {
    return order(events[a].first, events[b].first) < 0;
  });
  line.times.reserve(events.size());
  for (const std::size_t i : sorted) {
    if (line.times.empty() || order(line.times.back(), events[i].first) < 0) {
      line.times.push_back(std::move(events[i].first));
    }
    *events[i].second = line.times.size() - 1;
  }
  return line;
}

/// What holds from one event time until the next.
struct Moment {
  Moment(const Timeline& line, std::size_t now) {
    for (const Ranks& job : line.jobs) {
      busy += job.start <= now && now < job.end ? 1 : 0;
      offline_busy += job.offline_start <= now && now < job.offline_end ? 1 : 0;
      pending = pending || (job.release <= now && now < job.start);
      locked = locked || (job.start <= now && now < job.lock_end);
    }
  }

  int busy = 0;
  int offline_busy = 0;
  bool pending = false;
  bool locked = false;
};

/// A value with its ball, which spares most comparisons any arithmetic on Reals.
struct Total {
  explicit Total(Real exact) : value(std::move(exact)), ball(ball_of(value)) {}
  Real value;
  ScaledBall ball;
};

/// The integrals from 0 to `time`, as ε tends to 0.
struct Integrals {
  Real time;
  Total waste;
  /// (m-1) α times the work done, and times the sizes of the jobs started before `time`.
  Total allowed_done;
  Total allowed_started;
  /// P_π - P_σ.
  Real lead;
};

std::vector<Integrals> integrate(const Instance& instance, const Algorithm& algorithm,
                                 const Timeline& line) {
  const int m = algorithm.machines();
  const Real rate = (m - 1) * algorithm.alpha();
  std::vector<Integrals> rows;
  rows.reserve(line.times.size());
  rows.push_back({0, Total(0), Total(0), Total(0), 0});
  Real started;
  Real done;
  for (std::size_t now = 0; now + 1 < line.times.size(); ++now) {
    for (std::size_t j = 0; j < instance.size(); ++j) {
      if (line.jobs[j].start == now) {
        started = started + instance[j].size.at;
      }
    }
    const Real& next = line.times[now + 1].at;
    if (order(line.times[now].at, next) == 0) {
      continue;
    }
    const Moment moment(line, now);
    const Real span = next - line.times[now].at;
    const Integrals& last = rows.back();
    done = done + moment.busy * span;
    rows.push_back({next, Total(last.waste.value + (moment.pending ? m - moment.busy : 0) * span),
                    Total(rate * done), Total(rate * started),
                    last.lead + (moment.offline_busy - moment.busy) * span});
  }
  return rows;
}

void trip(LemmaCheck& check, const Real& from, const Real& to) {
  if (!check.violated) {
    check.violated = true;
    check.from = from;
    check.to = to;
  }
}

/// Follows left <= right over the places of one schedule.
class Inequality {
 public:
  explicit Inequality(LemmaCheck& check) : check_(check) {}

  /// Whether sides in these balls could break the inequality or be the closest yet.
  [[nodiscard]] bool is_of_interest(const ScaledBall& left, const ScaledBall& right) const {
    return (right - left).signs() != Signs::positive || closeness(left, right) > check_.closeness;
  }

  void consider(const Real& left, const Real& right, const Real& from, const Real& to) {
    const Signs slack = compare(right, left);
    check_.unsettled = check_.unsettled || !(is_known(slack) || within(slack, Signs::nonnegative));
    const double close = closeness(ball_of(left), ball_of(right));
    if (close > check_.closeness && !check_.violated) {
      check_ = {false, check_.unsettled, left, right, from, to, close};
    }
    if (slack == Signs::negative) {
      trip(check_, from, to);
    }
  }

 private:
  static double closeness(const ScaledBall& left, const ScaledBall& right) {
    return right.signs() == Signs::positive ? (left / right).approximate() : 0;
  }

  LemmaCheck& check_;
};

/// Between event times W is linear in either end, P̂ is linear in s and constant in t, and both
/// sides of the left-over lemma are linear. So the event times are the only places to look.
void check_waste(const std::vector<Integrals>& rows, LemmaCheck& check, const Deadline& deadline) {
  Inequality inequality(check);
  const auto wastes_after = [&](std::size_t i) {
    return rows[i].waste.value.term() != rows[i + 1].waste.value.term() ||
           order(rows[i].waste.value.fraction(), rows[i + 1].waste.value.fraction()) != 0;
  };
  // Shrinking an interval to where there is waste keeps W and does not raise P̂.
  for (std::size_t s = 0; s + 1 < rows.size(); ++s) {
    if (s % 32 == 31 && deadline.passed()) {
      throw OutOfTime();
    }
    for (std::size_t t = s + 1; t < rows.size() && wastes_after(s); ++t) {
      if (wastes_after(t - 1) &&
          inequality.is_of_interest(rows[t].waste.ball - rows[s].waste.ball,
                                    rows[t].allowed_started.ball - rows[s].allowed_done.ball)) {
        inequality.consider(rows[t].waste.value - rows[s].waste.value,
                            rows[t].allowed_started.value - rows[s].allowed_done.value,
                            rows[s].time, rows[t].time);
      }
    }
  }
}

void check_left_over(const std::vector<Integrals>& rows, int machines, LemmaCheck& check) {
  Inequality inequality(check);
  const Real quarter = Real(machines) / 4;
  for (const Integrals& row : rows) {
    if (!row.lead.is_exactly_zero()) {
      inequality.consider(row.lead, quarter * row.time + row.waste.value, 0, row.time);
    }
  }
}

using LemmaChecks = std::array<LemmaCheck, all_lemmas.size()>;

LemmaCheck& check_of(LemmaChecks& checks, Lemma lemma) {
  return checks.at(static_cast<std::size_t>(lemma));
}

void check_rules(const Instance& instance, const Schedule& online, int machines,
                 const Timeline& line, LemmaChecks& checks) {
  const auto require = [&](bool holds, Lemma lemma, std::size_t when) {
    if (!holds) {
      trip(check_of(checks, lemma), line.times[when].at, line.times[when].at);
    }
  };
  for (std::size_t now = 0; now < line.times.size(); ++now) {
    const Moment moment(line, now);
    require(!moment.pending || moment.locked || moment.busy >= machines, Lemma::no_idling, now);
  }
  for (std::size_t j = 0; j < instance.size(); ++j) {
    const std::size_t now = line.jobs[j].start;
    const int machine = online.jobs[j].machine;
    require(line.jobs[j].release <= now && machine >= 0 && machine < machines, Lemma::feasible,
            now);
    for (std::size_t k = 0; k < instance.size(); ++k) {
      const Ranks& other = line.jobs[k];
      if (other.start > now && other.release <= now) {
        require(order(instance[j].size, instance[k].size) >= 0, Lemma::longest_first, now);
      } else if (other.start <= now && k != j) {
        require(other.lock_end <= now && (online.jobs[k].machine != machine || other.end <= now),
                Lemma::feasible, now);
      }
    }
  }
}

}  // namespace

const char* name_of(Lemma lemma) {
  constexpr std::array names{"waste", "left-over", "no-idling", "longest-first", "feasible"};
  return names.at(static_cast<std::size_t>(lemma));
}

LemmaChecks check_lemmas(const Instance& instance, const Algorithm& algorithm,
                         const Contest& outcome, const Deadline& deadline) {
  LemmaChecks checks;
  try {
    const Timeline line = lay_out(instance, algorithm, outcome);
    check_rules(instance, outcome.online, algorithm.machines(), line, checks);
    const std::vector<Integrals> rows = integrate(instance, algorithm, line);
    check_waste(rows, check_of(checks, Lemma::waste), deadline);
    check_left_over(rows, algorithm.machines(), check_of(checks, Lemma::left_over));
  } catch (const Unsettled&) {
    for (LemmaCheck& check : checks) {
      check.unsettled = true;
    }
  }
  return checks;
}

}  // namespace proviso::schedule
