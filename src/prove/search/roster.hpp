#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "prove/search/method.hpp"
#include "prove/statistics.hpp"

namespace proviso::proof {

/// The methods of one search: which are on, in what order, and what each has done.
class Roster {
 public:
  struct Entry {
    std::size_t method = 0;
    const Turn* turn = nullptr;
  };

  /// All of `methods`, which must outlive the roster, but those named in `without`.
  explicit Roster(std::span<const Method> methods = all_methods(),
                  std::span<const std::string> without = {});

  /// In the order of their places.
  [[nodiscard]] std::span<const Entry> turns(Stage stage) const;
  /// Nothing if the method is switched off.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

  [[nodiscard]] bool is_running(std::size_t method) const { return running_ == method; }
  /// Charges the work since the last switch to the method that was running, and returns that.
  std::optional<std::size_t> switch_to(std::optional<std::size_t> method, std::int64_t work_done);
  /// Counts one try. A proof is credited to the first method that returns it.
  void record(std::size_t method, const Outcome& outcome);

  /// Notes that `method` found the counterexample which `proofs` confirm.
  void record_point(std::size_t method, std::span<const Proof> proofs);
  /// Nothing for a point that was a sample or the middle of a box.
  [[nodiscard]] std::optional<std::string> finder_of_point(std::span<const Proof> proofs) const;
  /// The methods nearest the roots of the proofs, routine ones only if there is no other.
  [[nodiscard]] std::string finders_of(std::span<const Proof> proofs) const;
  /// Adds what was done, and that `proofs` were the ones kept.
  void report_to(MethodStatistics& statistics, std::span<const Proof> proofs) const;

 private:
  /// The methods with a step in `proofs`, those nearest the roots first.
  [[nodiscard]] std::vector<std::size_t> methods_in(std::span<const Proof> proofs) const;

  std::vector<const Method*> methods_;
  std::map<Stage, std::vector<Entry>> turns_;
  std::vector<MethodCounts> counts_;
  std::unordered_map<Derivation, std::size_t> finders_;
  std::map<std::vector<Proof>, std::size_t> point_finders_;
  std::optional<std::size_t> running_;
  std::int64_t charged_ = 0;
};

}  // namespace proviso::proof
