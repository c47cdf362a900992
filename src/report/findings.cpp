#include "report/findings.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "prove/caveats.hpp"
#include "report/explanation.hpp"
#include "report/numbers.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// More coordinates are left to JSON.
constexpr std::size_t most_in_a_place = 8;
constexpr std::size_t most_in_a_witness = 60;
/// For a margin that is only enclosed, and for its place.
constexpr int rough_digits = 4;
constexpr std::size_t longest_rough_coordinate = 11;

std::string quantity_text(const Quantity& quantity, int digits = 7) {
  return number_text(quantity.enclosure, quantity.exact, digits);
}

std::string without_about(const std::string& number) {
  return number.starts_with("≈") ? number.substr(std::string_view("≈").size()) : number;
}

/// What is known of left - right, where `relation` between them is false.
std::string gap_text(const Quantity& gap, Relation relation) {
  if (gap.exact == Rational(0)) {
    return "the sides are equal";
  }
  if (is_known(gap.enclosure.signs())) {
    return equation_text("left - right", quantity_text(gap));
  }
  // By Relation. Only the proof shows it.
  static constexpr std::array opposites{"≥", ">", "≤", "<", "≠", "="};
  return std::string("left ") + opposites.at(static_cast<std::size_t>(relation)) +
         " right is proved there";
}

/// Both sides, with as many digits as it takes to tell them apart, or else with their difference.
std::string falsehood_text(const Witness& witness, Relation relation, const std::string& verb) {
  constexpr int few_digits = 7;
  constexpr int most_digits = 64;
  const Quantity& left = *witness.left;
  const Quantity& right = *witness.right;
  int digits = few_digits;
  const auto look_alike = [&] {
    return without_about(quantity_text(left, digits)) ==
           without_about(quantity_text(right, digits));
  };
  const auto is_settled = [&](int more) {
    return quantity_text(left, more)[0] != '[' && quantity_text(right, more)[0] != '[';
  };
  while (look_alike() && digits < most_digits && is_settled(digits + 1)) {
    ++digits;
  }
  digits = look_alike() ? few_digits : digits;
  const std::string sides =
      quantity_text(left, digits) + " " + symbol_of(relation) + " " + quantity_text(right, digits);
  const bool is_plain_tie = look_alike() && sides.find("≈") == std::string::npos;
  if (is_settled(digits) && (!look_alike() || is_plain_tie)) {
    return sides + verb;
  }
  const Quantity difference{left.enclosure - right.enclosure, {}};
  return sides + verb + " (" + gap_text(witness.gap.value_or(difference), relation) + ")";
}

bool is_infinite(const std::string& value) { return value == "inf" || value == "-inf"; }

// The place of a margin that is only enclosed need not be exact either.
std::string rough_coordinate(const std::string& value) {
  const std::optional<Rational> number =
      value.size() > longest_rough_coordinate ? Rational::parse(value) : std::nullopt;
  return number && !number->is_integer() ? number_text(*number, rough_digits) : value;
}

std::string place_text(const Margin& margin, bool is_rough) {
  if (margin.at.size() > most_in_a_place) {
    return margin.attained == false ? ", not attained" : "";
  }
  std::vector<std::string> parts;
  bool approached = margin.attained == false;
  for (const auto& [name, value] : margin.at) {
    approached = approached || is_infinite(value);
  }
  for (const auto& [name, value] : margin.at) {
    const std::string shown = abbreviated(is_rough ? rough_coordinate(value) : value, 48);
    parts.push_back(approached ? joined({name, shown}, " → ") : equation_text(name, shown));
  }
  return parts.empty() ? "" : (approached ? " as " : " at ") + joined(parts, ", ");
}

std::string witness_point_text(const Point& point) {
  if (point.size() <= most_in_a_witness) {
    return point_text(point);
  }
  return point_text({point.begin(), point.begin() + most_in_a_witness}) + " and " +
         std::to_string(point.size() - most_in_a_witness) + " more, which --format json lists";
}

std::string placed_text(const BoundValue& value) {
  return value.name + (value.term ? " = " : " in ") + bound_value_text(value);
}

/// "for i = 3, ", or nothing.
std::string given_text(const PartAtWitness& part) {
  std::vector<std::string> values;
  std::ranges::transform(part.given, std::back_inserter(values), placed_text);
  return values.empty() ? "" : "for " + joined(values, ", ") + ", ";
}

/// ": the function is 2 at x = 0, 1 at x = 1", or nothing.
std::string heights_text(const PartAtWitness& part) {
  constexpr int most_digits = 20;
  std::vector<std::string> heights;
  int digits = 7;
  while (digits < most_digits && part.points.size() > 1 &&
         quantity_text(part.points[0].second, digits) ==
             quantity_text(part.points[1].second, digits)) {
    ++digits;
  }
  for (const auto& [value, height] : part.points) {
    heights.push_back(quantity_text(height, digits) + " at " + placed_text(value));
  }
  return heights.empty() ? "" : ": the function is " + joined(heights, ", ");
}

/// "x > 1 is true; x^2 < 3 gives 4 < 3, which is false"
std::string parts_text(const std::vector<PartAtWitness>& parts) {
  constexpr std::size_t most_parts = 8;
  constexpr int longest_part = 80;
  std::vector<std::string> clauses;
  for (const PartAtWitness& part : std::span(parts).first(std::min(parts.size(), most_parts))) {
    const std::string formula =
        given_text(part) + abbreviated(to_text(*part.formula), longest_part);
    clauses.push_back(
        part.relation && part.there.left && part.there.right
            ? formula + " gives " + falsehood_text(part.there, *part.relation, ", which is false")
            : formula + (part.is_true ? " is true" : " is false") + heights_text(part));
  }
  if (parts.size() > most_parts) {
    clauses.push_back("and " + std::to_string(parts.size() - most_parts) + " more parts");
  }
  return joined(clauses, "; ");
}

std::string run_text(const std::string& name, const IntegerRun& run) {
  if (run.first && run.last) {
    return *run.first == *run.last
               ? name + " = " + run.first->to_string()
               : run.first->to_string() + " ≤ " + name + " ≤ " + run.last->to_string();
  }
  if (run.first) {
    return name + " ≥ " + run.first->to_string();
  }
  return run.last ? name + " ≤ " + run.last->to_string() : "every " + name;
}

std::string obstacle_text(const std::optional<Obstacle>& obstacle) {
  if (!obstacle) {
    return "not settled";
  }
  static constexpr std::array limits{"out of work", "out of time", "at the limit of precision",
                                     "at the limit of size"};
  const std::string flag = flag_for(obstacle->limit);
  return limits[static_cast<std::size_t>(obstacle->limit)] +
         (obstacle->region.empty() ? "" : " on " + obstacle->region) +
         (flag.empty() ? "" : "; raise " + flag);
}

}  // namespace

Tone tone_of(Verdict verdict) {
  if (verdict == Verdict::holds) {
    return Tone::good;
  }
  return verdict == Verdict::unknown ? Tone::doubtful : Tone::bad;
}

std::string point_text(const Point& point) {
  std::vector<std::string> parts;
  std::transform(point.begin(), point.end(), std::back_inserter(parts), [](const Coordinate& at) {
    return at.name + (at.exact ? " = " : " in ") + at.text();
  });
  return joined(parts, ", ");
}

std::string margin_text(const Margin& margin, const Claim& claim) {
  const std::string least = quantity_text(margin.infimum);
  const bool at_infinity = margin.at.size() == 1 && is_infinite(margin.at[0].second);
  const bool is_rough = least[0] == '[';
  if (!margin.at_lower_end || claim.variables.size() != 1 || !claim.variables[0].lower ||
      !(margin.decay || at_infinity)) {
    return is_rough
               ? "in " + number_text(margin.infimum.enclosure, {}, rough_digits) +
                     (margin.at.empty() || margin.at.size() > most_in_a_place ? ""
                                                                              : ", least seen") +
                     place_text(margin, is_rough)
               : least + place_text(margin, is_rough);
  }
  const Variable& variable = claim.variables[0];
  const Expr& end = variable.lower->value;
  const std::string start = quantity_text(*margin.at_lower_end) + " at " + variable.name + " = " +
                            to_string(!variable.integer      ? end
                                      : variable.lower->open ? floor(end) + 1
                                                             : ceil(end));
  if (!margin.decay) {
    return start + (is_rough ? ", infimum in " : ", tending to ") +
           quantity_text(margin.infimum, 4);
  }
  const std::string coefficient = without_about(quantity_text(margin.decay->coefficient, 4));
  const int power = margin.decay->power;
  const std::string decay =
      "tending to 0 like " +
      (coefficient.find('/') == std::string::npos ? coefficient : "(" + coefficient + ")") + "/" +
      variable.name + (power == 1 ? "" : "^" + std::to_string(power));
  return (at_infinity ? start : least + place_text(margin, is_rough)) + ", " + decay;
}

std::string finding_text(const SystemCheck& check, std::size_t index) {
  const Decision& decision = check.decisions[index];
  if (decision.verdict == Verdict::unknown) {
    return obstacle_text(decision.obstacle);
  }
  if (!decision.witness) {
    return "";
  }
  const Witness& witness = *decision.witness;
  std::string text = witness.point.empty() ? "" : "at " + witness_point_text(witness.point);
  text += witness.smallest == false ? " (perhaps not the first)" : "";
  text += text.empty() ? "" : ": ";
  if (decision.verdict == Verdict::undefined) {
    const std::optional<Excerpt>& culprit = check.culprits[index];
    return text + (culprit ? abbreviated(culprit->text, 200) : "the formula") + " has no value";
  }
  if (const Circumstances& around = circumstances_in(check, index); !around.parts.empty()) {
    return text + parts_text(around.parts);
  }
  const Relation relation = check.bound.conditions[index].claim.links[witness.link].relation;
  return text + (witness.left && witness.right ? falsehood_text(witness, relation, " is false")
                                               : "it is false");
}

std::string holds_on_text(const SystemCheck& check, std::size_t index) {
  constexpr std::size_t most_runs = 6;
  const std::optional<std::vector<IntegerRun>>& runs = check.decisions[index].holds_on;
  const std::vector<Variable>& variables = check.bound.conditions[index].claim.variables;
  if (!runs || variables.empty()) {
    return "";
  }
  // Any other variable has a single value.
  const auto ranging = std::find_if(variables.begin(), variables.end(), [](const Variable& v) {
    return !v.lower || !v.upper || v.lower->value != v.upper->value;
  });
  if (ranging == variables.end()) {
    return "";
  }
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < std::min(runs->size(), most_runs); ++i) {
    parts.push_back(run_text(ranging->name, (*runs)[i]));
  }
  if (runs->size() > most_runs) {
    parts.push_back("and " + std::to_string(runs->size() - most_runs) + " more runs");
  }
  return "holds for " +
         (parts.empty() ? "no " + ranging->name + " in the range" : joined(parts, ", "));
}

const Circumstances& circumstances_in(const SystemCheck& check, std::size_t index) {
  static const Circumstances none;
  const auto found = check.circumstances.find(index);
  return found == check.circumstances.end() ? none : found->second;
}

std::string tight_text(const SystemCheck& check, std::size_t index) {
  const std::vector<const Assumption*>& tight = circumstances_in(check, index).tight;
  return tight.empty() ? ""
                       : "tight there: " + assumptions_phrase(tight, *check.bound.system).plain();
}

std::string bound_value_text(const BoundValue& value) {
  if (value.term || !value.between) {
    return value.term ? to_string(*value.term) : "";
  }
  const auto& [lower, upper] = *value.between;
  return lower.is_number() && upper.is_number() && lower.number().bits() > 32
             ? Coordinate{"", {}, Interval(lower.number(), upper.number(), 128)}.text()
             : "[" + to_string(lower) + ", " + to_string(upper) + "]";
}

std::string examples_text(const SystemCheck& check, std::size_t index) {
  std::vector<std::string> parts;
  for (const BoundValue& value : circumstances_in(check, index).examples) {
    if (!value.term && !value.between) {
      parts.push_back((value.is_threshold ? "for all large " + value.name
                                          : "with " + value.name + " near an end of its range") +
                      ", by the leading terms; no formula was found");
    } else {
      parts.push_back(value.is_threshold ? "from " + placed_text(value) + " on"
                                         : "with " + placed_text(value));
    }
  }
  return joined(parts, "; ");
}

std::string flag_for(Obstacle::Limit limit) {
  if (limit == Obstacle::Limit::time) {
    return "--timeout";
  }
  return limit == Obstacle::Limit::size ? "" : "--effort";
}

std::vector<std::string> setup_texts(const BoundSystem& bound) {
  std::vector<std::string> texts;
  for (const BoundName& name : bound.names) {
    const Declaration& written = name.written;
    const bool is_input = written.is_variable() || written.kind == Declaration::Kind::param;
    if (!name.was_set && !(is_input && written.section == top_level)) {
      continue;
    }
    std::string text = written.name + to_text(written.indices);
    if (written.range) {
      text += (written.range->values.size() == 1 ? " = " : " in ") + to_text(*written.range);
    } else if (written.value) {
      text += " = " + to_text(*written.value);
    }
    if (!name.was_set || std::find(texts.begin(), texts.end(), text) == texts.end()) {
      texts.push_back(std::move(text));
    }
  }
  for (const Assumption& assumption : bound.system->assumptions) {
    if (assumption.section == top_level) {
      texts.push_back("assuming " + (assumption.name.empty() ? "" : assumption.name + ": ") +
                      to_text(assumption.formula));
    }
  }
  return texts;
}

std::string result_text(const CertifiedResult& result) {
  std::string head = result.name + " = " + result.formula;
  if (!result.value) {
    return head;
  }
  const std::string value = quantity_text(*result.value, 17);
  if (result.at.empty()) {
    return value == result.formula ? head : equation_text(head, value);
  }
  return head + " (" + value + " at " + point_text(result.at) + ")";
}

std::vector<std::string> reservations_of(const SystemCheck& check) {
  std::vector<std::string> sentences = caveats_of(check.bound);
  for (const auto& [index, around] : check.circumstances) {
    for (const std::string& antecedent : around.never_true) {
      sentences.push_back("In condition " + check.bound.conditions[index].written->id +
                          ", an implication holds because " + abbreviated(antecedent, 200) +
                          " is never true.");
    }
  }
  if (!check.withheld.empty()) {
    sentences.insert(sentences.begin(), "Result withheld: " + check.withheld + ".");
  }
  return sentences;
}

std::string summary_text(const SystemCheck& check) {
  const std::size_t count = check.decisions.size();
  if (check.verdict == Verdict::holds) {
    const std::vector<std::string> confined = integers_only(check.bound);
    return (count == 1 ? "The condition holds"
                       : "All " + std::to_string(count) + " conditions hold") +
           (confined.empty() ? ""
                             : ", but only integers were checked for " + joined(confined, ", "));
  }
  std::vector<std::string> parts;
  for (const Verdict verdict : {Verdict::fails, Verdict::undefined, Verdict::unknown}) {
    std::vector<std::string> ids;
    for (std::size_t i = 0; i < count; ++i) {
      if (check.decisions[i].verdict == verdict) {
        ids.push_back(check.bound.conditions[i].written->id);
      }
    }
    const bool one = ids.size() == 1;
    if (!ids.empty()) {
      parts.push_back((parts.empty() ? "Condition" : "condition") + std::string(one ? " " : "s ") +
                      abbreviated(joined(ids, ", "), 200) +
                      (verdict == Verdict::fails
                           ? (one ? " fails" : " fail")
                           : (one ? " is " : " are ") + std::string(name_of(verdict))));
    }
  }
  return joined(parts, "; ");
}

}  // namespace proviso::report
