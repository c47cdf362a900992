#include "prove/search/method.hpp"

#include <algorithm>

#include "prove/search/search.hpp"

namespace proviso::proof {

const Method* method_named(const std::string& name) {
  const std::vector<Method>& methods = all_methods();
  const auto found = std::find_if(methods.begin(), methods.end(),
                                  [&](const Method& method) { return method.name == name; });
  return found == methods.end() ? nullptr : &*found;
}

bool is_constant_claim(Search& /*search*/, const Goal& goal) {
  return goal.claim.expr.is_constant();
}

bool is_polynomial_claim(Search& search, const Goal& goal) {
  return !goal.claim.expr.is_constant() && search.shape(goal.claim.expr).polynomial;
}

bool has_functions(Search& search, const Goal& goal) {
  return !search.shape(goal.claim.expr).rational;
}

bool has_corners(Search& search, const Goal& goal) { return search.shape(goal.claim.expr).corners; }

bool has_facts(Search& /*search*/, const Goal& goal) { return is_constrained(goal); }

}  // namespace proviso::proof
