#pragma once

// Rule Points with cuts: a box of integers is taken apart, and the goal is evaluated on each part.

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "expr/tape.hpp"
#include "kernel/kernel.hpp"

namespace proviso::proof {

/// What is done with a part, as Points::cuts spells it.
enum class Cut : char { none = '.', halve = '/', peel = '<' };

/// Walks through the parts of a goal's box. It evaluates on doubles, only the branch that an `if`
/// takes, and only what depends on a variable that has moved since the last part.
class IntegerParts {
 public:
  /// Integers from `low` to `high`.
  struct Span {
    std::int64_t low = 0;
    std::int64_t high = 0;

    /// Requires several values, and a cut that is not `none`.
    [[nodiscard]] std::array<Span, 2> parts(Cut cut) const {
      const std::int64_t middle = low + (cut == Cut::peel ? 0 : (high - low) / 2);
      return {{{low, middle}, {middle + 1, high}}};
    }
  };

  /// Whether these are distinct integer variables of the goal, with ends that doubles hold exactly.
  static bool fits(const Goal& goal, const std::vector<std::string>& variables);
  /// Requires that they fit. A list of integers counts as all from its first to its last.
  IntegerParts(Goal goal, std::vector<std::string> variables);

  /// Visits the parts root first, and cuts each as `cut_for` says. Nothing ends the walk, and so
  /// does cutting a point. Tells whether it was completed.
  bool walk(const std::function<std::optional<Cut>()>& cut_for);

  /// Goes to another part.
  void move(std::size_t variable, Span span);

  // About the present part.

  [[nodiscard]] const std::vector<Span>& spans() const { return spans_; }
  /// The first span that has several values; null at a point.
  [[nodiscard]] const Span* first_wide() const;
  /// Whether a fact is evidently false throughout.
  bool is_excluded();
  const FastEnclosure& claim() { return enclosure_at(claim_place_); }
  /// Whether doubles show the goal.
  bool is_evident();
  /// The goal there, with each variable that has just one value replaced by it.
  Goal pinned();

  /// The work done since the last call.
  std::int64_t take_work();

 private:
  const FastEnclosure& enclosure_at(std::size_t place);
  FastEnclosure enclosure_of(const Tape::Step& step);

  Goal goal_;
  std::vector<std::string> variables_;
  std::vector<Span> spans_;
  /// Its first variables are `variables_`.
  Tape tape_;
  std::size_t claim_place_;
  std::vector<std::size_t> fact_places_;
  std::vector<FastEnclosure> enclosures_;
  /// For each place: 1 + the last of `variables_` that it depends on, and when it was enclosed.
  std::vector<std::size_t> levels_;
  std::vector<std::uint64_t> enclosed_at_;
  /// For each level, when a variable up to it last moved.
  std::vector<std::uint64_t> moved_at_;
  std::uint64_t clock_ = 1;
  std::int64_t operations_ = 0;
};

/// Whether rule Points applies, if it has cuts.
bool is_true_on_all_parts(Kernel& kernel, const Goal& goal, const Points& rule, Precision bits);

}  // namespace proviso::proof
