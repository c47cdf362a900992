#include "audit/power_laws.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "kernel/evidence.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/symbolic.hpp"
#include "support/error.hpp"

namespace proviso::audit {
namespace {

/// Applies the prover's laws to all sides of a pair at once, so that they get the same atoms.
class PairRewriter {
 public:
  PairRewriter(Pair& pair, proof::Goal region) : pair_(pair), region_(std::move(region)) {}

  void take_logarithms() {
    for_each_link([&](Comparison& link) {
      if (is_positive(link.left) && is_positive(link.right)) {
        link = {log(link.left), link.relation, log(link.right)};
      }
    });
  }

  void expand_logarithms() {
    const std::vector<proof::Expand> rules = proof::expanded_logarithms(search_, region_, sides());
    for_each_link([&](Comparison& link) {
      link = {proof::with_expansions(link.left, rules), link.relation,
              proof::with_expansions(link.right, rules)};
    });
  }

  /// As an exponential, the root of a product falls into the roots of its factors too.
  void expand_powers() {
    std::vector<Expr> roots = positive_roots();
    std::ranges::reverse(roots);
    for (const Expr& root : roots) {
      replace({{root, exp(root.operand(1) * log(root.operand(0)))}});
    }
    const proof::Goal all = region_.claiming(sum(sides()), Signs::any);
    for (const auto& product : proof::over_common_exponentials(search_, all)) {
      replace({product});
    }
  }

  /// Writes each base of roots as t^L, with L chosen so that all its powers are whole.
  void make_powers_whole() {
    std::vector<Expr> roots = positive_roots();
    std::erase_if(roots, [](const Expr& root) { return root.is_constant(); });
    std::unordered_map<Expr, Rational> degrees;
    for (const Expr& root : roots) {
      Rational& degree = degrees.try_emplace(root.operand(0), 1).first->second;
      degree = lcm(degree, root.operand(1).number().denominator());
    }
    std::unordered_map<Expr, Expr> stand_ins;
    Substitution whole;
    for (const Expr& root : roots) {
      const Expr& base = root.operand(0);
      // No name in a paper starts with a prime.
      const auto [entry, is_new] =
          stand_ins.try_emplace(base, Expr::variable("'" + std::to_string(stand_ins.size())));
      if (is_new) {
        pair_.variables.push_back({entry->second.name(), false, End{0, true}, {}, {}});
        whole.emplace_back(base, pow(entry->second, degrees.at(base)));
      }
      whole.emplace_back(root, pow(entry->second, root.operand(1) * degrees.at(base)));
    }
    replace(whole);
  }

  std::vector<Expr> sides() {
    std::vector<Expr> all;
    for_each_link([&](const Comparison& link) { all.insert(all.end(), {link.left, link.right}); });
    return all;
  }

 private:
  template <typename Visit>
  void for_each_link(const Visit& visit) {
    std::ranges::for_each(pair_.first, visit);
    std::ranges::for_each(pair_.second, visit);
  }

  void replace(const Substitution& substitution) {
    for_each_link([&](Comparison& link) {
      link = {substitute(link.left, substitution), link.relation,
              substitute(link.right, substitution)};
    });
  }

  bool is_positive(const Expr& expr) {
    return proof::evident_signs(search_, region_, expr) == Signs::positive;
  }

  /// The powers of positive bases whose exponents are fractions, innermost first.
  std::vector<Expr> positive_roots() {
    std::vector<Expr> roots = subexpressions(sides());
    std::erase_if(roots, [&](const Expr& node) {
      return node.op() != Op::pow || !node.operand(1).is_number() ||
             node.operand(1).number().is_integer() || !is_positive(node.operand(0));
    });
    return roots;
  }

  Pair& pair_;
  proof::Goal region_;
  proof::Search search_{Deadline()};
};

}  // namespace

std::optional<Pair> with_power_laws(const Pair& pair, bool take_logarithms) {
  try {
    const std::vector<proof::Goal> goals = proof::goals_of({pair.variables, {}, {Comparison{}}});
    if (goals.empty()) {
      return std::nullopt;
    }
    Pair result = pair;
    PairRewriter rewriter(result, goals.back());
    const std::vector<Expr> before = rewriter.sides();
    if (take_logarithms) {
      rewriter.take_logarithms();
    }
    rewriter.expand_logarithms();
    rewriter.expand_powers();
    rewriter.make_powers_whole();
    return rewriter.sides() != before ? std::optional(std::move(result)) : std::nullopt;
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace proviso::audit
