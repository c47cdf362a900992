#include "audit/steps/premises.hpp"

#include <algorithm>
#include <set>

#include "audit/steps/trees.hpp"

namespace proviso::audit::steps {
namespace {

/// The most premises of one step. The nearest are kept.
constexpr std::size_t most_premises = 20;

bool applies_to(const Stated& stated, const Occurrence& step) {
  if (!stated.force.contains(step.at) || (stated.link != nullptr && stated.link == step.link)) {
    return false;
  }
  // Of two reasons, only a range may support the one before it: "we used A (since x < 0)".
  if (stated.role == Role::reason && step.role == Role::reason &&
      (stated.at <= step.at || stated.subject.empty())) {
    return false;
  }
  // A link may not rest on a hypothesis in the same formula, which may say the same.
  return stated.only_for != nullptr ? stated.only_for == step.chain
                                    : stated.at != step.at || stated.link == nullptr;
}

/// Whether it compares its subject with 0 or a negative number, as nobody would a count.
bool reaches_zero(const Stated& stated) {
  return stated.form == Stated::Form::relation &&
         std::ranges::any_of(stated.given.formula.children, [](const syntax::Node& side) {
           return side.text == "0" || side.kind == syntax::Kind::negate;
         });
}

void sort_by_distance(Premises& premises, const Occurrence& step) {
  const auto distance = [&](const Premise* premise) {
    const Stated& stated = *premise->stated;
    return std::tuple(stated.is_guess, !stated.is_note,
                      std::max(stated.at, step.at) - std::min(stated.at, step.at), &stated);
  };
  std::ranges::sort(premises, {}, distance);
  premises.erase(std::unique(premises.begin(), premises.end()), premises.end());
}

}  // namespace

Library::Library(const Outline& paper, const Context& context, LogBase log_base)
    : outline(paper), base(log_base), stated_(context.stated), premises_(stated_.size()) {
  for (const Stated& stated : stated_) {
    if (stated.form == Stated::Form::function) {
      functions_[stated.subject].push_back(&stated);
    } else if (stated.form == Stated::Form::name && stated.introduces) {
      // "Let f be any function" ends an earlier definition.
      functions_[stated.subject + "(#)"].push_back(&stated);
    }
  }
  for (std::size_t i = 0; i < stated_.size(); ++i) {
    const Stated& stated = stated_[i];
    std::set<std::string> names{stated.subject};
    const bool is_integer = stated.form == Stated::Form::integer && is_bare(stated.given.formula);
    if (is_integer || stated.form == Stated::Form::relation) {
      try {
        Meaning meaning = meaning_of(stated.given.formula, stated.at, stated.link);
        const bool is_usable = is_integer ? meaning.tree.kind == syntax::Kind::name : true;
        if (is_usable && !meaning.variables.empty()) {
          names.insert(meaning.variables.begin(), meaning.variables.end());
          premises_[i] = {stated.given, std::move(meaning), is_integer, &stated};
          premises_[i]->given.formula = with_log_base(stated.given.formula, base);
        }
      } catch (const InputError&) {
        // It is then a statement without a premise, like any other that was not read.
      }
    }
    if (!premises_[i] && stated.form != Stated::Form::function) {
      names.insert(stated.names.begin(), stated.names.end());
    }
    for (const std::string& name : names) {
      by_name_[name].push_back(&stated);
    }
  }
}

const Premise* Library::premise_of(const Stated* stated) const {
  const std::optional<Premise>& premise =
      premises_[static_cast<std::size_t>(stated - stated_.data())];
  return premise ? &*premise : nullptr;
}

bool Library::is_superseded(const Stated& stated, const Occurrence& step) const {
  if (stated.subject.empty() || stated.only_for != nullptr) {
    return false;
  }
  const auto supersedes = [&](const Stated* later) {
    if (later->subject != stated.subject || !applies_to(*later, step)) {
      return false;
    }
    if (stated.is_guess && stated.form == Stated::Form::relation && reaches_zero(*later)) {
      return true;
    }
    if (!later->introduces) {
      return false;
    }
    if (stated.is_guess) {
      return later->form == Stated::Form::real || steps::is_equality(later->given.formula);
    }
    if (stated.is_note && !later->is_note &&
        (later->form != Stated::Form::relation || !stated.given.position.source ||
         outline.are_close(stated.at, step.at))) {
      return false;
    }
    if (later->is_note) {
      // --set has no place, and wins over all.
      return later->given.position.source ? later->at > stated.at
                                          : stated.given.position.source != nullptr;
    }
    // "For all k" in a lemma's proof or display is still about the lemma's k, if it gives no range.
    const bool keeps_kind =
        stated.form == Stated::Form::integer ||
        (later->form == Stated::Form::name && !steps::is_equality(stated.given.formula));
    if (keeps_kind && outline.are_close(stated.at, later->at) &&
        later->form != Stated::Form::real && later->role == Role::condition) {
      return false;
    }
    return outline.places[later->at].sentence.begin > stated.at;
  };
  return std::ranges::any_of(by_name_.at(stated.subject), supersedes);
}

std::vector<const Stated*> Library::said_of(const std::string& name, const Occurrence& step) const {
  std::vector<const Stated*> said;
  if (const auto found = by_name_.find(name); found != by_name_.end()) {
    std::ranges::copy_if(found->second, std::back_inserter(said), [&](const Stated* stated) {
      return applies_to(*stated, step) && !is_superseded(*stated, step);
    });
  }
  return said;
}

Premises Library::in_force(const Occurrence& step, std::vector<std::string> variables) const {
  const std::size_t own = variables.size();
  const auto is_reached = [&](const std::string& name) {
    return std::ranges::count(variables, name) > 0;
  };
  Premises premises;
  Premises others;
  for (std::size_t i = 0; i < variables.size() && premises.size() < 2 * most_premises; ++i) {
    for (const Stated* stated : said_of(variables[i], step)) {
      const Premise* premise = premise_of(stated);
      if (premise == nullptr) {
        continue;
      }
      // What is said of another name seldom says much of this one, and burdens the provers.
      const std::vector<std::string>& names = premise->meaning.variables;
      const bool is_plain =
          i < own && names.size() <= 2 && (!premise->is_equality() || stated->subject.empty());
      if (stated->subject != variables[i] && !is_plain) {
        others.push_back(premise);
        continue;
      }
      premises.push_back(premise);
      for (const std::string& name : names) {
        if (!is_reached(name)) {
          variables.push_back(name);
        }
      }
    }
  }
  std::ranges::copy_if(others, std::back_inserter(premises), [&](const Premise* premise) {
    return std::ranges::all_of(premise->meaning.variables, is_reached);
  });
  sort_by_distance(premises, step);
  premises.resize(std::min(premises.size(), most_premises));
  return premises;
}

Premises Library::elsewhere(const Occurrence& step,
                            const std::vector<std::string>& variables) const {
  Premises premises;
  for (const std::string& name : variables) {
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) {
      continue;
    }
    for (const Stated* stated : found->second) {
      const Premise* premise = premise_of(stated);
      if (premise != nullptr && stated->link != step.link && !stated->is_guess &&
          !applies_to(*stated, step)) {
        premises.push_back(premise);
      }
    }
  }
  sort_by_distance(premises, step);
  return premises;
}

bool Library::is_sure(const Stated& stated, const Occurrence& step) const {
  const bool is_lasting = stated.force.end == outline.places.size() && stated.introduces;
  const bool is_around =
      outline.places[stated.at].block != 0 && outline.block_at(stated.at).span.contains(step.at);
  const bool is_function =
      stated.form == Stated::Form::function && outline.places[stated.at].section.contains(step.at);
  return !stated.is_guess && (stated.is_note || is_lasting || is_around || is_function ||
                              outline.are_close(stated.at, step.at));
}

}  // namespace proviso::audit::steps
