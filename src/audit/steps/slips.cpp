// A false step is seldom a slip: most are hypotheses, or rest on what the paper knows of its names.
// Each rule here names a case in which no such reason is likely.

#include <algorithm>

#include "audit/steps/inquiry.hpp"
#include "audit/steps/trees.hpp"
#include "expr/algebra.hpp"
#include "latex/quantities.hpp"

namespace proviso::audit::steps {
namespace {

/// An equality is false for generic values if it is false at so many samples for each true one.
constexpr std::size_t generic_odds = 3;

/// "x = ..." and "f(x) = ..." may always give the name a new meaning.
bool may_redefine(const latex::Link& link) {
  if (!link.formula || !is_equality(*link.formula) || link.tolerated) {
    return false;
  }
  return std::ranges::any_of(link.formula->children, [](const syntax::Node& side) {
    return is_bare(side) && std::ranges::all_of(side.children, is_bare);
  });
}

/// Authors drop floors and ceilings, and say so once.
bool has_rounding(const Meaning& meaning) {
  return uses(meaning.tree, "floor") || uses(meaning.tree, "ceil") || uses(meaning.tree, "mod");
}

/// With these, an equality may be true on a range and false beside it.
bool has_cases(const Meaning& meaning) {
  return uses(meaning.tree, "abs") || uses(meaning.tree, "min") || uses(meaning.tree, "max") ||
         !meaning.functions.empty();
}

/// Two unknown quantities may be related, and so may one and the names in it, as W(x) is to x.
bool has_tied_quantities(const Meaning& meaning) {
  return meaning.quantities.size() > 1 ||
         std::ranges::any_of(meaning.quantities, [&](const auto& quantity) {
           return std::ranges::any_of(meaning.variables, [&](const std::string& name) {
             return uses(quantity.second, name);
           });
         });
}

bool has_same_names(const Comparison& link) {
  return !link.left.is_constant() && link.left.variables() == link.right.variables();
}

/// Whether some names stand on one side only, and they all cancel there.
bool has_cancelling_names(const Comparison& link) {
  const Expr margin = link.margin();
  Substitution shift;
  for (const std::string& name : margin.variables()) {
    if (!link.left.mentions(name) || !link.right.mentions(name)) {
      shift.emplace_back(Expr::variable(name), Expr::variable(name + "?"));
    }
  }
  return !shift.empty() && Algebra().equal(margin, substitute(margin, shift));
}

class SlipRules {
 public:
  SlipRules(Inquiry& inquiry, bool has_remedy)
      : inquiry_(inquiry),
        has_remedy_(has_remedy),
        step_(inquiry.step),
        positive_(inquiry.positivity()) {
    // A definition from far away may be about another thing of the same name.
    std::ranges::copy_if(inquiry.premises, std::back_inserter(sure_), [&](const Premise* one) {
      return !one->is_equality() || one->stated == nullptr || is_sure(one->stated);
    });
    claim_ = inquiry.claim(sure_ + positive_);
  }

  std::optional<Slip> slip() {
    const Comparison& link = claim_.links[0];
    if (!std::ranges::all_of(inquiry_.meaning.functions,
                             [&](const Stated* function) {
                               return is_sure(function) && !may_be_renamed(*function);
                             }) ||
        has_restricted_member() || (step_.may_have_other_numbers && !link.is_inequality())) {
      return std::nullopt;
    }
    if (link.relation == Relation::equal && is_false_rearrangement()) {
      return Slip::rearrangement;
    }
    if (step_.is_tentative) {
      return std::nullopt;
    }
    if (std::ranges::all_of(claim_.links, [](const Comparison& one) {
          return one.left.is_constant() && one.right.is_constant();
        })) {
      return is_false_arithmetic() ? std::optional(Slip::arithmetic) : std::nullopt;
    }
    if (claim_.links.size() == 1 && link.is_inequality() && is_calculation(link) &&
        is_false_everywhere()) {
      return Slip::everywhere;
    }
    return has_whole_range() && !needs_usual_order() ? std::optional(Slip::somewhere)
                                                     : std::nullopt;
  }

 private:
  [[nodiscard]] bool is_sure(const Stated* stated) const {
    return inquiry_.library.is_sure(*stated, step_);
  }

  /// What the paper assumes of x_i is about x_1 too, although the two are different names here.
  [[nodiscard]] bool has_restricted_member() const {
    return std::ranges::any_of(inquiry_.meaning.variables, [&](const std::string& name) {
      const std::string stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
      return stem != name && stem.ends_with('_') &&
             std::ranges::any_of(std::string_view("ijklnt"), [&](char index) {
               return !inquiry_.library.said_of(stem + index, step_).empty();
             });
    });
  }

  /// In another section, "f(0) = 1" may be about another f.
  [[nodiscard]] bool may_be_renamed(const Stated& function) const {
    const std::optional<syntax::Node>& formula = step_.link->formula;
    return !inquiry_.library.outline.places[function.at].section.contains(step_.at) &&
           !function.is_note && step_.chain->links.size() == 1 && formula &&
           is_equality(*formula) && formula->children[0].text == function.subject;
  }

  /// A bare name with a value is a calculation only if the paper defined the name, and not if it
  /// supposed a case or reported a result.
  [[nodiscard]] bool is_false_arithmetic() const {
    return std::ranges::all_of(sure_, [&](const Premise* one) {
      return !one->is_equality() || one->stated == nullptr ||
             one->stated->role == Role::declaration ||
             inquiry_.library.outline.places[one->stated->at].sentence.contains(step_.at);
    });
  }

  [[nodiscard]] bool is_false_rearrangement() const {
    const bool is_chain = step_.chain->links.size() > 1;
    const bool cancels = has_cancelling_names(inquiry_.meaning.links[0]);
    if (!is_chain && (step_.is_tentative || (step_.display == 0 && !cancels))) {
      return false;
    }
    if (claim_.links.size() != 1 || claim_.links[0].margin().is_constant() ||
        has_rounding(inquiry_.meaning) || (has_remedy_ && has_cases(inquiry_.meaning)) ||
        has_tied_quantities(inquiry_.meaning) ||
        !(cancels || has_same_names(inquiry_.meaning.links[0]) ||
          has_same_names(claim_.links[0]))) {
      return false;
    }
    const Survey survey = survey_of(claim_, Until::end);
    return survey.counterexamples.size() > generic_odds * static_cast<std::size_t>(survey.trues);
  }

  /// Names are mostly positive, but the value of an unknown function may well not be.
  [[nodiscard]] bool guesses_sign_of_function() const {
    return std::ranges::any_of(positive_, [](const Premise* guess) {
      const syntax::Node& term = guess->given.formula.children[0];
      return latex::is_quantity(term) && latex::sort_of(term) == latex::Sort::value;
    });
  }

  [[nodiscard]] bool is_false_everywhere() const {
    const Comparison& link = claim_.links[0];
    const Survey survey = survey_of(claim_, Until::end);
    // The opposite of max(a, b) <= b is true too where b is the larger.
    if (has_rounding(inquiry_.meaning) || guesses_sign_of_function() ||
        (has_cases(inquiry_.meaning) && survey.trues > 0) ||
        survey.counterexamples.size() <= generic_odds * static_cast<std::size_t>(survey.trues)) {
      return false;
    }
    Claim opposite = claim_;
    opposite.links = {{link.margin(), Relation::less_equal, 0}};
    return inquiry_.prove(opposite, Thoroughness::brief).holds();
  }

  /// That an index t is at most its T goes without saying, as does that epsilon is below 1.
  [[nodiscard]] bool needs_usual_order() const {
    Claim ordered = claim_;
    for (const Variable& variable : claim_.variables) {
      const std::string capital(1, static_cast<char>(variable.name[0] - 'a' + 'A'));
      if (variable.name.size() == 1 && variable.name[0] >= 'a' &&
          claim_.links[0].margin().mentions(capital)) {
        ordered.assumptions.push_back(
            {Expr::variable(variable.name), Relation::less_equal, Expr::variable(capital)});
      } else if (variable.name == "epsilon" && !variable.upper) {
        ordered.assumptions.push_back({Expr::variable(variable.name), Relation::less, 1});
      }
    }
    return ordered.assumptions.size() > claim_.assumptions.size() &&
           survey_of(ordered, Until::first_counterexample).counterexamples.empty();
  }

  /// Whether the paper gives each variable a range, and restricts none in a way that was not read.
  [[nodiscard]] bool has_whole_range() const {
    if (step_.is_asymptotic || !inquiry_.meaning.quantities.empty() ||
        sure_.size() < inquiry_.premises.size()) {
      return false;
    }
    bool is_quantified = true;
    for (const std::string& name : inquiry_.free_variables()) {
      const std::vector<const Stated*> said = inquiry_.library.said_of(name, step_);
      const auto gives_range = [&](const Stated* one) {
        return one->subject == name && one->role != Role::reason &&
               one->form != Stated::Form::name &&
               (one->is_note || inquiry_.library.outline.are_close(one->at, step_.at));
      };
      const auto is_noted = [&](const Stated* one) { return one->is_note && gives_range(one); };
      if (std::ranges::none_of(said, gives_range) ||
          (std::ranges::count(said, Stated::Form::unread, &Stated::form) > 0 &&
           std::ranges::none_of(said, is_noted))) {
        return false;
      }
      is_quantified = is_quantified && std::ranges::any_of(said, [&](const Stated* one) {
                        return gives_range(one) && one->quantifies;
                      });
    }
    const bool is_bound = std::ranges::any_of(inquiry_.meaning.tree.children, is_bare);
    return (claim_.links.size() == 1 && is_calculation(claim_.links[0])) ||
           (is_quantified && !is_bound);
  }

  Inquiry& inquiry_;
  bool has_remedy_;
  const Occurrence& step_;
  Premises positive_;
  Premises sure_;
  Claim claim_;
};

}  // namespace

std::optional<Slip> slip_of(Inquiry& inquiry, const std::optional<Remedy>& remedy) {
  const Occurrence& step = inquiry.step;
  if ((step.role != Role::claim && step.role != Role::reason) || step.is_absurd ||
      inquiry.has_conflict || may_redefine(*step.link) || (remedy && remedy->is_stated)) {
    return std::nullopt;
  }
  return SlipRules(inquiry, remedy.has_value()).slip();
}

}  // namespace proviso::audit::steps
