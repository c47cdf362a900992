#include "prove/bound_values.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "expr/constant.hpp"
#include "expr/logic.hpp"
#include "language/connectives.hpp"
#include "language/constants.hpp"
#include "prove/quantifiers/citing.hpp"

namespace proviso {
namespace {

/// A report names no more.
constexpr std::size_t max_examples = 8;

// The same value, with a - 4 for a + (-4) and -a for (-1)*a.
Expr with_plain_signs(const Expr& expr) {
  if (expr.operands().empty()) {
    return expr;
  }
  std::vector<Expr> parts;
  std::ranges::transform(expr.operands(), std::back_inserter(parts), with_plain_signs);
  const auto is_negative = [](const Expr& part) {
    return part.op() == Op::neg || (part.is_number() && part.number() < 0);
  };
  if (expr.op() == Op::mul && is_negative(parts[0])) {
    return -(-parts[0] * parts[1]);
  }
  if (expr.op() == Op::add && (is_negative(parts[0]) || is_negative(parts[1]))) {
    return is_negative(parts[1]) ? parts[0] - -parts[1] : parts[1] - -parts[0];
  }
  return Expr::apply(expr.operation(), parts);
}

/// The witnesses that a proof cites.
class CitedWitnesses {
 public:
  explicit CitedWitnesses(const Decision& decision) {
    std::unordered_set<const proof::Tree*> seen;
    std::vector<const proof::Tree*> open;
    for (const proof::Proof& each :
         decision.evidence ? decision.evidence->proofs : std::vector<proof::Proof>()) {
      open.push_back(each->derivation().get());
    }
    while (!open.empty()) {
      const proof::Tree* tree = open.back();
      open.pop_back();
      if (seen.insert(tree).second) {
        note(std::get_if<proof::Cite>(&tree->rule));
        std::ranges::transform(tree->premises, std::back_inserter(open), &proof::Derivation::get);
      }
    }
  }

  /// Nothing if `some` has no witness, or different ones in different cases.
  [[nodiscard]] std::optional<BoundValue> of(const Expr& some, const std::string& name) const {
    const auto found = terms_.find(some);
    if (found == terms_.end() || !found->second) {
      return std::nullopt;
    }
    BoundValue value{name, found->second};
    for (const std::string& other : found->second->variables()) {
      if (const auto zero = zeros_.find(other); zero != zeros_.end()) {
        value.between = zero->second;
      }
      if (!some.mentions(other)) {
        value.term.reset();
      }
    }
    return value;
  }

 private:
  void note(const proof::Cite* cited) {
    if (cited != nullptr && cited->name == "witness") {
      const auto [entry, is_new] = terms_.try_emplace(cited->terms[0], cited->terms[1]);
      entry->second = entry->second == cited->terms[1] ? entry->second : std::nullopt;
    } else if (cited != nullptr && cited->name == "crossing") {
      zeros_[cited->variables[0]] = {cited->terms[0].parts()[0], cited->terms[0].parts()[1]};
    }
  }

  std::unordered_map<Expr, std::optional<Expr>> terms_;
  std::unordered_map<std::string, std::pair<Expr, Expr>> zeros_;
};

bool binds_one_name(const syntax::Node& node, std::string_view word) {
  return node.kind == syntax::Kind::binder && node.text == word && node.over->indices.empty();
}

BoundSystem::Bindings with_binding(BoundSystem::Bindings bindings, const syntax::Node& binder,
                                   const Expr& value) {
  bindings.emplace_back(binder.over->name, value);
  return bindings;
}

std::optional<Decision> decision_aside(const Claim& claim, ProveOptions options) {
  options.pointwise = options.margins = false;
  options.keep_evidence = true;
  options.on_decision = nullptr;
  try {
    return decide(claim, options);
  } catch (const EmptyRange&) {
    return std::nullopt;
  }
}

// The members of a list, or of a range that is unfolded.
std::optional<std::vector<Expr>> few_values_of(const QuantifierAt& quantifier) {
  const auto& [bound, section, node, bindings, at_point] = quantifier;
  std::vector<Expr> values;
  for (const syntax::Node& item : node.over->range.values) {
    values.push_back(at_point(bound.lower(item, section, bindings)));
  }
  if (!values.empty()) {
    return values;
  }
  const Variable range = bound.range_of(node, section, bindings);
  const Expr first = range.lower ? at_point(range.lower->value) : Expr::pi();
  const Expr last = range.upper ? at_point(range.upper->value) : Expr::pi();
  if (!range.integer || !first.is_number() || !last.is_number() ||
      last.number() - first.number() > max_unfolded_terms) {
    return std::nullopt;
  }
  for (Rational value = ceil(first.number()); value <= last.number(); value += 1) {
    values.emplace_back(value);
  }
  return values;
}

// Whether the formula, which has no variable, is shown to be true or false as `truth` says.
bool is_shown(const Expr& formula, Signs truth, const ProveOptions& options) {
  if (!formula.is_constant() || !proof::has_quantifier(formula)) {
    return formula.is_constant() && sign_of(formula) == truth;
  }
  const Expr wanted = truth == Signs::positive ? formula : negation(formula);
  return verdict_aside({{}, {}, {{wanted, Relation::greater, 0}}}, options) == Verdict::holds;
}

std::optional<Expr> first_value_with(const QuantifierAt& quantifier,
                                     const std::vector<Expr>& values, Signs truth,
                                     const ProveOptions& options) {
  const auto found = std::ranges::find_if(values, [&](const Expr& value) {
    const Expr body =
        quantifier.bound.lower(quantifier.node.children.front(), quantifier.section,
                               with_binding(quantifier.bindings, quantifier.node, value));
    return !options.deadline.passed() && is_shown(quantifier.at_point(body), truth, options);
  });
  return found == values.end() ? std::nullopt : std::optional(*found);
}

// The members of a bound family in the first case in which the body has this truth.
std::vector<BoundValue> first_members_with(const QuantifierAt& quantifier, Signs truth,
                                           const ProveOptions& options) {
  const auto members = quantifier.bound.first_case(
      quantifier.node, quantifier.section, quantifier.bindings,
      [&](const Expr& body) { return is_shown(quantifier.at_point(body), truth, options); });
  std::vector<BoundValue> values;
  for (const auto& [name, value] : members.value_or(BoundSystem::Bindings())) {
    values.push_back({name, value});
  }
  return values;
}

bool binds_family(const syntax::Node& node, std::string_view word) {
  return node.kind == syntax::Kind::binder && node.text == word && !node.over->indices.empty();
}

/// Goes through the parts of a true formula that are sure to be true.
struct ExampleFinder {
  const BoundSystem& bound;
  SectionId section;
  const ProveOptions& options;
  std::vector<BoundValue> found{};

  void collect(const syntax::Node& formula, const Claim& region,
               const BoundSystem::Bindings& bindings, const CitedWitnesses& cited) {
    const syntax::Node& node = ungrouped(formula);
    const Substitution fixed = single_values(region.variables);
    const QuantifierAt quantifier{bound, section, node, bindings,
                                  [&](const Expr& expr) { return substitute(expr, fixed); }};
    if (found.size() >= max_examples || !asserts_existence(node)) {
      return;
    }
    if (syntax::is_connective(node, "=>")) {
      collect(node.children.back(), region, bindings, cited);
    } else if (syntax::is_connective(node, "and")) {
      for (const syntax::Node& child : node.children) {
        collect(child, region, bindings, cited);
      }
    } else if (binds_family(node, "exists")) {
      std::ranges::copy(first_members_with(quantifier, Signs::positive, options),
                        std::back_inserter(found));
    } else if (binds_one_name(node, "forall") && node.over->range.values.empty()) {
      collect_for_all(node, region, bindings);
    } else if (binds_one_name(node, "exists") || binds_one_name(node, "eventually")) {
      std::optional<BoundValue> value =
          cited.of(quantifier.at_point(bound.lower(node, section, bindings)), node.over->name);
      const auto values = value || node.text != "exists" ? std::nullopt : few_values_of(quantifier);
      if (const auto first = values
                                 ? first_value_with(quantifier, *values, Signs::positive, options)
                                 : std::nullopt) {
        value = BoundValue{node.over->name, first};
      }
      if (value) {
        value->is_threshold = node.text == "eventually";
        found.push_back(*value);
      }
      if (value && value->term && !value->is_threshold) {
        collect(node.children.front(), region, with_binding(bindings, node, *value->term), cited);
      }
    }
  }

  // The proof has another name for the variable, so the body is proved again under the author's.
  void collect_for_all(const syntax::Node& node, Claim region, BoundSystem::Bindings bindings) {
    Variable range = bound.range_of(node, section, bindings);
    const auto is_taken = [&](const std::string& name) {
      return std::ranges::count(region.variables, name, &Variable::name) > 0 ||
             !bound.claim_of({{Expr::variable(name), Relation::equal, 0}}, section)
                  .variables.empty();
    };
    while (is_taken(range.name)) {
      range.name += '\'';
    }
    region.variables.push_back(range);
    bindings.emplace_back(node.over->name, Expr::variable(range.name));
    region.links = bound.links_of(node.children.front(), section, bindings);
    region = bound.completed(std::move(region), section);
    if (const auto decision = decision_aside(region, options);
        decision && decision->verdict == Verdict::holds) {
      collect(node.children.front(), region, bindings, CitedWitnesses(*decision));
    }
  }

  static bool asserts_existence(const syntax::Node& node) {
    return binds_one_name(node, "exists") || binds_family(node, "exists") ||
           binds_one_name(node, "eventually") ||
           std::ranges::any_of(node.children, asserts_existence);
  }
};

std::vector<BoundValue> value_against_all(const QuantifierAt& quantifier,
                                          const ProveOptions& options) {
  const auto& [bound, section, node, bindings, at_point] = quantifier;
  const std::string& name = node.over->name;
  if (const auto values = few_values_of(quantifier)) {
    const std::optional<Expr> first = first_value_with(quantifier, *values, Signs::zero, options);
    return first ? std::vector<BoundValue>{{name, first}} : std::vector<BoundValue>();
  }
  const Expr all = at_point(bound.lower(node, section, bindings));
  if (!all.is_constant() || !is_binder(all, binders::forall)) {
    return {};
  }
  const Expr body = body_at(all, Expr::variable(name));
  const Comparison link =
      body.op() == Op::truth ? comparison_in(body) : Comparison{body, Relation::greater, 0};
  const std::optional<Decision> decision =
      decision_aside({{range_of(all, name)}, {}, {link}}, options);
  if (!decision || decision->verdict != Verdict::fails || !decision->witness) {
    return {};
  }
  const Coordinate& place = decision->witness->point.front();
  BoundValue value{name, place.exact};
  if (!place.exact) {
    value.between = {place.enclosure.lower().value(), place.enclosure.upper().value()};
  }
  return {value};
}

// Over integers, a shape is a forall of neighbours.
std::vector<BoundValue> neighbours_against(const QuantifierAt& quantifier, std::size_t count,
                                           const ProveOptions& options) {
  const auto& [bound, section, node, bindings, at_point] = quantifier;
  Variable range = bound.range_of(node, section, bindings);
  const Expr n = Expr::variable(range.name = "#n");
  const Expr function =
      at_point(bound.lower(node.children.front(), section, with_binding(bindings, node, n)));
  const Expr all = bind_variable(*find_binder(node.text), {range.name, true, {}, {}, {}}, function);
  for (std::optional<End>* end : {&range.lower, &range.upper}) {
    if (*end) {
      (*end)->value = at_point((*end)->value) - (end == &range.upper ? count - 1 : 0);
    }
  }
  const std::optional<Decision> decision =
      all.is_constant()
          ? decision_aside({{range}, {}, {{body_at(all, n), Relation::greater, 0}}}, options)
          : std::nullopt;
  std::vector<BoundValue> values;
  for (std::size_t i = 0; i < count && decision && decision->verdict == Verdict::fails; ++i) {
    values.push_back({node.over->name, decision->witness.value().point.front().exact.value() + i});
  }
  return values;
}

}  // namespace

std::vector<BoundValue> examples_for(const BoundSystem& bound, const BoundCondition& condition,
                                     const Decision& decision, const ProveOptions& options) {
  ExampleFinder finder{bound, condition.written->section, options};
  if (ExampleFinder::asserts_existence(condition.written->formula)) {
    finder.collect(condition.written->formula, condition.claim, {}, CitedWitnesses(decision));
  }
  for (BoundValue& value : finder.found) {
    value.term = value.term ? std::optional(with_plain_signs(*value.term)) : std::nullopt;
  }
  return finder.found;
}

std::vector<BoundValue> values_against(const QuantifierAt& quantifier, const Decision& decision,
                                       const ProveOptions& options) {
  const syntax::Node& node = quantifier.node;
  if (binds_one_name(node, "forall")) {
    return value_against_all(quantifier, options);
  }
  if (binds_family(node, "forall")) {
    return first_members_with(quantifier, Signs::zero, options);
  }
  const bool is_curved = binds_one_name(node, "convex") || binds_one_name(node, "concave");
  if ((!is_curved && !binds_one_name(node, "increasing") && !binds_one_name(node, "decreasing")) ||
      !node.over->range.values.empty()) {
    return {};
  }
  const std::size_t count = is_curved ? 3 : 2;
  if (node.over->range.form == syntax::Range::Form::steps) {
    return neighbours_against(quantifier, count, options);
  }
  const CitedWitnesses cited(decision);
  Expr denial = negation(
      quantifier.at_point(quantifier.bound.lower(node, quantifier.section, quantifier.bindings)));
  std::vector<BoundValue> values;
  while (values.size() < count) {
    const std::optional<BoundValue> value = cited.of(denial, node.over->name);
    if (!value || !value->term) {
      return {};
    }
    denial = body_at(denial, *value->term);
    values.push_back(*value);
  }
  return values;
}

bool binds_values(const syntax::Node& formula) {
  return (formula.kind == syntax::Kind::binder && is_formula(formula)) ||
         std::ranges::any_of(formula.children, binds_values);
}

}  // namespace proviso
