#pragma once

// What the enclosures of all binders share: a count of their work, and a limit on it.

#include <cstdint>
#include <span>

#include "expr/enclosure.hpp"
#include "expr/expr.hpp"

namespace proviso {

/// Encloses a binder by its record, given an enclosure for each of node.variables().
/// Those of constants are remembered.
Enclosure enclose_binder(const Expr& node, std::span<const Enclosure> variables, Precision bits);

/// Counts work, in the units of Polynomial::work_done. False once the outermost binder that is
/// being enclosed has had its share; a record may then return what it has.
bool spend_on_binder(std::int64_t work);
/// All that this thread has counted. It does not depend on what was remembered.
std::int64_t binder_work_done();
/// A constant is enclosed once and used often, so each use counts as that part of the work.
inline constexpr std::int64_t uses_of_a_constant = 200;

/// A search for proofs raises the precision until it gives up, and must not wait for more digits.
inline constexpr int usual_accuracy = 192;
/// Enough to steer a search, and for a box whose own width blurs the rest.
inline constexpr int rough_accuracy = 24;

/// The binary digits at which integrals and extrema aim, when they are enclosed at a precision.
/// The checker aims at the same.
int binder_accuracy(Precision bits);
/// The least precision at which they aim at that many.
Precision precision_for_accuracy(int accuracy);

/// While it lives, this thread's binders aim at no more binary digits than this, and may take the
/// work that so many need. Constants, which are remembered, never aim at fewer than usual.
class MostAccuracy {
 public:
  explicit MostAccuracy(int accuracy);
  MostAccuracy(const MostAccuracy&) = delete;
  MostAccuracy& operator=(const MostAccuracy&) = delete;
  ~MostAccuracy();

 private:
  int before_;
};

}  // namespace proviso
