#include <algorithm>

#include "kernel/linear.hpp"
#include "prove/explain/wording.hpp"
#include "prove/search/symbolic.hpp"
#include "support/text.hpp"

namespace proviso::proof {
namespace {

using FactorSource = Linear::Source;

/// Weights with a longer numerator or denominator read better as multiples of one of them.
constexpr std::int64_t most_plain_weight_bits = 14;

bool is_below_zero(Signs signs) { return signs == Signs::negative || signs == Signs::nonpositive; }

std::string reason_for(const Origin& origin, const System& system) {
  if (origin.assumption != nullptr) {
    return label_of(*origin.assumption, system) +
           (origin.kind == Origin::Kind::of_case ? ", this case" : "");
  }
  return origin.kind == Origin::Kind::range         ? "a range"
         : origin.kind == Origin::Kind::supposition ? "supposed"
         : origin.kind == Origin::Kind::of_case     ? "this case"
                                                    : "noted above";
}

/// Turns the terms of a rule Linear into the lines of a sum.
class SumReader {
 public:
  SumReader(const Spot& spot, const System& system)
      : spot_(spot), rule_(std::get<Linear>(spot.tree->rule)), system_(system) {
    // The terms have one sign, or are 0. The lines are written with the sign +.
    for (const Linear::Term& term : rule_.terms) {
      scale_ = overlap(signs_of_term(term), Signs::negative) ? -1 : scale_;
    }
    if (std::ranges::any_of(rule_.terms, [](const Linear::Term& term) {
          return term.weight.bits() > most_plain_weight_bits;
        })) {
      scale_ /= unit_weight();
    }
  }

  /// Makes the one line with the supposition, the last fact, its unit, and leaves it out. False if
  /// there is none.
  bool solve_for_claim() {
    const auto is_supposed = [&](const Linear::Factor& factor) {
      return factor.source == FactorSource::fact && factor.index + 1 == spot_.origins.size();
    };
    const auto has_it = [&](const Linear::Term& term) {
      return std::ranges::any_of(term.factors, is_supposed);
    };
    const auto term = std::ranges::find_if(rule_.terms, has_it);
    if (std::ranges::count_if(rule_.terms, has_it) != 1 || term->factors.size() != 1) {
      return false;
    }
    scale_ = scale_.sign() / abs(term->weight);
    left_out_ = &*term;
    return true;
  }

  [[nodiscard]] std::vector<Addend> addends() const {
    std::vector<Addend> lines;
    for (const Linear::Term& term : rule_.terms) {
      if (&term != left_out_ && !term.factors.empty()) {
        lines.push_back(addend_of(term));
      }
    }
    // The assumptions come first, in the order of the file.
    std::ranges::stable_sort(lines, [](const Addend& a, const Addend& b) {
      return a.written != nullptr && (b.written == nullptr || a.written < b.written);
    });
    return lines;
  }

  /// The sum of the terms without a factor, which is not negative.
  [[nodiscard]] Rational spare() const {
    Rational sum = 0;
    for (const Linear::Term& term : rule_.terms) {
      sum += term.factors.empty() ? scale_ * term.weight : Rational(0);
    }
    return sum;
  }

 private:
  /// That of the supposition if there is one, and else the largest.
  [[nodiscard]] Rational unit_weight() const {
    Rational largest = 0;
    for (const Linear::Term& term : rule_.terms) {
      for (const Linear::Factor& factor : term.factors) {
        if (factor.source == FactorSource::fact && !term.weight.is_zero() &&
            spot_.origins[factor.index].kind == Origin::Kind::supposition) {
          return abs(term.weight);
        }
      }
      largest = std::max(largest, abs(term.weight));
    }
    return largest;
  }

  [[nodiscard]] Fact fact_for(const Linear::Factor& factor) const {
    return fact_of(spot_.goal, rule_, factor).value();
  }

  [[nodiscard]] Signs signs_of_term(const Linear::Term& term) const {
    Signs signs = signs_of(term.weight.sign());
    for (const Linear::Factor& factor : term.factors) {
      signs = product_signs(signs, fact_for(factor).signs);
    }
    return signs;
  }

  [[nodiscard]] std::string reason_of(const Linear::Factor& factor) const {
    switch (factor.source) {
      case FactorSource::fact: return reason_for(spot_.origins[factor.index], system_);
      case FactorSource::lower_end:
      case FactorSource::upper_end: return "range of " + factor.subject.name();
      case FactorSource::law: return "by definition";
      case FactorSource::part: break;
    }
    return "shown below";
  }

  /// The parts are the multiplier, unless they are all there is, and the rest is the statement.
  [[nodiscard]] Addend addend_of(const Linear::Term& term) const {
    const auto is_part = [](const Linear::Factor& one) { return one.source == FactorSource::part; };
    const bool has_only_parts = std::ranges::all_of(term.factors, is_part);
    Addend line{scale_ * term.weight, 1, {}, {}};
    std::vector<std::pair<Expr, int>> powers;
    std::vector<Expr> factors;
    std::vector<std::string> reasons;
    Signs signs = Signs::positive;
    for (const Linear::Factor& factor : term.factors) {
      Fact fact = fact_for(factor);
      if (is_part(factor) && is_below_zero(fact.signs)) {
        fact = {normal_form(-fact.expr), negated(fact.signs)};
        line.weight = -line.weight;
      }
      if (is_part(factor) && !has_only_parts) {
        const auto same = std::ranges::find(powers, fact.expr, &std::pair<Expr, int>::first);
        ++(same != powers.end() ? *same : powers.emplace_back(fact.expr, 0)).second;
        continue;
      }
      factors.push_back(fact.expr);
      reasons.push_back(reason_of(factor));
      signs = product_signs(signs, fact.signs);
      const Origin* origin =
          factor.source == FactorSource::fact ? &spot_.origins[factor.index] : nullptr;
      line.written = factors.size() == 1 && origin != nullptr && origin->is_as_written
                         ? origin->assumption
                         : nullptr;
    }
    for (const auto& [base, exponent] : powers) {
      line.factor = line.factor * pow(base, exponent);
    }
    line.weight = is_below_zero(signs) ? -line.weight : line.weight;
    line.statement = sentence_of({product(factors), signs});
    line.reason = has_only_parts ? reasons.front() : joined(reasons, " times ");
    return line;
  }

  const Spot& spot_;
  const Linear& rule_;
  const System& system_;
  Rational scale_ = 1;
  const Linear::Term* left_out_ = nullptr;
};

}  // namespace

std::optional<Passage> sum_passage(const Spot& spot, const System& system, bool is_direct,
                                   const Sentence& subject) {
  SumReader reader(spot, system);
  if (is_direct && !reader.solve_for_claim()) {
    return std::nullopt;
  }
  const Expr spare = reader.spare();
  if (is_direct) {
    return Passage{subject + Sentence{" follows by adding these"} +
                       (spare == Expr(0) ? Sentence{} : Sentence{", with ", spare, " to spare"}),
                   reader.addends()};
  }
  const Relation relation = spare == Expr(0) ? Relation::less : Relation::less_equal;
  return Passage{{"These add up to the contradiction ", Comparison{spare, relation, 0}},
                 reader.addends()};
}

}  // namespace proviso::proof
