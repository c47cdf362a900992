#include "optimize/program.hpp"

#include <algorithm>
#include <utility>

#include "expr/constant.hpp"
#include "kernel/evidence.hpp"
#include "language/constants.hpp"
#include "language/family.hpp"
#include "language/ranges.hpp"
#include "language/scope.hpp"
#include "optimize/affine.hpp"
#include "optimize/quantified.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::optimize {
namespace {

bool is_false_constant(const Comparison& link) {
  const Expr margin = link.margin();
  const Signs signs = margin.is_constant() ? sign_of(margin, 4096) : Signs::any;
  return signs != Signs::none && !overlap(signs, link.wanted());
}

bool has_false_link(const std::vector<Comparison>& links, const Substitution& substitution) {
  return std::any_of(links.begin(), links.end(), [&](const Comparison& link) {
    return is_false_constant(substituted(link, substitution));
  });
}

syntax::Range given_range(const BoundSystem& bound, const Varied& varied, SectionId section) {
  const Position start = start_of("--vary " + varied.name, varied.range);
  syntax::Range range =
      syntax::parse_range(syntax::Lexer(start.source->text, start).all(),
                          Scope(*bound.system, bound.options.free).known_names(section));
  if (range.values.size() == 1) {
    throw InputError("--vary takes a range, and this is one value", range.position,
                     "write [LO, HI], or fix it with --set " + varied.name + "=" + varied.range);
  }
  for (const auto& end : {range.lower, range.upper}) {
    const auto number = end ? Rational::parse(to_text(*end)) : std::nullopt;
    if (range.form == syntax::Range::Form::steps && number && !number->is_integer()) {
      throw InputError("A..B ranges over integers, and " + to_text(*end) + " is not one",
                       end->position, "write [A, B] for the reals from A to B");
    }
  }
  if (range.values.size() == 2 && !trimmed(varied.range).starts_with('{')) {
    throw InputError("'" + varied.range + "' may be two values or the ends of a range",
                     range.position,
                     "write [A, B] for the reals from A to B, or {A, B} for these two integers");
  }
  return range;
}

Variable varied_variable(const BoundSystem& bound, const Varied& varied) {
  Declaration declaration;
  declaration.name = canonical_name(varied.name);
  for (const Declaration& declared : bound.system->declarations) {
    if (declared.name != declaration.name) {
      continue;
    }
    if (!declared.arguments.empty() || declared.kind == Declaration::Kind::result) {
      throw InputError("'" + declared.name + "' is a " +
                           (declared.arguments.empty() ? "result" : "function") +
                           ", and cannot be varied",
                       declared.position);
    }
    if (declaration.position.source && declared.is_variable() && varied.range.empty()) {
      throw InputError("several sections declare '" + declared.name + "', so it has no one range",
                       declared.position, "write --vary " + declared.name + "=[LO,HI]");
    }
    declaration = declared;
  }
  if (!varied.range.empty()) {
    declaration.range = given_range(bound, varied, declaration.section);
    if (declaration.range->form != syntax::Range::Form::interval) {
      declaration.kind = Declaration::Kind::integer;
    }
  }
  if (!declaration.range) {
    return {declaration.name, false, {}, {}, {}};
  }
  return variable_of(
      declaration, [&](const syntax::Node& end) { return bound.lower(end, declaration.section); });
}

std::optional<Rational> usual_value(const BoundSystem& bound, const std::string& name) {
  const BoundName* found = bound.find(name);
  if (found == nullptr || !found->declared->value || found->declared->is_family()) {
    return std::nullopt;
  }
  const Expr value = bound.lower(*found->declared->value);
  return value.is_number() ? std::optional(value.number()) : std::nullopt;
}

/// The program with every variable still in it.
Program general_program(const BoundSystem& bound, const Request& request) {
  if (request.varied.size() > max_varied) {
    throw TooLarge("more names are varied than the limit of " + std::to_string(max_varied));
  }
  Program program;
  program.conditions = bound.conditions;
  const Expr objective =
      bound.expression(request.objective, request.maximize ? "--maximize" : "--minimize");
  program.objective = request.maximize ? -objective : objective;
  for (const Varied& varied : request.varied) {
    const Variable variable = varied_variable(bound, varied);
    if (program.mentions_unknown(Expr::variable(variable.name))) {
      throw InputError("'" + variable.name + "' is varied twice");
    }
    program.unknowns.push_back(
        {variable.name, variable.integer, usual_value(bound, variable.name)});
    const std::vector<Comparison> range = range_comparisons(variable);
    program.bounds.insert(program.bounds.end(), range.begin(), range.end());
  }
  return program;
}

bool uses_name(const Program& program, const std::string& name) {
  const auto in_other_range = [&](const Comparison& link) {
    return link.margin().mentions(name) && link.margin().variables().size() > 1;
  };
  return program.objective.mentions(name) ||
         std::any_of(program.bounds.begin(), program.bounds.end(), in_other_range) ||
         std::any_of(
             program.conditions.begin(), program.conditions.end(),
             [&](const BoundCondition& condition) { return mentions(condition.claim, name); });
}

void refuse_idle_names(const BoundSystem& bound, const Program& program) {
  std::vector<std::string> names;
  for (const BoundName& name : bound.names) {
    names.push_back(name.written.name);
  }
  for (const Unknown& unknown : program.unknowns) {
    if (std::find(names.begin(), names.end(), unknown.name) == names.end() &&
        !uses_name(program, unknown.name)) {
      throw InputError("cannot vary unknown name '" + unknown.name + "': " + bound.system->file +
                           " does not declare it, and no setting uses it",
                       {}, did_you_mean(unknown.name, names));
    }
  }
}

/// The values of an integer variable with constant ends; nothing if its ends are not constant.
std::optional<std::vector<Rational>> row_values(const Variable& variable, const Substitution& fixed,
                                                std::size_t room) {
  std::vector<Rational> ends;
  for (const std::optional<End>* end : {&variable.lower, &variable.upper}) {
    if (!*end) {
      continue;
    }
    const Expr value = substitute((*end)->value, fixed);
    const bool is_lower = end == &variable.lower;
    const Expr inner = (*end)->open ? (is_lower ? floor(value) + 1 : ceil(value) - 1)
                                    : (is_lower ? ceil(value) : floor(value));
    const auto exact = inner.is_constant() ? value_of(inner).exact : std::nullopt;
    if (!exact) {
      return std::nullopt;
    }
    ends.push_back(*exact);
  }
  const std::string hint = "give it a few values, as in --set " + variable.name + "=" +
                           (ends.empty() ? Rational(1) : ends[0]).to_string() +
                           ", or seek one point for all of them with --for-all";
  if (ends.size() < 2) {
    throw InputError(
        "'" + variable.name + "' has infinitely many values, so it cannot have a row for each", {},
        hint);
  }
  std::vector<Rational> values = variable.values;
  if ((values.empty() ? ends[1] - ends[0] + 1 : Rational(values.size())) > room) {
    throw TooLarge("the values of '" + variable.name + "' make more rows than the limit of " +
                       std::to_string(max_rows),
                   {}, hint);
  }
  for (Rational value = ends[0]; variable.values.empty() && value <= ends[1]; value += 1) {
    values.push_back(value);
  }
  return values;
}

bool is_member_name(const std::string& name) { return family_of(name) != name; }

/// Whether it is a member of a family of variables, or the size of one.
bool is_part_of_a_family(const BoundSystem& bound, const std::string& name) {
  return is_member_name(name) || std::ranges::any_of(bound.variables, [&](const Variable& other) {
           return is_member_name(other.name) &&
                  bound.presence_of(other.name, top_level).mentions(name);
         });
}

std::vector<Values> row_points(const BoundSystem& bound, const Request& request,
                               const Program& general) {
  std::vector<Values> rows(1);
  const Substitution fixed = single_values(bound.variables);
  // A varied family is one table for all the cases.
  const bool for_all =
      request.for_all || std::ranges::any_of(general.unknowns, is_member_name, &Unknown::name);
  for (const Variable& variable : bound.variables) {
    const bool is_single = substitute(Expr::variable(variable.name), fixed).is_number();
    const bool has_rows = variable.integer &&
                          (is_single || !(for_all || is_part_of_a_family(bound, variable.name))) &&
                          !rows.empty() && uses_name(general, variable.name);
    if (const auto values =
            has_rows ? row_values(variable, fixed, max_rows / rows.size()) : std::nullopt) {
      for (const Values& row : std::exchange(rows, {})) {
        for (const Rational& value : *values) {
          rows.push_back(row);
          rows.back().emplace_back(variable.name, value);
        }
      }
    }
  }
  return rows;
}

/// What it takes for an inequality that is affine in the variables to be met somewhere between
/// their ends.
std::optional<Comparison> at_best_ends(const Comparison& link,
                                       const std::vector<Variable>& variables) {
  Names names;
  for (const Variable& variable : variables) {
    names.insert(variable.name);
  }
  const std::optional<Affine> form =
      link.is_inequality() ? affine_in(link.margin(), names) : std::nullopt;
  Substitution best;
  for (const Variable& variable : variables) {
    if (form && form->coefficients.contains(variable.name)) {
      const Expr& slope = form->coefficients.at(variable.name);
      const std::optional<End>& end =
          slope.is_number() && slope.number().sign() > 0 ? variable.upper : variable.lower;
      if (!slope.is_number() || !end) {
        return std::nullopt;
      }
      best.emplace_back(Expr::variable(variable.name), end->value);
    }
  }
  return form ? std::optional(substituted(link, best)) : std::nullopt;
}

/// An assumption on the unknowns alone, and that a range of theirs has a point, bound the search:
/// `check` would refuse a point that breaks one.
void move_to_bounds(Claim& claim, Program& program) {
  const auto is_bound = [&](const Comparison& link) {
    const Expr margin = link.margin();
    const auto is_unknown = [&](const std::string& name) {
      return program.mentions_unknown(Expr::variable(name));
    };
    if (margin.is_constant() ||
        !std::all_of(margin.variables().begin(), margin.variables().end(), is_unknown)) {
      return false;
    }
    if (std::none_of(program.bounds.begin(), program.bounds.end(), [&](const Comparison& known) {
          return known.margin() == margin && known.wanted() == link.wanted();
        })) {
      program.bounds.push_back(link);
    }
    return true;
  };
  std::erase_if(claim.assumptions, is_bound);
  for (const Comparison& link : claim.assumptions) {
    if (const std::optional<Comparison> possible = program.mentions_unknown(link.margin())
                                                       ? at_best_ends(link, claim.variables)
                                                       : std::nullopt) {
      is_bound(*possible);
    }
  }
  for (const Variable& variable : claim.variables) {
    if (variable.lower && variable.upper) {
      const bool open = variable.lower->open || variable.upper->open;
      is_bound({variable.lower->value, open ? Relation::less : Relation::less_equal,
                variable.upper->value});
    }
  }
}

void refuse_variables_in(const Expr& expr, const Program& program, const std::string& what) {
  const std::vector<std::string>& names = expr.variables();
  const auto name = std::find_if(names.begin(), names.end(), [&](const std::string& candidate) {
    return !program.mentions_unknown(Expr::variable(candidate));
  });
  if (name != names.end()) {
    throw InputError(what + " depends on '" + *name + "', which has many values", {},
                     "vary it too, or give it one value with --set " + *name + "=VALUE");
  }
}

}  // namespace

bool Program::has_integer_unknown() const {
  return std::any_of(unknowns.begin(), unknowns.end(),
                     [](const Unknown& unknown) { return unknown.integer; });
}

bool Program::mentions_unknown(const Expr& expr) const {
  return std::any_of(unknowns.begin(), unknowns.end(),
                     [&](const Unknown& unknown) { return expr.mentions(unknown.name); });
}

bool Program::mentions_unknown(const Claim& claim) const {
  return std::ranges::any_of(unknowns,
                             [&](const Unknown& unknown) { return mentions(claim, unknown.name); });
}

Programs::Programs(const BoundSystem& bound, const Request& request)
    : general_(general_program(bound, request)), outermost_{bound.variables, {}, {}} {
  refuse_idle_names(bound, general_);
  for (const Assumption& assumption : bound.system->assumptions) {
    const std::vector<Comparison> links = bound.links_of(assumption);
    auto& known = assumption.section == top_level ? outermost_.assumptions : inner_assumptions_;
    known.insert(known.end(), links.begin(), links.end());
  }
  rows_ = row_points(bound, request, general_);
  std::erase_if(rows_, [&](const Values& row) {
    return has_false_link(outermost_.assumptions, substitution_at(row));
  });
  if (rows_.empty()) {
    throw InputError("the range is empty: no point meets the ranges and assumptions");
  }
}

bool Programs::empties_a_section(const Values& row) const {
  return has_false_link(inner_assumptions_, substitution_at(row));
}

Substitution Programs::substitution_at(const Values& row) const {
  Substitution values;
  for (const auto& [name, value] : row) {
    values.emplace_back(Expr::variable(name), value);
  }
  const Substitution singles =
      single_values(substituted({outermost_.variables, {}, {}}, values).variables);
  values.insert(values.end(), singles.begin(), singles.end());
  return values;
}

Program Programs::program_for(const Values& row) const {
  const Substitution values = substitution_at(row);
  Program program{general_.unknowns, {}, substitute(general_.objective, values), {}};
  refuse_variables_in(program.objective, program, "the objective");
  for (const Comparison& link : general_.bounds) {
    program.bounds.push_back(substituted(link, values));
    refuse_variables_in(program.bounds.back().margin(), program, "the range of a varied name");
  }
  Claim assumed = substituted({{}, outermost_.assumptions, {}}, values);
  move_to_bounds(assumed, program);
  for (const BoundCondition& condition : general_.conditions) {
    Claim claim = substituted(condition.claim, values);
    claim = with_forall_as_variables(substituted(claim, single_values(claim.variables)));
    if (!has_false_link(claim.assumptions, {}) && !proof::goals_of(claim).empty()) {
      move_to_bounds(claim, program);
      program.conditions.push_back({condition.written, std::move(claim)});
    } else if (row.empty()) {
      throw InputError("the range of condition " + condition.written->id + " is empty",
                       condition.written->position);
    }
  }
  return program;
}

}  // namespace proviso::optimize
