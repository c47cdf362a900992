#include "audit/steps/judge.hpp"

#include <algorithm>

#include "audit/steps/inquiry.hpp"
#include "audit/steps/trees.hpp"
#include "expr/claim_parts.hpp"
#include "latex/quantities.hpp"

namespace proviso::audit::steps {
namespace {

bool is_assumed(Role role) { return role != Role::claim && role != Role::reason; }

/// Whether one side is a name or a quantity that stands nowhere else in the formula.
bool is_plain_bound(const syntax::Node& formula) {
  const syntax::Node* subject = subject_of(formula);
  return subject != nullptr && subject->text != "e" && subject->text != "pi" &&
         std::ranges::count(syntax::free_names(formula), subject->text, &syntax::Node::text) == 1;
}

std::vector<Given> givens_of(const Premises& premises) {
  std::vector<Given> givens;
  for (const Premise* premise : premises) {
    if (std::ranges::count(givens, premise->given.text(), &Given::text) == 0) {
      givens.push_back(premise->given);
    }
  }
  return givens;
}

/// Decides a step that was read, and that is no plain hypothesis.
class Trial {
 public:
  Trial(Inquiry& inquiry, Step& step) : inquiry_(inquiry), step_(step) {}

  void run() {
    if (is_repetition()) {
      step_.status = Status::needs_hypothesis;
      step_.reason = "it repeats a hypothesis or a definition";
      return;
    }
    const Claim claim = inquiry_.claim(inquiry_.premises);
    if (!survey_of(claim, Until::first_counterexample).counterexamples.empty() ||
        bounds_free_name(claim)) {
      return explain_falsehood();
    }
    const Premises least = inquiry_.needed(inquiry_.premises, inquiry_.premises);
    const bool has_spare = least.size() < inquiry_.premises.size();
    const Attempt first = inquiry_.prove(inquiry_.claim(least), Thoroughness::quick);
    if (first.holds()) {
      return conclude(Status::holds, least, first);
    }
    Attempt attempt = has_spare ? inquiry_.prove(claim, Thoroughness::quick) : first;
    if (attempt.decision.verdict == Verdict::unknown) {
      // Spare premises only slow the provers down.
      const Premises& used = first.fails() ? inquiry_.premises : least;
      const Attempt last = inquiry_.prove(inquiry_.claim(used), Thoroughness::brief);
      if (last.holds()) {
        return conclude(Status::holds, used, last);
      }
      attempt = used.size() == inquiry_.premises.size() ? last : attempt;
    }
    if (attempt.fails()) {
      return explain_falsehood();
    }
    conclude(attempt.holds() ? Status::holds : Status::unknown, inquiry_.premises, attempt);
    if (!attempt.holds()) {
      explain_doubt(attempt);
    }
  }

 private:
  /// "X <= a term without X", where nothing is known of X.
  static bool bounds_free_name(const Claim& claim) {
    const Comparison& link = claim.links[0];
    return std::ranges::any_of(claim.variables, [&](const Variable& variable) {
      const Expr name = Expr::variable(variable.name);
      const std::vector<Expr> all = expressions_in(claim);
      const auto places = std::ranges::count_if(
          all, [&](const Expr& expr) { return expr.mentions(variable.name); });
      return (link.left == name || link.right == name) && places == 1 &&
             (link.relation == Relation::equal || (!variable.lower && !variable.upper));
    });
  }

  /// Whether it only says again what is assumed or defined.
  [[nodiscard]] bool is_repetition() const {
    const std::string text = step_.text();
    const auto is_said = [&](const Comparison& link) {
      return std::ranges::any_of(inquiry_.premises, [&](const Premise* premise) {
        return premise->stated != nullptr &&
               std::ranges::any_of(premise->meaning.links, [&](const Comparison& said) {
                 return said.wanted() == link.wanted() &&
                        (said.margin() == link.margin() ||
                         (!said.is_inequality() && said.left == link.right &&
                          said.right == link.left));
               });
      });
    };
    return std::ranges::any_of(inquiry_.meaning.functions,
                               [&](const Stated* function) {
                                 return latex::shown(with_log_base(function->given.formula,
                                                                   inquiry_.library.base)) == text;
                               }) ||
           (!is_calculation(inquiry_.meaning.links[0]) &&
            std::ranges::all_of(inquiry_.meaning.links, is_said));
  }

  /// A hypothesis that follows from others has more likely given its names a new meaning, unless
  /// it is a calculation once their definitions are put in.
  [[nodiscard]] bool only_meets_other_hypotheses(const Comparison& link) const {
    const bool is_closed = link.left.is_constant() && link.right.is_constant();
    return is_assumed(inquiry_.step.role) && (is_closed || !is_calculation(link)) &&
           std::ranges::any_of(step_.given,
                               [](const Given& one) { return one.position.source != nullptr; });
  }

  void conclude(Status status, const Premises& used, const Attempt& attempt) {
    step_.status = status;
    step_.claim = attempt.claim;
    rest_on(used);
    step_.reason = attempt.is_narrowed && attempt.holds() ? "wherever it has a value" : "";
    if (status == Status::holds && only_meets_other_hypotheses(attempt.claim.links[0])) {
      need_hypothesis(std::nullopt);
    }
  }

  void rest_on(const Premises& used) {
    step_.given = givens_of(used);
    std::vector<const Stated*> functions = inquiry_.meaning.functions;
    for (const Premise* premise : used) {
      std::ranges::copy(premise->meaning.functions, std::back_inserter(functions));
    }
    for (const Stated* function : functions) {
      Given definition = function->given;
      definition.formula = with_log_base(definition.formula, inquiry_.library.base);
      if (std::ranges::count(step_.given, definition.text(), &Given::text) == 0) {
        step_.given.push_back(std::move(definition));
      }
    }
  }

  void need_hypothesis(const std::optional<Remedy>& remedy) {
    step_.status = Status::needs_hypothesis;
    step_.claim.reset();
    step_.reason =
        is_assumed(inquiry_.step.role) ? "it is a hypothesis"
        : inquiry_.meaning.quantities.empty()
            ? "it is not true for all values of its names"
            : "it depends on what is known of " + inquiry_.meaning.quantities.begin()->first;
    if (inquiry_.meaning.variables.empty() && !is_assumed(inquiry_.step.role)) {
      step_.reason = "it is false, but the words around it do not seem to claim it";
      step_.is_doubtful = true;
    }
    if (remedy && remedy->is_proved && !remedy->added.empty()) {
      step_.reason.clear();
      step_.remedy = givens_of(remedy->added);
      rest_on(remedy->kept);
    } else {
      rest_on(inquiry_.premises);
    }
  }

  void explain_doubt(const Attempt& attempt) {
    const std::optional<Obstacle>& obstacle = attempt.decision.obstacle;
    step_.reason = obstacle && obstacle->limit == Obstacle::Limit::time
                       ? "out of time"
                       : "neither proved nor refuted";
    // Where names may be negative, powers and logarithms have ragged domains.
    const Premises positive = attempt.is_narrowed ? inquiry_.positivity() : Premises();
    if (!positive.empty() &&
        inquiry_.prove(inquiry_.claim(inquiry_.premises + positive), Thoroughness::quick).holds()) {
      need_hypothesis(Remedy{positive, inquiry_.premises, true});
    } else if (is_assumed(inquiry_.step.role)) {
      need_hypothesis(std::nullopt);
    } else if (attempt.decision.verdict == Verdict::undefined) {
      need_hypothesis(std::nullopt);
      step_.reason = "as it was read, a side has no value";
      step_.is_doubtful = true;
    }
  }

  void explain_falsehood() {
    const bool is_bound = is_plain_bound(inquiry_.meaning.tree) &&
                          !inquiry_.free_variables().empty() &&
                          !is_calculation(inquiry_.claim(inquiry_.premises).links[0]);
    if (is_bound || is_assumed(inquiry_.step.role)) {
      return need_hypothesis(std::nullopt);
    }
    const std::optional<Remedy> remedy = remedy_for(inquiry_);
    need_hypothesis(remedy);
    const std::optional<Slip> slip = slip_of(inquiry_, remedy);
    if (!slip) {
      return;
    }
    const Claim claim = inquiry_.claim(inquiry_.premises + inquiry_.positivity());
    if (std::optional<Witness> witness = inquiry_.witness_of(claim)) {
      const std::vector<std::string> own = inquiry_.free_variables();
      Premises used = inquiry_.premises;
      std::erase_if(used, [&](const Premise* one) {
        return !one->is_equality() && std::ranges::find_first_of(one->meaning.variables, own) ==
                                          one->meaning.variables.end();
      });
      conclude(Status::fails, used, {where_defined(claim)});
      step_.slip = slip;
      step_.is_doubtful = false;
      if (slip == Slip::rearrangement) {
        step_.remedy.clear();
      }
      step_.witness = std::move(witness);
    }
  }

  Inquiry& inquiry_;
  Step& step_;
};

/// A value that is wrong as printed may be right to the digits shown.
void allow_for_rounding(const Library& library, const Occurrence& occurrence,
                        const ProveOptions& options, Step& step) {
  const latex::Link& link = *occurrence.link;
  Meaning window = library.meaning_of(*link.tolerated, occurrence.at, &link);
  const Inquiry loose(library, occurrence, window, options);
  if (window.links.size() != 2 || !loose.free_variables().empty() ||
      !loose.prove(loose.claim(loose.premises), Thoroughness::quick).holds()) {
    return;
  }
  // Of the two units, the lowest quarter is reached only by rounding up.
  window.links[0].left = (3 * window.links[0].left + window.links[1].right) / 4;
  window.links[0].relation = Relation::less_equal;
  const Premises used = loose.needed(loose.premises, loose.premises);
  const Attempt nearest = loose.prove(claim_from(window.links, used), Thoroughness::quick);
  step.is_doubtful = !nearest.holds();
  step.slip.reset();
  step.witness.reset();
  step.remedy.clear();
  step.given = givens_of(used);
  step.status = nearest.holds() ? Status::holds : Status::needs_hypothesis;
  step.reason = nearest.holds() ? "to the digits shown" : "it is true only if it was rounded up";
  step.claim = nearest.holds() ? std::optional(nearest.claim) : std::nullopt;
}

/// Why a step is not tried at all; empty if it is.
std::string reason_to_take(const Occurrence& occurrence) {
  const latex::Link& link = *occurrence.link;
  if (occurrence.is_trusted) {
    return "a comment says to trust it";
  }
  if (occurrence.is_definition) {
    return "it is a definition";
  }
  if (!link.formula || link.form == latex::Link::Form::large ||
      (is_assumed(occurrence.role) && is_plain_bound(*link.formula) &&
       subject_of(*link.formula)->kind == syntax::Kind::name)) {
    return "it is a hypothesis";
  }
  return "";
}

}  // namespace

Judgement judge(const Library& library, const Occurrence& occurrence, const ProveOptions& options) {
  const latex::Link& link = *occurrence.link;
  Judgement judgement{{link.position, occurrence.display, link.text}};
  Step& step = judgement.step;
  if (link.problem) {
    step.reason = link.problem->text;
    return judgement;
  }
  step.guesses = link.guesses;
  if (link.formula && syntax::is_formula(*link.formula)) {
    step.formula = with_log_base(*link.formula, library.base);
    judgement.has_log = uses(*link.formula, "log");
  }
  step.reason = reason_to_take(occurrence);
  if (!step.reason.empty() || !step.formula) {
    step.status = Status::needs_hypothesis;
    return judgement;
  }
  if (options.deadline.passed()) {
    step.status = Status::unknown;
    step.reason = "out of time";
    return judgement;
  }
  try {
    Inquiry inquiry(library, occurrence, library.meaning_of(*link.formula, occurrence.at, &link),
                    options);
    judgement.has_log = inquiry.meaning.has_log ||
                        std::ranges::any_of(inquiry.premises, [](const Premise* premise) {
                          return premise->meaning.has_log;
                        });
    Trial(inquiry, step).run();
    if (link.tolerated && step.status != Status::holds) {
      allow_for_rounding(library, occurrence, options, step);
    }
    // "Integer k" is a part of k in {1, ..., n}, and of no comparison.
    if (step.status == Status::holds && !link.integers.empty()) {
      step.status = Status::needs_hypothesis;
      step.reason = "it is not shown to be an integer";
      step.claim.reset();
    }
  } catch (const TooLarge& error) {
    step = {link.position, occurrence.display, link.text,
            step.formula,  Status::unknown,    error.what()};
  } catch (const InputError& error) {
    step = {link.position, occurrence.display, link.text, {}, Status::unread, error.what()};
  }
  return judgement;
}

}  // namespace proviso::audit::steps
