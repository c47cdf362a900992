#include "prove/method_names.hpp"

#include <bitset>
#include <unordered_set>

namespace proviso::proof {
namespace {

class RulesUsed {
 public:
  void add(const Derivation& proof) {
    if (seen_.insert(proof.get()).second) {
      used_.set(proof->rule.index());
      for (const Derivation& premise : proof->premises) {
        add(premise);
      }
    }
  }

  template <typename... Rules>
  [[nodiscard]] bool any() const {
    return (used_.test(Rule(Rules{}).index()) || ...);
  }

 private:
  std::unordered_set<const Tree*> seen_;
  std::bitset<std::variant_size_v<Rule>> used_;
};

}  // namespace

std::string method_names(const Evidence& evidence, std::size_t variables) {
  if (evidence.refutation) {
    return evidence.refutation->location.bracket ? "sign change" : "evaluation";
  }
  RulesUsed used;
  for (const Proof& proof : evidence.proofs) {
    used.add(proof->derivation());
  }
  const bool isolates = variables == 1 && used.any<Split>() && used.any<Coefficients>() &&
                        !used.any<Taylor, Monotone>();
  std::string names;
  int count = 0;
  for (const auto& [applies, name] : std::initializer_list<std::pair<bool, const char*>>{
           {used.any<Series>(), "series"},
           {used.any<Corner, Round, Residues>(), "corners"},
           {used.any<Monotone>(), "monotonicity"},
           {used.any<Logarithm>(), "logarithms"},
           {used.any<Raise>(), "powers"},
           {isolates, "root isolation"},
           {!isolates && used.any<Split, Taylor>(), "boxes"},
           {!isolates && used.any<Coefficients>(), "coefficients"}}) {
    if (applies && count++ < 2) {
      names.append(names.empty() ? "" : ", ").append(name);
    }
  }
  if (names.empty()) {
    return used.any<Combine>() ? "algebra" : "evaluation";
  }
  return names;
}

}  // namespace proviso::proof
