#include "prove/check.hpp"

#include <algorithm>
#include <unordered_set>

#include "language/constants.hpp"

namespace proviso {
namespace {

/// Decides a claim that the user did not write; `position` is where an empty range is reported.
Decision decide_aside(const Claim& claim, const ProveOptions& options, const Position& position) {
  ProveOptions plain = options;
  plain.pointwise = plain.margins = plain.keep_evidence = false;
  try {
    return decide(claim, plain);
  } catch (const EmptyRange&) {
    throw InputError("the range is empty: no point meets the ranges and assumptions here",
                     position);
  }
}

/// An assumption that no condition depends on is still an error if nothing meets it.
void refuse_idle_contradictions(const BoundSystem& bound, const ProveOptions& options) {
  std::unordered_set<Expr> used;
  for (const BoundCondition& condition : bound.conditions) {
    for (const Comparison& assumption : condition.claim.assumptions) {
      used.insert(assumption.margin());
    }
  }
  for (const Assumption& assumption : bound.system->assumptions) {
    std::vector<Comparison> links = bound.links_of(assumption);
    if (!used.contains(links[0].margin())) {
      Claim claim = bound.claim_of(std::move(links), assumption.section);
      claim.links = {Comparison{}};
      decide_aside(claim, options, assumption.position);
    }
  }
}

std::vector<Decision> decide_conditions(const BoundSystem& bound, const ProveOptions& options) {
  std::vector<Claim> claims;
  std::transform(bound.conditions.begin(), bound.conditions.end(), std::back_inserter(claims),
                 [](const BoundCondition& condition) { return condition.claim; });
  try {
    return decide_all(claims, options);
  } catch (const EmptyRange& empty) {
    const Condition& condition = *bound.conditions[empty.claim()].written;
    throw InputError("the range of condition " + condition.id +
                         " is empty: no point meets its ranges and assumptions",
                     condition.position,
                     "a condition on an empty range would hold, and mean nothing");
  }
}

/// Orders margins by their upper bounds: a value that was seen is a better guide than a lower
/// bound that may be loose.
bool has_lower_top(const Quantity& a, const Quantity& b) {
  const auto top_a = a.exact ? a.exact : a.enclosure.upper();
  const auto top_b = b.exact ? b.exact : b.enclosure.upper();
  return top_a && (!top_b || *top_a < *top_b);
}

bool is_proved_less(const Quantity& a, const Quantity& b) {
  return a.exact && b.exact ? *a.exact < *b.exact
                            : compare(a.enclosure, b.enclosure) == Signs::negative;
}

std::optional<std::size_t> tightest_of(const std::vector<Decision>& decisions) {
  const auto is_unknown = [](const Decision& one) { return one.verdict == Verdict::unknown; };
  if (std::any_of(decisions.begin(), decisions.end(), is_unknown)) {
    return std::nullopt;
  }
  const Quantity* least = nullptr;
  for (const Decision& decision : decisions) {
    if (decision.margin && (least == nullptr || has_lower_top(decision.margin->infimum, *least))) {
      least = &decision.margin->infimum;
    }
  }
  std::optional<std::size_t> tightest;
  const Quantity* best = nullptr;
  for (std::size_t i = 0; i < decisions.size(); ++i) {
    const std::optional<Margin>& margin = decisions[i].margin;
    if (!margin || is_proved_less(*least, margin->infimum)) {
      continue;
    }
    const Quantity& key = margin->at_lower_end ? *margin->at_lower_end : margin->infimum;
    if (best == nullptr || has_lower_top(key, *best)) {
      best = &key;
      tightest = i;
    }
  }
  return tightest;
}

/// That the variable `name`, as it was set, lies in the range that it was declared with.
std::vector<Comparison> within_declared(const BoundSystem& bound, const BoundName& name,
                                        const syntax::Range& range) {
  const auto lower = [&](const syntax::Node& node) {
    return bound.lower(node, name.written.section);
  };
  const auto below = [](bool open) { return open ? Relation::less : Relation::less_equal; };
  std::vector<Comparison> links;
  if (range.lower) {
    links.push_back({lower(*range.lower), below(range.lower_open), name.value});
  }
  if (range.upper) {
    links.push_back({name.value, below(range.upper_open), lower(*range.upper)});
  }
  if (!range.values.empty()) {
    std::vector<Expr> gaps;
    std::transform(range.values.begin(), range.values.end(), std::back_inserter(gaps),
                   [&](const syntax::Node& item) { return name.value - lower(item); });
    links.push_back({product(gaps), Relation::equal, 0});
  }
  if (name.declared->kind == Declaration::Kind::integer &&
      name.written.kind != Declaration::Kind::integer) {
    links.push_back({floor(name.value), Relation::equal, name.value});
  }
  return links;
}

/// Why the settings take the run outside what the system's author vouched for; empty if they don't.
std::string departure_of(const BoundSystem& bound, const ProveOptions& options) {
  if (!bound.options.only.empty()) {
    return "--only checks a selection of the conditions";
  }
  for (const BoundName& name : bound.names) {
    const Declaration& declared = *name.declared;
    if (name.was_set && declared.kind == Declaration::Kind::let) {
      return "the definition of " + declared.name + " was replaced";
    }
    if (!name.was_set || !declared.range) {
      continue;
    }
    const Claim claim =
        bound.claim_of(within_declared(bound, name, *declared.range), declared.section);
    const Verdict verdict = claim.links.empty()
                                ? Verdict::holds
                                : decide_aside(claim, options, declared.position).verdict;
    if (verdict != Verdict::holds) {
      return declared.name + (verdict == Verdict::unknown ? " may leave" : " leaves") +
             " its declared range, " + to_text(*declared.range);
    }
  }
  return "";
}

CertifiedResult certified(const BoundName& name, const Claim& claim) {
  const Substitution fixed = single_values(claim.variables);
  CertifiedResult result{name.written.name,
                         name.written.value ? to_text(*name.written.value) : "",
                         substitute(name.value, fixed),
                         {},
                         {}};
  Substitution corner;
  for (const Variable& variable : claim.variables) {
    if (!variable.lower || variable.lower->open) {
      return result;
    }
    const Expr end = substitute(variable.lower->value, corner);
    corner.emplace_back(Expr::variable(variable.name), variable.integer ? ceil(end) : end);
  }
  // An assumption may rule the corner out, and a dependent range may be empty there.
  const bool may_be_outside =
      !claim.assumptions.empty() || claim.variables.size() > fixed.size() + 1;
  if (!result.expression.is_constant() && may_be_outside) {
    return result;
  }
  const Value value = value_of(substitute(name.value, corner), 20);
  if (value.enclosure.defined == Defined::everywhere) {
    result.value = Quantity{value.enclosure.value, value.exact};
    for (const auto& [variable, end] : corner) {
      if (result.expression.mentions(variable.name())) {
        result.at.push_back({variable.name(), end, value_of(end).enclosure.value});
      }
    }
  }
  return result;
}

void add_results(SystemCheck& check, const std::string& departure, const ProveOptions& options) {
  for (const BoundName& name : check.bound.names) {
    if (name.declared->kind != Declaration::Kind::result) {
      continue;
    }
    if (check.verdict != Verdict::holds || !departure.empty()) {
      check.withheld = departure.empty() ? "not every condition was shown to hold" : departure;
      return;
    }
    const Claim defined =
        check.bound.claim_of({{name.value, Relation::equal, name.value}}, name.written.section);
    const Verdict verdict = decide_aside(defined, options, name.written.position).verdict;
    if (verdict != Verdict::holds) {
      check.results.clear();
      check.withheld = name.written.name + (verdict == Verdict::unknown ? " may have" : " has") +
                       " no value at some point of the range";
      return;
    }
    check.results.push_back(certified(name, defined));
  }
}

}  // namespace

SystemCheck check_system(BoundSystem bound, const ProveOptions& options) {
  SystemCheck check;
  const bool has_results = std::any_of(
      bound.names.begin(), bound.names.end(),
      [](const BoundName& name) { return name.declared->kind == Declaration::Kind::result; });
  // These get a share of the time only, so that they cannot starve the conditions.
  ProveOptions aside = options;
  aside.deadline = options.deadline.share(4);
  if (bound.options.only.empty()) {
    refuse_idle_contradictions(bound, aside);
  }
  const std::string departure = has_results ? departure_of(bound, aside) : "";

  check.decisions = decide_conditions(bound, options);
  check.culprits.resize(check.decisions.size());
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const std::optional<Witness>& witness = check.decisions[i].witness;
    check.verdict = std::min(check.verdict, check.decisions[i].verdict);
    if (witness && witness->subexpression) {
      check.culprits[i] = bound.locate(*bound.conditions[i].written, *witness->subexpression);
    }
  }
  check.tightest = tightest_of(check.decisions);
  check.bound = std::move(bound);
  add_results(check, departure, options);
  return check;
}

Verdict verdict_of(std::span<const SystemCheck> checks) {
  Verdict verdict = Verdict::holds;
  for (const SystemCheck& check : checks) {
    verdict = std::min(verdict, check.verdict);
  }
  return verdict;
}

}  // namespace proviso
