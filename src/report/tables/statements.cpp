#include "report/tables/statements.hpp"

#include <algorithm>
#include <set>

#include "language/constants.hpp"
#include "number/decimal.hpp"
#include "prove/tightest.hpp"
#include "report/numbers.hpp"
#include "report/typeset/math_binders.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using RangeForm = syntax::Range::Form;

Phrase family_phrase(const Declaration& declaration) {
  return {declaration.name + to_text(declaration.indices),
          math_family(declaration.name, declaration.indices)};
}

Phrase range_phrase(const Declaration& declaration, const syntax::Range& range) {
  const Phrase name = family_phrase(declaration);
  const auto formula = [](const syntax::Node& node) { return Phrase(node, Quotients::slashed); };
  if (range.values.size() == 1) {
    return name + Phrase::infix("=") + formula(range.values[0]);
  }
  const Phrase kind = declaration.kind == Declaration::Kind::integer ? "integer " : "";
  if (range.form == RangeForm::list) {
    const Math items = math_list(range.values, Quotients::slashed);
    return name + Phrase::infix("∈") + Phrase(to_text(range), math_fenced("{", items, "}"));
  }
  const Phrase below = Phrase::infix(range.upper_open ? "<" : "≤");
  if (range.lower && range.upper) {
    return to_text(*range.lower) == to_text(*range.upper)
               ? name + Phrase::infix("=") + formula(*range.lower)
               : kind + formula(*range.lower) + Phrase::infix(range.lower_open ? "<" : "≤") + name +
                     below + formula(*range.upper);
  }
  if (range.lower) {
    return kind + name + Phrase::infix(range.lower_open ? ">" : "≥") + formula(*range.lower);
  }
  return range.upper ? kind + name + below + formula(*range.upper)
                     : (kind.empty() ? "real " : kind) + name;
}

std::set<std::string> single_valued_names(const Claim& claim) {
  std::set<std::string> names;
  for (const auto& [variable, value] : single_values(claim.variables)) {
    names.insert(variable.name());
  }
  return names;
}

/// A coordinate short enough for a table's cell.
std::string short_coordinate(const std::string& value) {
  constexpr std::size_t room = 14;
  constexpr int digits = 5;
  const std::vector<std::string> ends = split_at(value, ',');
  if (value.starts_with('[') && ends.size() == 2) {
    const auto lower = Rational::parse(ends[0].substr(1));
    const auto upper = Rational::parse(ends[1].substr(0, ends[1].size() - 1));
    return lower && upper ? number_text(Interval(lower, upper, default_precision), {}, digits)
                          : value;
  }
  const std::optional<Rational> number = Rational::parse(value);
  return number && value.size() > room ? number_text(*number, digits) : value;
}

}  // namespace

Phrase declaration_phrase(const Declaration& declaration, Quotients quotients) {
  if (declaration.range) {
    return range_phrase(declaration, *declaration.range);
  }
  syntax::Node head{declaration.arguments.empty() ? syntax::Kind::name : syntax::Kind::call,
                    syntax::Joint::none,
                    declaration.name,
                    {},
                    {}};
  for (const std::string& argument : declaration.arguments) {
    head.children.push_back({syntax::Kind::name, syntax::Joint::none, argument, {}, {}});
  }
  const Phrase name = declaration.is_family() ? family_phrase(declaration) : Phrase(head);
  return declaration.value ? name + Phrase::infix("=") + Phrase(*declaration.value, quotients)
                           : name;
}

std::vector<Declaration> declarations_in(const BoundSystem& bound, SectionId section,
                                         const std::vector<std::string>& left_out) {
  std::vector<Declaration> found;
  auto name = bound.names.begin();
  for (const Declaration& declared : bound.system->declarations) {
    const Declaration& written = declared.arguments.empty() ? name++->written : declared;
    if (written.section == section && written.kind != Declaration::Kind::result &&
        std::ranges::count(left_out, written.name) == 0) {
      found.push_back(written);
    }
  }
  return found;
}

Phrase assumption_phrase(const Assumption& assumption, Quotients quotients) {
  const Phrase remark = phrase_list({assumption.name, assumption.source}, ": ");
  return "assuming " + Phrase(assumption.formula, quotients) +
         (remark.empty() ? remark : " (" + remark + ")");
}

Phrase setup_phrase(const BoundSystem& bound, SectionId section) {
  std::vector<Phrase> parts;
  for (const Declaration& declaration : declarations_in(bound, section)) {
    parts.push_back(declaration_phrase(declaration, Quotients::slashed));
  }
  for (const Assumption& assumption : bound.system->assumptions) {
    if (assumption.section == section) {
      parts.push_back(assumption_phrase(assumption, Quotients::slashed));
    }
  }
  return phrase_list(parts, ", ");
}

Phrase section_phrase(const BoundSystem& bound, SectionId section) {
  if (section == top_level) {
    return {};
  }
  const Section& own = bound.system->sections[section];
  return phrase_list({section_phrase(bound, own.parent),
                      phrase_list({own.title, setup_phrase(bound, section)}, ", with ")},
                     "; ");
}

std::string margin_floor(const Decision& decision, int digits) {
  if (!decision.margin) {
    return "";
  }
  const Quantity& least = decision.margin->infimum;
  const std::string text = least.exact ? to_decimal(*least.exact, digits, Rounding::down)
                                       : lower_decimal(least.enclosure, digits);
  // The proof is a better bound than an enclosure that reaches below 0.
  return decision.verdict == Verdict::holds && text[0] == '-' ? "0" : text;
}

Phrase margin_phrase(const Decision& decision, int digits) {
  const std::string bound = margin_floor(decision, digits);
  if (!decision.margin || !is_rough_margin(decision.margin->infimum)) {
    return bound.empty() ? Phrase() : Phrase::number(bound);
  }
  return Phrase::number(decision.verdict == Verdict::holds
                            ? "≥" + bound
                            : "[" + bound + ", " +
                                  upper_decimal(decision.margin->infimum.enclosure, digits) + "]");
}

Phrase place_phrase(const Decision& decision, const Claim& claim) {
  if (!decision.margin || is_rough_margin(decision.margin->infimum)) {
    return {};
  }
  const Margin& margin = *decision.margin;
  const std::set<std::string> fixed = single_valued_names(claim);
  std::vector<Phrase> parts;
  for (const auto& [name, value] : margin.at) {
    if (!fixed.contains(name)) {
      const bool is_approached = margin.attained == false && margin.at.size() == 1;
      parts.push_back(is_approached
                          ? Phrase::name(name) + Phrase::infix("→") + Phrase::number(value)
                          : equation_phrase(name, short_coordinate(value)));
    }
  }
  if (margin.decay && margin.at.size() == 1 && margin.at[0].second.ends_with("inf")) {
    const std::string& name = margin.at[0].first;
    const std::string exponent = std::to_string(-margin.decay->power);
    const Math power{.kind = Math::Kind::superscript,
                     .parts = {math_name(name), *Phrase::number(exponent).spans()[0].math}};
    parts.emplace_back("Theta(" + name + "^" + exponent + ")",
                       Math{.parts = {math_sign("Θ"), math_fenced("(", power, ")")}});
  }
  return phrase_list(parts, ", ");
}

Phrase verdict_phrase(const Decision& decision, const Claim& claim) {
  const std::set<std::string> fixed = single_valued_names(claim);
  std::vector<Phrase> parts;
  for (const Coordinate& at : decision.witness ? decision.witness->point : Point()) {
    if (!fixed.contains(at.name)) {
      parts.push_back(equation_phrase(at.name, short_coordinate(at.text())));
    }
  }
  return phrase_list({name_of(decision.verdict), phrase_list(parts, ", ")}, " at ");
}

Phrase result_phrase(const SystemCheck& check, const CertifiedResult& result) {
  Phrase phrase = Phrase::name(result.name);
  for (const BoundName& name : check.bound.names) {
    if (name.written.kind == Declaration::Kind::result && name.written.name == result.name) {
      phrase = declaration_phrase(name.written, Quotients::slashed);
      break;
    }
  }
  if (!result.value || !result.at.empty()) {
    return phrase;
  }
  // A rounded ratio could be mistaken for a bound, so both ends are shown.
  constexpr int digits = 10;
  const std::string value = number_text(result.value->enclosure, result.value->exact, 2 * digits);
  if (result.value->exact && !value.starts_with("≈")) {
    return value == result.formula ? phrase : phrase + Phrase::infix("=") + Phrase::number(value);
  }
  return phrase + Phrase::infix("∈") +
         Phrase::number("[" + lower_decimal(result.value->enclosure, digits) + ", " +
                        upper_decimal(result.value->enclosure, digits) + "]");
}

}  // namespace proviso::report
