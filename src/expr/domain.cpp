#include "expr/domain.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "expr/binder.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"

namespace proviso {
namespace {

bool is_false_of_number(const Fact& fact) {
  return fact.expr.is_number() && !overlap(signs_of(fact.expr.number().sign()), fact.signs);
}

// Certificates depend on this judgement, which looks at no operand but a divisor or an exponent.
bool is_total_operation(const Expr& node) {
  if (node.op() != Op::div && node.op() != Op::pow) {
    return node.op() != Op::binder && !domain_of(node);
  }
  if (!node.operand(1).is_number()) {
    return false;
  }
  const Rational& second = node.operand(1).number();
  return node.op() == Op::div ? !second.is_zero() : second.is_integer() && second.sign() >= 0;
}

Expr conjunction(const Expr& a, const Expr& b) { return all_of(std::array{a, b}); }
Expr disjunction(const Expr& a, const Expr& b) { return any_of(std::array{a, b}); }

// `lacking` has the answer for each part of `node`.
Expr lack_of_node(const Expr& node, const std::unordered_map<Expr, Expr>& lacking) {
  if (node.parts().empty()) {
    return 0;
  }
  if (const Binder* binder = node.operation().binding.binder) {
    return disjunction(disjunction(lacks_value(node.parts()[0]), lacks_value(node.parts()[1])),
                       binder->lacks != nullptr ? binder->lacks(node) : 0);
  }
  const Expr& a = node.parts().front();
  const Expr& b = node.parts().back();
  const Expr lack = a == b ? lacking.at(a) : disjunction(lacking.at(a), lacking.at(b));
  if (node.op() == Op::all || node.op() == Op::any) {
    const auto leaves_open = [&](const Expr& part) {
      return disjunction(lacking.at(part), node.op() == Op::all ? part : negation(part));
    };
    return lack == 0 ? lack : conjunction(lack, conjunction(leaves_open(a), leaves_open(b)));
  }
  if (node.op() == Op::choice) {
    return disjunction(lacking.at(a), disjunction(conjunction(a, lacking.at(node.parts()[1])),
                                                  conjunction(negation(a), lacking.at(b))));
  }
  Expr result = lack;
  for (const std::vector<Fact>& way : gaps_of(node)) {
    result = disjunction(result, way.size() == 1 ? truth_of(way[0])
                                                 : conjunction(truth_of(way[0]), truth_of(way[1])));
  }
  return result;
}

}  // namespace

std::vector<std::vector<Fact>> gaps_of(const Expr& node) {
  std::vector<std::vector<Fact>> ways;
  if (const std::optional<Fact> domain = domain_of(node)) {
    ways = {{denied(*domain)}};
  } else if (node.op() == Op::div) {
    ways = {{{node.operand(1), Signs::zero}}};
  } else if (node.op() == Op::pow) {
    const Expr& base = node.operand(0);
    const Expr& exponent = node.operand(1);
    ways = {{{base, Signs::negative}, {exponent - floor(exponent), Signs::positive}},
            {{base, Signs::zero}, {exponent, Signs::negative}}};
  }
  std::erase_if(ways, [](const auto& way) { return std::ranges::any_of(way, is_false_of_number); });
  return ways;
}

bool is_total(const Expr& expr) { return std::ranges::all_of(all_parts(expr), is_total_operation); }

Expr lacks_value(const Expr& expr) {
  std::unordered_map<Expr, Expr> lacking;
  for (const Expr& node : all_parts(expr)) {
    lacking.emplace(node, lack_of_node(node, lacking));
  }
  return lacking.at(expr);
}

}  // namespace proviso
