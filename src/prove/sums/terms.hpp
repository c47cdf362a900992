#pragma once

// What the methods for sums, products and factorials share. docs/sums.md describes them.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "expr/algebra.hpp"
#include "prove/rewrite/rewrite.hpp"

namespace proviso::proof::sums {

/// A sum or a product with a lower end, opened with an index that the goal does not use.
struct Indexed {
  Expr node;
  Expr index;
  Expr first;
  std::optional<Expr> last;
  Expr term;

  /// Nothing for any other node.
  static std::optional<Indexed> of(const Goal& goal, const Expr& node);

  [[nodiscard]] const std::string& name() const { return index.name(); }
  [[nodiscard]] bool is_sum() const;
  /// `function` of the index, at another value of it.
  [[nodiscard]] Expr at(const Expr& function, const Expr& value) const;
  /// last - first + 1, which is negative if the range is reversed. Requires a last.
  [[nodiscard]] Expr count() const;
  /// The sum or product of another term, between other ends or the same.
  [[nodiscard]] Expr rebuilt(const Expr& other, const Expr& from,
                             const std::optional<Expr>& to) const;
  [[nodiscard]] Expr rebuilt(const Expr& other) const { return rebuilt(other, first, last); }
  /// The goal that `fact` is true at each index.
  [[nodiscard]] Goal for_each(const Goal& goal, const Fact& fact) const;
};

/// A sum or a product.
bool is_indexed(const Expr& node);
/// A factorial or a binomial coefficient.
bool is_counting(const Expr& node);
/// The sums and products, and the factorials and binomials with a variable, that `roots` need.
std::vector<Expr> discrete_parts(std::span<const Expr> roots);
inline std::vector<Expr> discrete_parts(const Expr& root) { return discrete_parts({&root, 1}); }

/// One form for all ratios that are equal, with the operands of functions in that form too.
Expr canonical(const Expr& expr);
/// a - b, if that is a number.
std::optional<Rational> offset(const Expr& a, const Expr& b);
/// The coefficient of `part`, if `expr` is linear in it.
std::optional<Expr> coefficient_in(const Expr& expr, const Expr& part);
Expr product_of(const Algebra& algebra, const Factorization& product);

/// Most proofs are too long for the first pass, and the hunt for counterexamples that follows a
/// pass is costly on sums. So the caller's first goals get more work at once.
void grant_first_work(Search& search);
/// Whether no sample refutes it.
bool is_plausible(Search& search, const Goal& goal);
/// Whether a short search proves it.
bool is_soon_proved(Search& search, const Goal& goal, const Fact& fact);

/// Drops the facts about discrete parts and quantifiers that the claim does not have, and solves.
Search::Tactic on_its_own(Search& search);
/// Cites a principle, with `tactics` for the last premises and on_its_own for the others.
Outcome by_citing(Search& search, const Goal& goal, const Cite& rule,
                  std::vector<Search::Tactic> tactics);
/// Puts `value` for `node`, as the principle concludes that node - value is 0. `step` is for the
/// last of its conditions.
Rewrite by_principle(Search& search, const Expr& node, const Expr& value, const Cite& rule,
                     const Search::Tactic& step = {});
/// Puts `other` for the sum or product. Its index j stands for direction*j + shift.
Rewrite by_reindexing(Search& search, const Indexed& terms, const Expr& other, int direction = 1,
                      const Expr& shift = 0);
/// Splits the range after `before`.
Rewrite by_splitting(Search& search, const Indexed& terms, const Expr& before);

/// `trial` has a counterexample. If it seems to hold once an integer variable is larger, the goal
/// is split there. `variable` is the goal's name for the trial's variable `in_trial`.
Outcome by_later_start(Search& search, const Goal& goal, const std::string& variable,
                       const Goal& trial, const std::string& in_trial);
/// The same for each integer variable that the two have in common.
Outcome by_later_start(Search& search, const Goal& goal, const Goal& trial);

}  // namespace proviso::proof::sums
