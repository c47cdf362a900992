#pragma once

#include <set>

#include "prove/linear/linear_search.hpp"

namespace proviso::proof::arithmetic {

/// Goes on where LinearSearch meets a product or a function. It adds products of facts, among them
/// the envelopes of McCormick (1976), and tangents and secants. If the solution still stands, it
/// splits the range of a variable in the offending term, which makes the envelopes tighter.
class EnvelopeSearch final : public LinearSearch {
 public:
  EnvelopeSearch(Search& search, const Goal& goal, std::int64_t work)
      : LinearSearch(search, goal, work, work) {}

 private:
  SharedPlan refine(const Finding& finding) override;

  void choose_monomials();
  void want(const Monomial& monomial);
  [[nodiscard]] bool is_wanted(Id a, Id b) const;
  [[nodiscard]] Ids multiplicands();
  void assume_products();
  void assume_tangents(const std::vector<double>& point);
  void assume_lines(const Expr& atom, double value, const std::vector<double>& point);
  SharedPlan split_within(int column, const std::vector<double>& point);

  /// The monomials that a product may have.
  std::set<Monomial> wanted_;
  /// How often the present case has been tightened.
  int rounds_ = 0;
};

}  // namespace proviso::proof::arithmetic
