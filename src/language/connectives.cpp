#include "language/connectives.hpp"

#include <algorithm>

#include "expr/logic.hpp"

namespace proviso::syntax {
namespace {

Expr equivalent(std::span<const Expr> formulas) { return equivalence(formulas[0], formulas[1]); }

/// A => B => C is A => (B => C), which is not A or not B or C.
Expr implied(std::span<const Expr> formulas) {
  std::vector<Expr> alternatives(formulas.begin(), formulas.end());
  std::transform(alternatives.begin(), alternatives.end() - 1, alternatives.begin(), negation);
  return any_of(alternatives);
}

Expr negated(std::span<const Expr> formulas) { return negation(formulas[0]); }

}  // namespace

std::span<const Connective> connectives() {
  using enum Connective::Form;
  static constexpr Connective table[] = {
      {pair, "<=>", "⇔", {"Leftrightarrow", "iff", "Longleftrightarrow"}, equivalent},
      {series, "=>", "⇒", {"Rightarrow", "implies", "Longrightarrow"}, implied},
      {series, "or", "∨", {"lor", "vee"}, any_of},
      {series, "and", "∧", {"land", "wedge"}, all_of},
      {prefix, "not", "¬", {"lnot", "neg"}, negated}};
  return table;
}

const Connective* find_connective(std::string_view spelling) {
  for (const Connective& connective : connectives()) {
    if (spelling == connective.word || spelling == connective.sign) {
      return &connective;
    }
  }
  return nullptr;
}

bool is_connective(const Node& node, std::string_view word) {
  return node.kind == Kind::connective && find_connective(node.text)->word == word;
}

bool is_too_loose(const Node& child, const Node& parent) {
  if (child.kind != Kind::connective) {
    return false;
  }
  const Connective* inner = find_connective(child.text);
  return inner->form != Connective::Form::prefix && inner <= find_connective(parent.text);
}

std::vector<const Node*> antecedents_of(const Node& formula) {
  const Node& whole = ungrouped(formula);
  const bool implies = is_connective(whole, "=>");
  std::vector<const Node*> found;
  if (!implies && !is_connective(whole, "and")) {
    return found;
  }
  for (const Node& part : whole.children) {
    const bool is_antecedent = implies && &part != &whole.children.back();
    const std::vector<const Node*> more =
        is_antecedent ? std::vector{&ungrouped(part)} : antecedents_of(part);
    found.insert(found.end(), more.begin(), more.end());
  }
  return found;
}

}  // namespace proviso::syntax
