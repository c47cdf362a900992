#pragma once

// A method is a row of a table. Each prove/methods/NAME.cpp defines `Method NAME_method()`, and the
// build lists them. No method is trusted: only the kernel makes a proof.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "kernel/kernel.hpp"
#include "prove/search/outcome.hpp"

namespace proviso::proof {

class Search;

/// When a method has its turn. A goal goes through these in order, until it is settled.
enum class Stage {
  /// Any goal, even one that is only glanced at: one rule, and no search.
  leaf,
  /// Any goal in which no variable has just one value. Samples are drawn after this stage.
  opening,
  /// Steps that lose nothing. They leave a claim that evidently has a value and wants >, >=, = or
  /// !=, which the next four stages may assume.
  normalising,
  /// For an inequality in roots and ratios of several variables, on a region that is no bounded
  /// box.
  /// A turn hands its premise to by_reductions, so that a chain of them succeeds or ends quickly.
  reducing,
  /// Each turn gets a part of the work, and then those that ran out share the rest. The next two
  /// stages together are the last competitor, for a claim without corners.
  competing,
  /// One after the other, until one runs out of work.
  restating,
  /// The claim is as plain as it gets. The turns compete.
  structural,
  /// Any goal, with the work that is left.
  closing,
};

/// One place in the order at which a method is tried.
struct Turn {
  Stage stage = Stage::competing;
  /// Within the stage, lower comes first.
  int place = 0;
  /// May return a plain Outcome. Nothing means that it did not apply after all.
  std::function<std::optional<Outcome>(Search&, const Goal&)> run{};
  /// A cheap test; null means always.
  bool (*applies)(Search&, const Goal&) = nullptr;
  /// How much of the work on offer it may use.
  int percent = 100;
  /// Whether an Outcome, even one that is not settled, ends the search up to Stage::closing: the
  /// goal was restated without loss, and the other methods have had their turn on that. Turns
  /// that compete cannot be exclusive.
  bool exclusive = false;
  /// Whether it is also tried on goals with more than max_search_variables, which have only
  /// the first two stages.
  bool any_size = false;
};

struct Method {
  /// For reports and for --without. It has no comma.
  std::string name;
  /// One sentence for a reader of the report.
  std::string meaning;
  /// None for a method that only others call, through Search::as_method.
  std::vector<Turn> turns{};
  /// Whether it is bookkeeping, which a report names only if the proof has nothing else.
  bool routine = false;
};

/// The table, in the order of the file names.
const std::vector<Method>& all_methods();

/// Null if there is none.
const Method* method_named(const std::string& name);

// Tests for Turn::applies. The first three exclude each other.

/// The claim has no variable.
bool is_constant_claim(Search& search, const Goal& goal);
/// The claim is a polynomial in at least one variable.
bool is_polynomial_claim(Search& search, const Goal& goal);
/// The claim has a function of a variable, and so is no ratio of polynomials.
bool has_functions(Search& search, const Goal& goal);
/// The claim has abs, min, max, floor or ceil of a variable.
bool has_corners(Search& search, const Goal& goal);
/// A fact narrows the region.
bool has_facts(Search& search, const Goal& goal);

}  // namespace proviso::proof
