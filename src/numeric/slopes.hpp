#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/contractor.hpp"

namespace proviso::numeric {

/// A function's value at each point x that counts lies in constant + slopes . (x - centre).
template <typename Number>
struct SlopeForm {
  Number constant;
  std::vector<Number> slopes;
};

/// Makes linear forms from a Contractor's last enclosures. Each call must be given a Contractor
/// with the tape and the precision of the first.
template <typename Number>
class Slopes {
 public:
  explicit Slopes(const Contractor<Number>& enclosed);

  /// Makes a form of each operation about the point `centre`. Tells whether each is continuous on
  /// the box, if it has a value throughout.
  bool linearise(const Contractor<Number>& enclosed, const std::vector<Number>& centre,
                 const Tape::Plan& plan);
  /// The same for one place. What is in a branch that is not taken has no bearing on it.
  [[nodiscard]] bool is_continuous(std::size_t place) const { return !jumps_[place]; }
  /// As linearise, after enclosing a single point, so that the slopes are derivatives.
  void differentiate(const Contractor<Number>& enclosed, const Tape::Plan& plan);
  [[nodiscard]] SlopeForm<Number> form(std::size_t place) const;

  /// The variables on which a place depends, in order.
  [[nodiscard]] const std::vector<std::size_t>& variables_at(std::size_t place) const {
    return variables_[place];
  }
  /// The work done so far, in units of about one addition of Numbers.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  class Operation;

  Precision bits_;
  std::size_t variable_count_;
  std::vector<std::vector<std::size_t>> variables_;
  std::vector<BasicEnclosure<Number>> centres_;
  /// For each place, a slope for each variable; empty until it is needed.
  std::vector<std::vector<Number>> slopes_;
  std::vector<bool> jumps_;
  CallRules<Number> calls_;
  std::int64_t work_ = 0;
};

}  // namespace proviso::numeric
