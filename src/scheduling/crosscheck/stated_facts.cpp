#include "scheduling/crosscheck/stated_facts.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>
#include <tuple>

#include "expr/logic.hpp"
#include "language/connectives.hpp"
#include "language/constants.hpp"
#include "scheduling/crosscheck/quantities.hpp"
#include "support/text.hpp"

namespace proviso::crosscheck {
namespace {

using syntax::Node;

/// A `forall` with more values than this stays one clause.
constexpr std::int64_t most_cases_of_forall = 200;

/// A fact cannot be tested; what() says why.
class Untestable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

bool defines_case(const Assumption& assumption) {
  return assumption.name.empty() || assumption.name.starts_with("case-");
}

bool is_observed(const std::string& name) { return find_quantity<double>(name).has_value(); }

bool encloses(const System& system, SectionId outer, SectionId inner) {
  for (; inner != outer && inner != top_level; inner = system.sections[inner].parent) {
  }
  return inner == outer;
}

Expr both(const Expr& a, const Expr& b) { return all_of(std::array{a, b}); }

Expr in_range(const Variable& variable) {
  const Expr value = Expr::variable(variable.name);
  std::vector<Expr> parts;
  for (const Rational& allowed : variable.values) {
    parts.push_back(truth_of(Comparison{value, Relation::equal, allowed}));
  }
  if (!parts.empty()) {
    return any_of(parts);
  }
  const auto below = [](bool open) { return open ? Relation::less : Relation::less_equal; };
  if (variable.lower) {
    parts.push_back(
        truth_of(Comparison{variable.lower->value, below(variable.lower->open), value}));
  }
  if (variable.upper) {
    parts.push_back(
        truth_of(Comparison{value, below(variable.upper->open), variable.upper->value}));
  }
  if (variable.integer) {
    parts.push_back(truth_of(Comparison{floor(value), Relation::equal, value}));
  }
  return all_of(parts);
}

/// Cuts the facts of one section into clauses.
class ClauseReader {
 public:
  /// With a `chain_length`, k has that value, so that families and ranges that depend on k unfold.
  ClauseReader(const BoundSystem& bound, SectionId section, int chain_length)
      : bound_(bound),
        section_(section),
        chain_length_(chain_length),
        values_(single_values(bound.variables)) {
    std::erase_if(values_, [](const auto& value) { return is_observed(value.first.name()); });
    if (chain_length > 0) {
      values_.emplace_back(Expr::variable("k"), chain_length);
    }
    for (const Declaration& declared : bound.system->declarations) {
      if (declared.name == "k" && declared.arguments.empty() &&
          encloses(*bound.system, declared.section, section)) {
        const Expr k = bound.lower(
            {.kind = syntax::Kind::name, .text = "k", .children = {}, .position = {}}, section);
        case_ = k == Expr::variable("k")
                    ? ranges_in(k)
                    : truth_of(Comparison{Expr::variable("k"), Relation::equal, k});
        case_ = substitute(case_, values_);
      }
    }
    for (const Assumption& assumption : bound.system->assumptions) {
      if (defines_case(assumption) && encloses(*bound.system, assumption.section, section) &&
          case_ != Expr(0)) {
        case_ =
            both(case_, substitute(bound.lower(assumption.formula, assumption.section), values_));
      }
    }
    require_observed(case_, "its case");
  }

  std::vector<Clause> read(const Node& formula) {
    clauses_.clear();
    add(formula, case_);
    return clauses_;
  }

 private:
  static void require_observed(const Expr& formula, const std::string& subject) {
    for (const std::string& name : formula.variables()) {
      if (!is_observed(name)) {
        throw Untestable(joined({subject, "speaks of", name + ",", "which is not observed"}, " "));
      }
    }
    if (formula.binder_depth() > 0) {
      throw Untestable(subject + " has a range that is not finite, or too large");
    }
  }

  /// That the variables of `formula` are within their declared ranges.
  [[nodiscard]] Expr ranges_in(const Expr& formula) const {
    std::vector<Comparison> mentions;
    for (const std::string& name : formula.variables()) {
      // Where k is a parameter, the case has a k that the system does not know as a variable.
      if (name != "k" || formula == Expr::variable("k")) {
        mentions.push_back({Expr::variable(name), Relation::greater, 0});
      }
    }
    std::vector<Expr> parts;
    for (const Variable& variable : bound_.claim_of(mentions, section_).variables) {
      if (formula.mentions(variable.name)) {
        parts.push_back(in_range(variable));
      }
    }
    return substitute(all_of(parts), values_);
  }

  /// The value of a term or a formula, with the values that the enclosing `forall`s have now.
  [[nodiscard]] Expr lowered(const Node& node) const {
    return substitute(bound_.lower(node, section_, indices_), values_);
  }

  [[nodiscard]] std::optional<std::int64_t> whole_number(const std::optional<Node>& end) const {
    const Expr value = end ? lowered(*end) : Expr::pi();
    return value.is_number() && value.number() >= 0 && value.number() <= most_cases_of_forall
               ? value.number().to_int64()
               : std::nullopt;
  }

  /// False unless it is a `forall` over a few whole numbers.
  bool add_each(const Node& node, const Expr& premise) {
    if (node.kind != syntax::Kind::binder || node.text != "forall" || !node.over->indices.empty() ||
        node.over->range.form != syntax::Range::Form::steps) {
      return false;
    }
    const auto first = whole_number(node.over->range.lower);
    const auto last = whole_number(node.over->range.upper);
    if (!first || !last) {
      return false;
    }
    for (std::int64_t index = *first; index <= *last; ++index) {
      indices_.emplace_back(node.over->name, index);
      add(node.children[0], premise);
      indices_.pop_back();
    }
    return true;
  }

  /// `A => B` and `not A or B` say something only where A is true, so A joins the premise.
  void add(const Node& written, Expr premise) {
    const Node& node = syntax::ungrouped(written);
    if (premise == Expr(0) || add_each(node, premise)) {
      return;
    }
    if (syntax::is_connective(node, "and")) {
      for (const Node& part : node.children) {
        add(part, premise);
      }
    } else if (const bool is_or = syntax::is_connective(node, "or");
               is_or || syntax::is_connective(node, "=>")) {
      for (std::size_t part = 0; part + 1 < node.children.size(); ++part) {
        const Expr test = lowered(node.children[part]);
        premise = both(premise, is_or ? negation(test) : test);
      }
      add(node.children.back(), premise);
    } else if (const Expr claim = lowered(node); claim != Expr(1)) {
      require_observed(premise, "it");
      require_observed(claim, "it");
      premise = both(premise, both(ranges_in(premise), ranges_in(claim)));
      require_observed(premise, "a range of its names");
      clauses_.push_back({chain_length_, premise, claim});
    }
  }

  const BoundSystem& bound_;
  SectionId section_;
  int chain_length_;
  Substitution values_;
  Expr case_ = 1;
  BoundSystem::Bindings indices_;
  std::vector<Clause> clauses_;
};

bool has_families(const System& system) {
  return std::ranges::any_of(system.declarations,
                             [](const Declaration& declared) { return declared.is_family(); });
}

/// Throws Untestable.
void add_clauses(StatedFact& fact, const Assumption& assumption, const BoundSystem& bound,
                 int longest_chain) {
  const auto speaks_of_runs = [](const std::string& premise) {
    return premise.find("quantities of a run") != std::string::npos;
  };
  if (std::ranges::none_of(bound.system->premises, speaks_of_runs)) {
    throw Untestable("no premise says that the names are quantities of a run");
  }
  if (assumption.name.starts_with("cex-")) {
    throw Untestable("it holds only of a counterexample");
  }
  const bool by_length = has_families(*bound.system);
  for (int length = by_length ? 1 : 0; length <= (by_length ? longest_chain : 0); ++length) {
    for (Clause& clause :
         ClauseReader(bound, assumption.section, length).read(assumption.formula)) {
      if (std::ranges::find(fact.clauses, clause) == fact.clauses.end()) {
        fact.clauses.push_back(std::move(clause));
      }
    }
  }
}

}  // namespace

std::vector<StatedFact> facts_of(const BoundSystem& bound, int longest_chain) {
  std::vector<StatedFact> facts;
  std::map<std::tuple<std::string, std::string, int>, std::size_t> places;
  for (const Assumption& assumption : bound.system->assumptions) {
    if (defines_case(assumption)) {
      continue;
    }
    const Position& where = assumption.position;
    const auto [place, is_new] = places.emplace(
        std::tuple(assumption.name, where.source ? where.source->name : "", where.line),
        facts.size());
    if (is_new) {
      facts.push_back({assumption.name, assumption.source});
    }
    StatedFact& fact = facts[place->second];
    try {
      add_clauses(fact, assumption, bound, longest_chain);
    } catch (const Untestable& reason) {
      fact.excuse = reason.what();
    } catch (const TooLarge& reason) {
      fact.excuse = reason.what();
    }
  }
  return facts;
}

}  // namespace proviso::crosscheck
