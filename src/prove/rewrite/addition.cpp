// Laws of the form f(a + b) = ... and f(-a) = ... write each call with calls on a few independent
// operands. What is left is a polynomial in those.

#include <algorithm>
#include <cstdlib>
#include <set>
#include <tuple>

#include "prove/rewrite/expansions.hpp"
#include "prove/rewrite/rewrite.hpp"

namespace proviso::proof {
namespace {

// The degree of the polynomial that a call becomes. Past it, boxes do better.
constexpr int max_multiples = 12;

/// An operand, as integer multiples of the units.
using Multiples = std::vector<int>;

int size_of(const Multiples& multiples) {
  int size = 0;
  for (const int multiple : multiples) {
    size += std::abs(multiple);
  }
  return size;
}

// Exponentials are left out: fewer_exponentials does the same for them, and for all powers.
bool has_addition_formula(const Expr& node) {
  return is_smooth_call(node) && !is_exponential(node) &&
         law_with_left(node.function()(first_term() + second_term())) != nullptr;
}

// Each operand as a sum of multiples of parts. It is one part, unless it shares a term with an
// operand of which it is no multiple.
std::vector<std::vector<Summand>> summands_of_operands(const std::vector<Expr>& calls) {
  Algebra algebra;
  std::vector<std::vector<Summand>> sums;
  std::vector<Summand> wholes;
  for (const Expr& call : calls) {
    const auto& terms = sums.emplace_back(summands_of(algebra, call.operand()));
    const Rational leading = terms.empty() ? 1 : terms.front().coefficient;
    wholes.push_back({leading, algebra.expr(algebra.ratio(call.operand() / leading))});
  }
  // A change of variable has made such a sum out of one variable, and the calls on its terms say
  // less.
  const auto has_product = [](const std::vector<Summand>& terms) {
    return std::any_of(terms.begin(), terms.end(),
                       [](const Summand& term) { return term.part.variables().size() > 1; });
  };
  const bool may_split = std::none_of(sums.begin(), sums.end(), has_product);
  std::vector<std::vector<Summand>> chosen;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const auto is_shared = [&](const Summand& other) {
      return std::any_of(sums[i].begin(), sums[i].end(), [&](const Summand& own) {
        return own.part == other.part && !own.part.is_constant();
      });
    };
    bool splits = false;
    for (std::size_t j = 0; j < calls.size(); ++j) {
      splits = splits || (wholes[i].part != wholes[j].part &&
                          std::any_of(sums[j].begin(), sums[j].end(), is_shared));
    }
    chosen.push_back(may_split && splits ? sums[i] : std::vector{wholes[i]});
  }
  return chosen;
}

class AdditionChain {
 public:
  AdditionChain(Search& search, const std::vector<std::vector<Summand>>& sums) : search_(search) {
    for (const std::vector<Summand>& terms : sums) {
      for (const auto& [coefficient, part] : terms) {
        const std::size_t place = place_of(part);
        units_.resize(std::max(units_.size(), place + 1), {0, part});
        units_[place].coefficient = gcd(units_[place].coefficient, coefficient);
      }
    }
  }

  /// False if the call would grow too large.
  bool add(const Expr& call, const std::vector<Summand>& terms) {
    Multiples multiples(units_.size());
    for (const auto& [coefficient, part] : terms) {
      const Rational multiple = coefficient / units_[place_of(part)].coefficient;
      if (abs(multiple) > max_multiples) {
        return false;
      }
      multiples[place_of(part)] = static_cast<int>(multiple.to_int64().value());
    }
    const Expr plain = call.function()(operand_of(multiples));
    if (plain != call) {
      rewrites_.push_back({Change{call, plain}});
    }
    expect(plain, multiples);
    return size_of(multiples) <= max_multiples;
  }

  // Largest first, so that no call comes back after it was replaced.
  Rewrites expanded() && {
    bool expands = false;
    while (!waiting_.empty()) {
      const auto [size, negative, name, multiples] = *waiting_.rbegin();
      waiting_.erase(std::prev(waiting_.end()));
      if (size > 1 || negative) {
        expand(*find_function(name), multiples, size);
        expands = true;
      }
    }
    return expands ? std::move(rewrites_) : Rewrites{};
  }

 private:
  [[nodiscard]] std::size_t place_of(const Expr& part) const {
    const auto is_it = [&](const Summand& unit) { return unit.part == part; };
    return static_cast<std::size_t>(std::find_if(units_.begin(), units_.end(), is_it) -
                                    units_.begin());
  }

  [[nodiscard]] Expr operand_of(const Multiples& multiples) const {
    Expr operand = 0;
    for (std::size_t i = 0; i < units_.size(); ++i) {
      if (multiples[i] != 0) {
        operand = operand + multiples[i] * units_[i].coefficient * units_[i].part;
      }
    }
    return operand;
  }

  // Notes the calls on this operand inside `expr`.
  void expect(const Expr& expr, const Multiples& multiples) {
    const bool negative =
        std::any_of(multiples.begin(), multiples.end(), [](int multiple) { return multiple < 0; });
    for (const Expr& node : subexpressions(expr)) {
      if (is_smooth_call(node) && node.operand() == operand_of(multiples)) {
        waiting_.emplace(size_of(multiples), negative, node.function().name, multiples);
      }
    }
  }

  // Splits the operand in halves, or turns a unit round.
  void expand(const Function& function, const Multiples& whole, int size) {
    Multiples first(whole.size());
    Multiples second = whole;
    int wanted = (size + 1) / 2;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      const int taken = std::clamp(whole[i], -wanted, wanted);
      first[i] = size > 1 ? taken : -taken;
      second[i] -= taken;
      wanted -= std::abs(taken);
    }
    const Law* law =
        law_with_left(function(size > 1 ? first_term() + second_term() : -first_term()));
    if (law != nullptr) {
      const LawUse use{law, operand_of(first), operand_of(second)};
      rewrites_.push_back(by_right_side(search_, function(operand_of(whole)), use));
      expect(use.identity().right, first);
      expect(use.identity().right, second);
    }
  }

  Search& search_;
  std::vector<Summand> units_;
  std::set<std::tuple<int, bool, std::string_view, Multiples>> waiting_;
  Rewrites rewrites_;
};

}  // namespace

Rewrites by_addition_formulas(Search& search, const Goal& goal) {
  std::vector<Expr> calls = subexpressions(goal.claim.expr);
  std::erase_if(calls, [&](const Expr& node) {
    return !has_addition_formula(node) || node.is_constant() != goal.claim.expr.is_constant();
  });
  if (calls.size() < 2) {
    return {};
  }
  const std::vector<std::vector<Summand>> sums = summands_of_operands(calls);
  AdditionChain chain(search, sums);
  for (std::size_t i = calls.size(); i-- > 0;) {
    if (!chain.add(calls[i], sums[i])) {
      return {};
    }
  }
  return std::move(chain).expanded();
}

}  // namespace proviso::proof
