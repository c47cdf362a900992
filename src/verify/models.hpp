#pragma once

#include "verify/cube.hpp"
#include "verify/evaluate.hpp"
#include "verify/series.hpp"

namespace proviso::verify {

/// An expression on a box, whose sides are scaled to run from -1 to 1: its values are in `range`,
/// and within `error` of a polynomial (a Taylor model).
struct Model {
  Bounds range = all_reals;
  /// If not, the rest says nothing.
  bool is_defined = false;
  Terms terms{0};
  std::size_t degree = 0;
  double error = HUGE_VAL;
  /// Bound the terms of each degree, and all of them.
  std::array<double, max_model_order + 1> sizes{};
  double size = 0;
};

inline Signs signs_between(Bounds a) {
  return (a.low < 0 ? negative : 0) | (a.has_zero() ? zero : 0) | (a.high > 0 ? positive : 0);
}

/// Works out the models of expressions, on one box at a time.
class Models {
 public:
  /// The polynomials are in the `expanded` variables. The other variables range as `goal` says.
  Models(const Cube& cube, std::vector<Expr> expanded, const Goal& goal, std::int64_t bits);

  /// Forgets the last box. This one has a side for each expanded variable.
  void enter(const std::vector<Bounds>& box);
  /// The caller may narrow the range, if from then on fewer points of the box matter.
  Model& of(Expr e);

 private:
  /// An expression has the value of `equal`, wherever that has one and the conditions are true.
  struct Form {
    Expr equal;
    std::vector<Fact> conditions{};
  };
  struct Entry {
    Model model;
    std::uint64_t box = 0;
    std::optional<std::vector<Form>> forms;
  };
  static std::vector<Form> forms_of(Expr e);

  void work_out(Expr e, Model& result);
  void finish(Model& result, double error) const;
  void add(Model& result, double sign_a, const Model& a, double sign_b, const Model& b) const;
  void multiply(Model& result, const Model& a, const Model& b, std::size_t order) const;
  bool compose(Model& result, Expr e, const Model& a);

  const Cube& cube_;
  std::vector<Expr> expanded_;
  Evaluator whole_box_;
  Functions functions_;
  /// By the place of the expression.
  std::vector<std::unique_ptr<Entry>> entries_;
  std::vector<Bounds> box_;
  std::uint64_t boxes_ = 0;
  std::uint64_t count_ = 0;
};

}  // namespace proviso::verify
