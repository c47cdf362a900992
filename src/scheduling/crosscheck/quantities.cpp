#include "scheduling/crosscheck/quantities.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <string_view>

#include "support/text.hpp"

namespace proviso::crosscheck {
namespace {

template <typename Number>
class Glossary {
 public:
  using Quantity = std::optional<RunQuantity<Number>>;

  static Quantity find(const std::string& name) {
    for (const auto look_up : {of_the_run, of_a_job, of_an_interval}) {
      if (Quantity found = look_up(name)) {
        return found;
      }
    }
    return std::nullopt;
  }

 private:
  using Run = ObservedRun<Number>;
  using Job = typename Run::Job;
  using Seen = const View<Number>&;
  using Value = std::optional<Number>;
  /// Null if the run has no such job.
  using JobChoice = std::function<const Job*(Seen)>;

  static bool is_early(const Run& run, const Job& job) {
    return ordering(job.start, run.jobs.back().release) < 0;
  }

  /// The sum of `term` over the jobs that are not critical.
  template <typename Term>
  static Number over_others(const Run& run, const Term& term) {
    Number total{};
    for (std::size_t job = 0; job < run.jobs.size(); ++job) {
      if (!std::ranges::binary_search(run.critical, job)) {
        total = total + term(run.jobs[job]);
      }
    }
    return total;
  }

  static Number critical_work(const Run& run, int begin, int end) {
    Number total{};
    for (int index = begin; index < end; ++index) {
      total = total + run.critical_job(index).size;
    }
    return total;
  }

  /// The critical jobs on each machine of the optimum.
  static std::vector<int> crowds(const Run& run, bool only_early) {
    std::vector<int> counts(run.machines);
    for (const std::size_t job : run.critical) {
      counts[run.jobs[job].offline_machine] += !only_early || is_early(run, run.jobs[job]) ? 1 : 0;
    }
    return counts;
  }

  static Number pairs_in(const std::vector<int>& counts) {
    return static_cast<int>(std::ranges::count_if(counts, [](int count) { return count >= 2; }));
  }

  static Quantity of_the_run(const std::string& name) {
    static const std::map<std::string, Number (*)(const Run&)> table = {
        {"C",
         [](const Run& run) -> Number { return run.jobs.back().start + run.jobs.back().size; }},
        {"t", [](const Run& run) -> Number { return run.chain_start(); }},
        {"theta", [](const Run& run) -> Number { return run.theta; }},
        {"rmin", [](const Run& run) -> Number { return run.jobs.front().start; }},
        {"k", [](const Run& run) -> Number { return run.chain_length(); }},
        {"T", [](const Run& run) -> Number { return run.offline_work(0, 1); }},
        {"S",
         [](const Run& run) -> Number {
           return critical_work(run, run.machines, run.machines + run.chain_length() - 1);
         }},
        {"B",
         [](const Run& run) -> Number {
           return over_others(run, [](const Job& job) { return job.size; });
         }},
        {"V",
         [](const Run& run) -> Number {
           return over_others(run,
                              [&](const Job& job) { return run.waste(job, 0, run.chain_start()); });
         }},
        {"early",
         [](const Run& run) -> Number {
           return static_cast<int>(std::ranges::count_if(
               run.critical, [&](std::size_t job) { return is_early(run, run.jobs[job]); }));
         }},
        {"pairs", [](const Run& run) -> Number { return pairs_in(crowds(run, false)); }},
        {"early_pairs", [](const Run& run) -> Number { return pairs_in(crowds(run, true)); }},
        {"most", [](const Run& run) -> Number { return std::ranges::max(crowds(run, false)); }}};
    if (name == "x") {
      return RunQuantity<Number>{[](Seen view) -> Value { return view.run.jobs[view.x].size; },
                                 {.triple = true}};
    }
    const auto row = table.find(name);
    if (row == table.end()) {
      return std::nullopt;
    }
    return RunQuantity<Number>{[of = row->second](Seen view) -> Value { return of(view.run); }};
  }

  /// A greater s/p means a smaller locking parameter.
  static const Job* by_start_over_size(const Run& run, int begin, int end, bool only_early,
                                       int wanted) {
    const Job* best = nullptr;
    for (int index = begin; index < end; ++index) {
      const Job& job = run.critical_job(index);
      if ((!only_early || is_early(run, job)) &&
          (best == nullptr || ordering(job.start / job.size, best->start / best->size) == wanted)) {
        best = &job;
      }
    }
    return best;
  }

  /// What follows the letter of a job's quantity: "", "[3]" or "_a".
  static JobChoice job_named(std::string_view suffix) {
    static const std::map<std::string_view, const Job* (*)(Seen)> table = {
        {"", [](Seen view) { return &view.run.jobs.back(); }},
        {"_a", [](Seen view) { return &view.run.jobs[view.a]; }},
        {"_b", [](Seen view) { return &view.run.jobs[view.b]; }},
        {"_2",
         [](Seen view) {
           return view.run.chain_length() < 2 ? nullptr : &view.run.jobs[view.run.jobs.size() - 2];
         }},
        {"_e",
         [](Seen view) { return by_start_over_size(view.run, 0, view.run.machines, true, 1); }},
        {"_f", [](Seen view) {
           return by_start_over_size(view.run, view.run.machines,
                                     static_cast<int>(view.run.critical.size()), false, -1);
         }}};
    if (const auto row = table.find(suffix); row != table.end()) {
      return row->second;
    }
    unsigned index = 0;
    const char* last = &suffix.back();
    if (suffix.size() < 3 || !suffix.starts_with('[') || *last != ']' ||
        std::from_chars(suffix.data() + 1, last, index).ptr != last) {
      return {};
    }
    return [index](Seen view) {
      return index < view.run.critical.size() ? &view.run.jobs[view.run.critical[index]] : nullptr;
    };
  }

  static Quantity of_a_job(const std::string& name) {
    static const std::map<std::string, Number (*)(const Job&)> table = {
        {"r", [](const Job& job) -> Number { return job.release; }},
        {"s", [](const Job& job) -> Number { return job.start; }},
        {"p", [](const Job& job) -> Number { return job.size; }},
        {"l", [](const Job& job) -> Number { return job.lock; }},
        {"o", [](const Job& job) -> Number { return job.offline_start; }},
        {"u", [](const Job& job) -> Number { return job.start / job.size; }},
        {"alpha", [](const Job& job) -> Number { return job.lock / job.size; }}};
    const std::size_t split = std::min(name.find_first_of("_["), name.size());
    // The paper's alpha_s belongs to the early job e.
    const std::string suffix = name == "alpha_s" || name == "u_s" ? "_e" : name.substr(split);
    const auto row = table.find(name.substr(0, split));
    const JobChoice choice = job_named(suffix);
    if (row == table.end() || !choice || name == "alpha") {
      return std::nullopt;
    }
    return RunQuantity<Number>{[of = row->second, choice](Seen view) -> Value {
                                 const Job* job = choice(view);
                                 return job == nullptr ? std::nullopt : Value(of(*job));
                               },
                               {.pair = suffix == "_a" || suffix == "_b"}};
  }

  static Quantity time_named(const std::string& word) {
    static const std::map<std::string, std::string> names = {
        {"rmin", "rmin"}, {"theta", "theta"}, {"r", "r"},    {"t", "t"},   {"s", "s"},
        {"ra", "r_a"},    {"sa", "s_a"},      {"rb", "r_b"}, {"sb", "s_b"}};
    if (word == "0") {
      return RunQuantity<Number>{[](Seen /*view*/) -> Value { return Number{}; }};
    }
    return names.contains(word) ? find(names.at(word)) : std::nullopt;
  }

  static Number waste_between(const Run& run, const Number& from, const Number& to) {
    Number total{};
    for (const Job& job : run.jobs) {
      total = total + run.waste(job, from, to);
    }
    return total;
  }

  /// The work that is left at `from` of the jobs that start before `to`.
  static Number extended_work(const Run& run, const Number& from, const Number& to) {
    Number total{};
    for (const Job& job : run.jobs) {
      if (ordering(job.start, to) < 0) {
        total = total + greater<Number>(job.start + job.size - greater(job.start, from), 0);
      }
    }
    return total;
  }

  static Quantity of_an_interval(const std::string& name) {
    static const std::map<std::string, Number (*)(const Run&, const Number&, const Number&)> table =
        {{"P",
          [](const Run& run, const Number& from, const Number& to) { return run.work(from, to); }},
         {"Popt", [](const Run& run, const Number& from,
                     const Number& to) { return run.offline_work(from, to); }},
         {"W", waste_between},
         {"Phat", extended_work}};
    const std::vector<std::string> words = split_at(name, '_');
    if (words.size() != 3 || !table.contains(words[0])) {
      return std::nullopt;
    }
    const Quantity begin = time_named(words[1]);
    const Quantity end = time_named(words[2]);
    if (!begin || !end) {
      return std::nullopt;
    }
    const auto value = [of = table.at(words[0]), first = begin->value,
                        last = end->value](Seen view) -> Value {
      const Value from = first(view);
      const Value to = last(view);
      return from && to && ordering(*from, *to) <= 0 ? Value(of(view.run, *from, *to))
                                                     : std::nullopt;
    };
    return RunQuantity<Number>{value, {.pair = begin->picks.pair || end->picks.pair}};
  }
};

}  // namespace

template <typename Number>
std::vector<View<Number>> views_of(const ObservedRun<Number>& run, Picks picks) {
  const auto share_a_machine = [&](std::size_t a, std::size_t b) {
    return a != b && run.jobs[a].offline_machine == run.jobs[b].offline_machine;
  };
  const auto is_least_of_three = [&](std::size_t x) {
    return std::ranges::count_if(run.critical, [&](std::size_t other) {
             return share_a_machine(x, other) &&
                    ordering(run.jobs[other].size, run.jobs[x].size) >= 0;
           }) >= 2;
  };
  const std::vector<std::size_t> unpicked = {0};
  std::vector<View<Number>> views;
  for (const std::size_t a : picks.pair ? run.critical : unpicked) {
    for (const std::size_t b : picks.pair ? run.critical : unpicked) {
      for (const std::size_t x : picks.triple ? run.critical : unpicked) {
        if ((!picks.pair || share_a_machine(a, b)) && (!picks.triple || is_least_of_three(x))) {
          views.push_back({run, a, b, x});
        }
      }
    }
  }
  return views;
}

template <typename Number>
std::optional<RunQuantity<Number>> find_quantity(const std::string& name) {
  return Glossary<Number>::find(name);
}

template std::vector<View<double>> views_of(const ObservedRun<double>&, Picks);
template std::vector<View<schedule::Real>> views_of(const ObservedRun<schedule::Real>&, Picks);
template std::optional<RunQuantity<double>> find_quantity(const std::string&);
template std::optional<RunQuantity<schedule::Real>> find_quantity(const std::string&);

}  // namespace proviso::crosscheck
