#include "scheduling/search/run_type.hpp"

#include <algorithm>
#include <bit>

#include "scheduling/search/fit_test.hpp"

namespace proviso::search {
namespace {

Constraint at_most(const Form& a, const Form& b) { return {a - b, 0}; }

/// The next job's entry is one of `open` jobs (the one before, that one's entry, and so on back to
/// a job that waited), or itself. This counts the ways to add `more` jobs.
std::int64_t count_continuations(int open, int more) {
  // A ballot number: (open + 1) / (open + more + 1) times C(open + 2 more, more).
  const Rational ways =
      count_multisets(open + more + 1, more) * Rational(open + 1, open + more + 1);
  return ways.to_int64().value();
}

}  // namespace

std::int64_t count_patterns(int jobs) { return count_continuations(1, jobs - 1); }

ReleasePattern pattern_numbered(std::int64_t number, int jobs) {
  ReleasePattern pattern{};
  std::vector<int> open = {0};
  for (int job = 1; job < jobs; ++job) {
    int kept = 0;
    for (; number >= count_continuations(kept + 1, jobs - job - 1); ++kept) {
      number -= count_continuations(kept + 1, jobs - job - 1);
    }
    open.resize(kept);
    pattern[job] = static_cast<std::uint8_t>(open.empty() ? job : open.back());
    open.push_back(job);
  }
  return pattern;
}

RunType::RunType(const ReleasePattern& pattern, int jobs, int machines,
                 std::optional<Rational> alpha)
    : pattern_(pattern),
      jobs_(jobs),
      machines_(std::min(machines, jobs)),
      is_static_(alpha.has_value()),
      alpha_(std::move(alpha).value_or(0)),
      approximate_alpha_(alpha_.approximate()) {}

Form RunType::size(int job) {
  Form form;
  form.coefficients[job] = 1;
  return form;
}

Form RunType::start(int job) const {
  Form form;
  if (job > 0 || !is_static_) {
    form.coefficients[start_column(job)] = 1;
  }
  return form;
}

Form RunType::lock_end(int job) const {
  Form form = start(job);
  if (is_static_) {
    form.alpha_column = static_cast<std::int8_t>(job);
    form.alpha_multiple = 1;
  } else {
    form.coefficients[lock_column(job)] = 1;
  }
  return form;
}

LinearProgram RunType::relaxation() const {
  std::vector<Constraint> rows;
  for (int job = 0; job < jobs_; ++job) {
    const int anchor = pattern_[job];
    rows.push_back({start(anchor) + size(job), 1});
    if (job > 0) {
      rows.push_back(at_most(lock_end(job - 1), start(job)));
      rows.push_back(at_most(end(job - 1), end(jobs_ - 1)));
    }
    if (!waits(job)) {
      // As α <= 1, the job before frees its machine no earlier than it ends its lock.
      rows.push_back(at_most(start(job), job < machines_ ? lock_end(job - 1) : end(job - 1)));
      if (!waits(anchor)) {
        rows.push_back(at_most(size(anchor), size(job)));
      }
      // The least of the jobs that overtook this one is the last with the same anchor.
      for (int earlier = job - 1; earlier > anchor; --earlier) {
        if (pattern_[earlier] == anchor) {
          rows.push_back(at_most(size(job), size(earlier)));
          break;
        }
      }
    }
    // What is released from this start on must fit between it and 1.
    Form volume;
    int count = 0;
    for (int later = job; later < jobs_; ++later) {
      if (pattern_[later] >= job) {
        volume = volume + size(later) + (count++ < machines_ ? start(job) : Form{});
      }
    }
    if (count > machines_) {
      rows.push_back({volume, machines_});
    }
  }
  // A size, or the start of a job that waits, is at most 1, and other starts add at most a size.
  return {is_static_ ? 2 * jobs_ - 1 : 3 * jobs_, alpha_, end(jobs_ - 1), std::move(rows), jobs_};
}

/// A job that did not wait for its release starts when the lock ends, or else every machine is
/// busy until then: with the job before, and with m - 1 earlier ones.
std::vector<Case> RunType::causes_of_start(const Choices& choices, int job) const {
  Choices explained = choices;
  explained.explained.set(job);
  std::vector<Case> cases = {{explained, {at_most(start(job), lock_end(job - 1))}}};
  for (unsigned holders = 0; holders < 1U << (job - 1); ++holders) {
    if (std::popcount(holders) != machines_ - 1) {
      continue;
    }
    Case next = {explained, {}};
    bool consistent = true;
    for (int other = 0; other < job && consistent; ++other) {
      std::uint8_t& held = next.choices.held_before[other];
      std::uint8_t& lost = next.choices.lost_before[other];
      const bool known_lost = lost != 0 && lost <= job;
      if (other == job - 1 || (holders >> other & 1U) != 0) {
        consistent = !known_lost;
        if (held < job && other != job - 1) {
          next.rows.push_back(at_most(start(job), end(other)));
          held = static_cast<std::uint8_t>(job);
        }
      } else if (!known_lost) {
        consistent = held < job;
        next.rows.push_back(at_most(end(other), start(job - 1)));
        lost = static_cast<std::uint8_t>(job);
      }
    }
    if (consistent) {
      cases.push_back(std::move(next));
    }
  }
  return cases;
}

/// Of m earlier jobs, the one that ends first has lost its machine once `job` has started.
std::vector<Case> RunType::ways_to_free_a_machine(const Choices& choices, int job,
                                                  std::span<const int> running) const {
  std::vector<Case> cases;
  for (const int first : running) {
    if (choices.held_before[first] > job) {
      continue;
    }
    Case& next = cases.emplace_back(Case{choices, {at_most(end(first), start(job))}});
    next.choices.lost_before[first] = static_cast<std::uint8_t>(job + 1);
    for (const int other : running) {
      if (other != first) {
        next.rows.push_back(at_most(end(first), end(other)));
      }
    }
  }
  return cases;
}

/// A machine of the optimum is done by 1 exactly when each release on it, with all that is
/// released on it from then on, is. Empty machines are alike, so one of them is enough.
std::vector<Case> RunType::optimal_machines(const Choices& choices, int job) const {
  const int used = *std::max_element(choices.machine.begin(), choices.machine.end());
  std::vector<Case> cases;
  for (int machine = std::min(used + 1, machines_); machine >= 1; --machine) {
    Case& next = cases.emplace_back(Case{choices, {}});
    next.choices.machine[job] = static_cast<std::uint8_t>(machine);
    Form load;
    int count = 0;
    for (int anchor = jobs_ - 1; anchor >= 0; --anchor) {
      const int before = count;
      for (int other = anchor; other < jobs_; ++other) {
        if (next.choices.machine[other] == machine && pattern_[other] == anchor) {
          load = load + size(other);
          ++count;
        }
      }
      if (count > std::max(before, 1) && anchor <= pattern_[job]) {
        next.rows.push_back({start(anchor) + load, 1});
      }
    }
  }
  return cases;
}

/// The order matters: explaining the latest start first bounds the makespan soonest, and other
/// orders solve up to eight times as many programs.
template <typename Number>
std::optional<std::vector<Case>> RunType::split_at(const Choices& choices,
                                                   std::span<const Number> point,
                                                   const Number& alpha,
                                                   const Number& tolerance) const {
  const auto start_of = [&](int job) {
    return job == 0 && is_static_ ? Number(0) : point[start_column(job)];
  };
  const auto lock_of = [&](int job) {
    return is_static_ ? alpha * point[job] : point[lock_column(job)];
  };
  const auto end_of = [&](int job) { return start_of(job) + point[job]; };

  for (int job = jobs_ - 1; job >= machines_; --job) {
    const Number just_before = start_of(job) - tolerance;
    int busy = 0;
    for (int other = 0; other < job; ++other) {
      busy += end_of(other) >= just_before ? 1 : 0;
    }
    if (!waits(job) && !choices.explained[job] && busy < machines_ &&
        start_of(job - 1) + lock_of(job - 1) < just_before) {
      return causes_of_start(choices, job);
    }
  }

  FitTest<Number, max_continuous_jobs> fit_test;
  std::optional<int> largest;
  for (int job = 0; job < jobs_; ++job) {
    fit_test.add(start_of(pattern_[job]), point[job]);
    if (choices.machine[job] == 0 && (!largest || point[job] >= point[*largest])) {
      largest = job;
    }
  }
  if (largest && !fit_test.fits(machines_, Number(1) + tolerance, {})) {
    return optimal_machines(choices, *largest);
  }

  for (int job = jobs_ - 1; job >= machines_; --job) {
    std::vector<int> running;
    for (int other = job - 1; other >= 0; --other) {
      const int lost = choices.lost_before[other];
      if ((lost == 0 || lost > job + 1) && end_of(other) > start_of(job) + tolerance) {
        running.push_back(other);
      }
    }
    if (static_cast<int>(running.size()) >= machines_) {
      return ways_to_free_a_machine(choices, job, std::span(running).first(machines_));
    }
  }
  return std::nullopt;
}

std::optional<std::vector<Case>> RunType::split(const Choices& choices,
                                                std::span<const double> point,
                                                double tolerance) const {
  return split_at(choices, point, approximate_alpha_, tolerance);
}

std::optional<std::vector<Case>> RunType::split(const Choices& choices,
                                                std::span<const Rational> point) const {
  return split_at(choices, point, alpha_, Rational(0));
}

schedule::Instance RunType::instance_at(std::span<const Rational> point) const {
  schedule::Instance instance;
  for (int job = 0; job < jobs_; ++job) {
    const Rational release = value_at(start(pattern_[job]), point, alpha_);
    bool after_a_start = false;
    for (int earlier = 0; earlier < job; ++earlier) {
      after_a_start |= point[earlier] > 0 && point[earlier] < point[job] &&
                       value_at(start(earlier), point, alpha_) == release;
    }
    if (point[job] > 0) {
      instance.push_back({{release, after_a_start ? 1 : 0}, {point[job], 0}});
    }
  }
  return instance;
}

Sketch<double> RunType::sketch_at(std::span<const double> point) const {
  Sketch<double> sketch;
  for (int job = 0; job < jobs_; ++job) {
    sketch.push_back({point[job], point[start_column(job)], pattern_[job]});
  }
  return sketch;
}

}  // namespace proviso::search
