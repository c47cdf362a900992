#pragma once

#include <optional>
#include <string>

#include "expr/claim_parts.hpp"
#include "prove/decide.hpp"

namespace proviso::survey {

/// `claim` with `value` in the place of `name`. If that is one of its variables, what its range
/// demands of `value` becomes an assumption. Requires an integer for an integer variable, and a
/// listed value for one with a list.
Claim pinned(Claim claim, const std::string& name, const Expr& value);

/// `claim` with each variable that has only one value replaced by it.
Claim without_single_values(Claim claim);

/// Drops the assumptions without variables that are true. False if one of them is false.
bool drop_settled_assumptions(Claim& claim);

/// The least integer that a lower end allows.
Expr first_integer(const End& lower);

/// Asks the prover many similar questions. Each gets little work at first, and the usual amount
/// only until that has been in vain a few times.
class Questioner {
 public:
  explicit Questioner(const ProveOptions& options) : options_(options) {}

  /// Nothing if the claim's range is empty.
  std::optional<Decision> ask(const Claim& claim);
  /// How many questions got the usual amount of work.
  [[nodiscard]] std::int64_t hard_questions() const { return hard_questions_; }

 private:
  ProveOptions options_;
  int patience_ = 2;
  std::int64_t hard_questions_ = 0;
};

}  // namespace proviso::survey
