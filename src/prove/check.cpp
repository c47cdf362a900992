#include "prove/check.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "language/constants.hpp"
#include "prove/absent_members.hpp"
#include "prove/bound_values.hpp"
#include "prove/caveats.hpp"
#include "prove/termination.hpp"
#include "prove/tightest.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

/// Refuses an empty range, as an error at `position`.
Verdict of_some_point(const std::optional<Verdict>& verdict, const Position& position) {
  if (!verdict) {
    throw InputError("the range is empty: no point meets the ranges and assumptions here",
                     position);
  }
  return *verdict;
}

bool names_results(const BoundSystem& bound) {
  return std::ranges::any_of(bound.names, [](const BoundName& name) {
    return name.declared->kind == Declaration::Kind::result;
  });
}

/// The assumptions and variables that a claim was decided on. If it holds, they have a point.
class Coverage {
 public:
  explicit Coverage(const System& system) : system_(system), sections_(system.sections.size()) {}

  void add(const Claim& claim, SectionId section) {
    for (;; section = system_.sections[section].parent) {
      for (const Comparison& assumption : claim.assumptions) {
        sections_[section][assumption.margin()].insert(assumption.wanted());
      }
      for (const Variable& variable : claim.variables) {
        sections_[section][Expr::variable(variable.name)].insert(Signs::any);
      }
      if (section == top_level) {
        return;
      }
    }
  }

  [[nodiscard]] bool has(const Fact& fact, SectionId section) const {
    const auto found = sections_[section].find(fact.expr);
    return found != sections_[section].end() && found->second.contains(fact.signs);
  }

 private:
  const System& system_;
  /// A variable stands as the fact that it has a value.
  std::vector<std::unordered_map<Expr, std::set<Signs>>> sections_;
};

bool has_moving_end(const BoundSystem& bound, const Declaration& variable) {
  const auto moves = [&](const std::optional<syntax::Node>& end) {
    return end && !bound.lower(*end, variable.section).is_constant();
  };
  return variable.range && (moves(variable.range->lower) || moves(variable.range->upper));
}

/// Why a result may be about no point at all, through an assumption or a range that no condition
/// depends on; empty if each has a point. Throws InputError if nothing meets such an assumption.
std::string idle_doubt(const BoundSystem& bound, bool has_results, const ProveOptions& options) {
  Coverage covered(*bound.system);
  for (const BoundCondition& condition : bound.conditions) {
    covered.add(condition.claim, condition.written->section);
  }
  const auto verdict_on_range = [&](std::vector<Comparison> links, SectionId section) {
    Claim claim = bound.claim_of(std::move(links), section);
    claim.links = {Comparison{}};
    covered.add(claim, section);
    return verdict_aside(claim, options);
  };
  std::string doubt;
  for (const Assumption& assumption : bound.system->assumptions) {
    std::vector<Comparison> links = bound.links_of(assumption);
    if (std::ranges::all_of(links, [&](const Comparison& link) {
          return covered.has({link.margin(), link.wanted()}, assumption.section);
        })) {
      continue;
    }
    const Verdict verdict =
        of_some_point(verdict_on_range(std::move(links), assumption.section), assumption.position);
    if (verdict != Verdict::holds && doubt.empty()) {
      doubt = "the assumption " + abbreviated(to_text(assumption.formula), 200) +
              (verdict == Verdict::unknown ? " could not be shown to have a point"
                                           : " has no value at some point") +
              " (" + to_string(assumption.position) + ")";
    }
  }
  for (const BoundName& name : bound.names) {
    const Declaration& variable = name.written;
    if (has_results && doubt.empty() && has_moving_end(bound, variable) &&
        !covered.has({name.value}, variable.section) &&
        verdict_on_range({{name.value, Relation::equal, 0}}, variable.section) != Verdict::holds) {
      doubt = "the range of " + variable.name + " could not be shown to have a point";
    }
  }
  return doubt;
}

std::vector<Decision> decide_conditions(const BoundSystem& bound, ProveOptions options) {
  // Reports read witnesses and thresholds from the proofs.
  options.keep_evidence |= std::ranges::any_of(
      bound.conditions,
      [](const BoundCondition& condition) { return binds_values(condition.written->formula); });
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
                                : of_some_point(verdict_aside(claim, options), declared.position);
    if (verdict != Verdict::holds) {
      return declared.name + (verdict == Verdict::unknown ? " may leave" : " leaves") +
             " its declared range, " + to_text(*declared.range);
    }
  }
  if (const std::vector<std::string> names = integers_only(bound); !names.empty()) {
    return "only integers were checked, and " + names.front() + " is real; write --set '" +
           names.front() + "=[A, B]' for the reals from A to B";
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
    const Expr& lower = variable.lower->value;
    const Expr end = lower.is_constant() ? lower : substitute(lower, corner);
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

void add_results(SystemCheck& check, const std::string& doubt, const ProveOptions& options) {
  for (const BoundName& name : check.bound.names) {
    if (name.declared->kind != Declaration::Kind::result) {
      continue;
    }
    if (check.verdict != Verdict::holds || !doubt.empty()) {
      check.withheld = doubt.empty() ? "not every condition was shown to hold" : doubt;
      return;
    }
    // 0*r = 0 is true wherever r has a value, and is seen to be without expanding r.
    Claim defined = check.bound.claim_of({{name.value, Relation::equal, 0}}, name.written.section);
    defined.links[0].left = 0 * name.value;
    const Verdict verdict = of_some_point(verdict_aside(defined, options), name.written.position);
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
  const bool has_results = names_results(bound);
  // These get a share of the time only, so that they cannot starve the conditions.
  ProveOptions aside = options;
  aside.deadline = options.deadline.share(4);
  require_recursions_end(bound, aside);
  const std::string idle = bound.options.only.empty() ? idle_doubt(bound, has_results, aside) : "";
  const std::string departure = has_results ? departure_of(bound, aside) : "";

  check.decisions = decide_conditions(bound, options);
  check.culprits.resize(check.decisions.size());
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    Decision& decision = check.decisions[i];
    const BoundCondition& condition = bound.conditions[i];
    aside.deadline = options.deadline.share(check.decisions.size() - i + 1);
    check.circumstances[i] = circumstances_of(bound, condition, decision, aside);
    if (!options.keep_evidence) {
      decision.evidence = nullptr;
    }
    if (options.margins && !options.pointwise) {
      adapt_margin_to_formula(bound, condition, decision, aside);
    }
    const std::optional<Witness>& witness = decision.witness;
    if (witness && witness->subexpression) {
      check.culprits[i] = bound.locate(*condition.written, *witness->subexpression);
    }
    hide_absent_members(bound, condition, decision);
  }
  check.verdict = verdict_of(check.decisions);
  check.tightest = tightest_of(bound, check.decisions);
  check.bound = std::move(bound);
  add_results(check, departure.empty() ? idle : departure, options);
  return check;
}

void add_explanations(SystemCheck& check, const Deadline& deadline) {
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const Decision& decision = check.decisions[i];
    if (decision.verdict == Verdict::holds && decision.evidence) {
      check.explanations[i] =
          explain(check.bound, check.bound.conditions[i], *decision.evidence, deadline);
    }
  }
}

SystemCheck unstarted_check(BoundSystem bound) {
  SystemCheck check;
  Decision late;
  late.obstacle = {Obstacle::Limit::time, ""};
  check.decisions.assign(bound.conditions.size(), late);
  check.culprits.resize(bound.conditions.size());
  check.verdict = Verdict::unknown;
  check.withheld = names_results(bound) ? "time ran out" : "";
  check.bound = std::move(bound);
  return check;
}

Verdict verdict_of(std::span<const Decision> decisions) {
  return decisions.empty() ? Verdict::holds
                           : std::ranges::min_element(decisions, {}, &Decision::verdict)->verdict;
}

Verdict verdict_of(std::span<const SystemCheck> checks) {
  Verdict verdict = Verdict::holds;
  for (const SystemCheck& check : checks) {
    verdict = std::min(verdict, check.verdict);
  }
  return verdict;
}

}  // namespace proviso
