#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/tape.hpp"
#include "numeric/models/cube.hpp"
#include "numeric/models/taylor_model.hpp"

namespace proviso::numeric {

/// A side for each variable of a Clause.
using FastBox = std::vector<FastInterval>;

/// The statement that, at each point of a box, one of some terms has a value and is positive.
/// Threads may share it.
struct Clause {
  /// The models are polynomials of this order in the first `expanded` variables, whose sides must
  /// be bounded. Requires that Monomials::fit them.
  Clause(const std::vector<Expr>& positive_terms, const std::vector<std::string>& variables,
         std::size_t expanded, std::size_t order);

  /// `sign` times the value at `place`.
  struct Term {
    std::size_t place = 0;
    double sign = 1;
  };
  /// A place has a value, and it is that of `place`, wherever `place` has one and each condition's
  /// place has one of its signs. These give models to quotients, powers, corners and `if`.
  struct Form {
    std::size_t place = 0;
    std::vector<std::pair<std::size_t, Signs>> conditions;
  };

  const Monomials& monomials;
  Tape tape;
  /// The shortest first, so each comes after those that are a part of it.
  std::vector<Term> terms;
  std::vector<std::vector<Form>> forms;
  std::vector<FastEnclosure> constants;
};

/// Tests a clause on boxes, by Taylor models. Only one thread may use it.
class ClauseTester {
 public:
  /// `clause` must outlive this.
  explicit ClauseTester(const Clause& clause);

  /// Nothing if the clause is true on `box`; else a point of the cube near which that was not
  /// shown. The errors of the models count `caution` times, which is at least 1, and their
  /// polynomials are bounded on at most `most_boxes` parts of the box.
  std::optional<CubePoint> doubt(const FastBox& box, double caution, std::int64_t most_boxes);

  /// What is known at a place, at the points of the last box at which no earlier term is positive.
  struct Known {
    FastEnclosure range;
    TaylorModel model;
    /// The place from whose parts it was worked out: its own, or a form's.
    std::size_t source = 0;
  };
  [[nodiscard]] const Known& at(std::size_t place) const { return known_[place]; }
  /// The places that the last box needed, each after those that it used.
  [[nodiscard]] const std::vector<std::size_t>& order() const { return order_; }

  /// The work done so far, in multiplications of doubles, and the boxes bounded.
  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] std::int64_t boxes() const { return boxes_; }

 private:
  const Known& evaluate(std::size_t place);
  bool take_form(std::size_t place);
  bool make_model(const Tape::Step& step, TaylorModel& model);

  const Clause& clause_;
  std::vector<Known> known_;
  std::vector<bool> evaluated_;
  std::vector<std::size_t> order_;
  std::int64_t work_ = 0;
  std::int64_t boxes_ = 0;
};

}  // namespace proviso::numeric
