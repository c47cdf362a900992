#include "export/certificate_proof.hpp"

#include <algorithm>
#include <unordered_map>

#include "support/text.hpp"
#include "verify/verify.hpp"

namespace proviso {
namespace {

// Names, numbers and the format's own words need no escapes.
std::string json_word(const std::string& text) { return '"' + text + '"'; }
std::string json_list(const std::vector<std::string>& items) {
  return "[" + joined(items, ", ") + "]";
}

/// The members of a JSON object, on one line.
class JsonLine {
 public:
  JsonLine& put(const char* key, const std::string& json) {
    members_.push_back(json_word(key) + ": " + json);
    return *this;
  }
  JsonLine& word(const char* key, const std::string& text) { return put(key, json_word(text)); }
  JsonLine& number(const char* key, const Rational& value) { return word(key, value.to_string()); }
  JsonLine& count(const char* key, int value) { return put(key, std::to_string(value)); }
  JsonLine& flag(const char* key, bool value) { return value ? put(key, "true") : *this; }
  [[nodiscard]] std::string text() const { return "{" + joined(members_, ", ") + "}"; }

 private:
  std::vector<std::string> members_;
};

std::string certificate_signs(Signs signs) {
  constexpr std::array names{"none", "<", "=", "<=", ">", "!=", ">=", "any"};
  return json_word(names.at(static_cast<std::size_t>(signs)));
}

std::string certificate_range(const proof::Range& range) {
  JsonLine line;
  line.flag("integer", range.integer);
  if (range.lower) {
    line.number("lower", *range.lower).flag("lower_open", range.lower_open);
  }
  if (range.upper) {
    line.number("upper", *range.upper).flag("upper_open", range.upper_open);
  }
  return line.text();
}

/// Fills the tables of expressions and steps. Each is listed once, after those that it uses.
class ProofTables {
 public:
  explicit ProofTables(int boost) : boost_(boost) {}

  std::vector<std::string> expressions;
  std::vector<std::string> steps;

  std::string expr(const Expr& root) {
    if (!expr_places_.contains(root)) {
      std::vector<std::string> items{json_word(name_of(root.operation()))};
      if (root.is_number() || root.op() == Op::variable) {
        items.push_back(json_word(root.is_number() ? root.number().to_string() : root.name()));
      }
      for (const Expr& part : root.parts()) {
        items.push_back(expr(part));
      }
      if (root.op() == Op::truth) {
        items.push_back(certificate_signs(root.operation().signs));
      }
      expr_places_[root] = expressions.size();
      expressions.push_back(json_list(items));
    }
    return std::to_string(expr_places_[root]);
  }

  // Bisection makes trees too deep for recursion.
  std::string step(const proof::Derivation& root) {
    for (std::vector<const proof::Tree*> open{root.get()}; !open.empty();) {
      const proof::Tree* tree = open.back();
      const auto next = std::ranges::find_if(tree->premises, [&](const proof::Derivation& premise) {
        return !tree_places_.contains(premise.get());
      });
      if (next != tree->premises.end()) {
        open.push_back(next->get());
        continue;
      }
      open.pop_back();
      const auto [entry, is_new] = step_places_.emplace(step_text(*tree), steps.size());
      if (is_new) {
        steps.push_back(entry->first);
      }
      tree_places_[tree] = entry->second;
    }
    return std::to_string(tree_places_[root.get()]);
  }

  std::string point(const Claim& claim, const proof::Location& location) {
    std::vector<std::string> values;
    for (const Variable& variable : claim.variables) {
      const Expr value = substitute(Expr::variable(variable.name), location.values);
      values.push_back(json_list({json_word(variable.name), expr(value)}));
    }
    JsonLine line;
    line.put("values", json_list(values));
    std::vector<std::string> zeros;
    for (const proof::Bracket& bracket : location.brackets) {
      JsonLine zero;
      zero.word("variable", bracket.variable).put("function", expr(bracket.function));
      zero.number("lower", bracket.lower).number("upper", bracket.upper);
      zeros.push_back(zero.count("bits", bits_for(default_precision)).text());
    }
    if (zeros.size() == 1) {
      line.put("zero", zeros.front());
    } else if (!zeros.empty()) {
      line.put("zeros", json_list(zeros));
    }
    return line.text();
  }

 private:
  // The checker's functions are not rounded as tightly as MPFR's, so it gets more digits.
  [[nodiscard]] int bits_for(Precision bits) const {
    return std::min((bits + 32) * boost_, verify::max_bits);
  }

  std::string fact(const Fact& given) {
    return json_list({expr(given.expr), certificate_signs(given.signs)});
  }

  std::string facts(const std::vector<Fact>& all) {
    std::vector<std::string> items;
    std::ranges::transform(all, std::back_inserter(items),
                           [&](const Fact& one) { return fact(one); });
    return json_list(items);
  }

  std::string step_text(const proof::Tree& tree) {
    line_ = {};
    bits_ = bits_for(tree.bits);
    std::visit([&](const auto& rule) { write(rule); }, tree.rule);
    std::vector<std::string> premises;
    for (const proof::Derivation& premise : tree.premises) {
      premises.push_back(std::to_string(tree_places_[premise.get()]));
    }
    return line_.put("premises", json_list(premises)).text();
  }

  JsonLine& exact(const char* rule) { return line_.word("rule", rule); }
  JsonLine& evaluating(const char* rule) { return exact(rule).count("bits", bits_); }
  static std::string side(proof::Edge edge) {
    return edge == proof::Edge::lower ? "lower" : "upper";
  }

  void write(const proof::Bound& /*rule*/) { evaluating("bound"); }
  void write(const proof::Taylor& rule) { evaluating("taylor").count("order", rule.order); }
  void write(const proof::Coefficients& /*rule*/) { evaluating("coefficients"); }
  void write(const proof::Pin& /*rule*/) { exact("pin"); }
  void write(const proof::Cases& rule) { evaluating("cases").put("fact", fact(rule.fact)); }
  void write(const proof::Lemma& rule) { exact("lemma").put("fact", fact(rule.fact)); }
  void write(const proof::Integrality& /*rule*/) { evaluating("integral"); }

  void write(const proof::Pieces& rule) { evaluating("pieces").put("node", expr(rule.node)); }

  void write(const proof::Alternatives& rule) {
    exact("alternatives").put("fact", std::to_string(rule.fact));
  }

  std::string factor(const proof::Linear::Factor& cited) {
    using Source = proof::Linear::Source;
    std::string index = std::to_string(cited.index);
    switch (cited.source) {
      case Source::fact: break;
      case Source::lower_end:
        return json_list({json_word("lower"), json_word(cited.subject.name())});
      case Source::upper_end:
        return json_list({json_word("upper"), json_word(cited.subject.name())});
      case Source::part: return json_list({json_word("part"), index});
      case Source::law: return json_list({json_word("law"), expr(cited.subject), index});
    }
    return index;
  }

  void write(const proof::Linear& rule) {
    std::vector<std::string> terms;
    for (const auto& [weight, factors] : rule.terms) {
      std::vector<std::string> items{json_word(weight.to_string())};
      std::ranges::transform(factors, std::back_inserter(items),
                             [&](const auto& cited) { return factor(cited); });
      terms.push_back(json_list(items));
    }
    evaluating("linear").put("terms", json_list(terms));
    if (!rule.parts.empty()) {
      line_.put("parts", facts(rule.parts));
    }
  }

  static std::string names(const std::vector<std::string>& variables) {
    std::vector<std::string> items;
    std::ranges::transform(variables, std::back_inserter(items), json_word);
    return json_list(items);
  }

  void write(const proof::Cover& rule) {
    evaluating("cover").put("variables", names(rule.variables)).count("order", rule.order);
    line_.word("cuts", rule.cuts);
  }

  void write(const proof::Points& rule) {
    evaluating("points").put("variables", names(rule.variables));
  }

  void write(const proof::Split& rule) {
    exact("split")
        .word("variable", rule.variable)
        .number("at", rule.at)
        .flag("isolate", rule.isolate);
  }

  void write(const proof::Narrow& rule) {
    exact("narrow").word("variable", rule.variable).word("side", side(rule.edge));
    line_.number("at", rule.value).flag("open", rule.open);
  }

  void write(const proof::Residues& rule) {
    exact("residues").word("variable", rule.variable).count("modulus", rule.modulus);
    line_.word("new", rule.quotient);
  }

  void write(const proof::Forget& rule) {
    std::vector<std::string> keep;
    std::ranges::transform(rule.keep, std::back_inserter(keep),
                           [](std::size_t index) { return std::to_string(index); });
    exact("forget").put("keep", json_list(keep));
  }

  void write(const proof::Change& rule) {
    evaluating("change").put("target", expr(rule.target));
    line_.put("replacement", expr(rule.replacement));
    if (rule.fresh) {
      line_.word("new", rule.fresh->side.name).put("definition", expr(rule.fresh->definition));
      line_.put("range", certificate_range(rule.fresh->side.range));
    }
  }

  void write(const proof::Between& rule) {
    exact("between").word("variable", rule.variable).word("new", rule.fraction);
    line_.put("lower", expr(rule.lower)).flag("lower_open", rule.lower_open);
    line_.put("upper", expr(rule.upper)).flag("upper_open", rule.upper_open);
  }

  void write(const proof::Corner& rule) {
    evaluating("corner").put("node", expr(rule.node));
    if (!rule.fraction.empty()) {
      line_.word("new", rule.fraction);
    }
  }

  void write(const proof::Round& rule) {
    evaluating("round").put("node", expr(rule.node));
    line_.put("value", expr(rule.value));
  }

  void write(const proof::Series& rule) {
    evaluating("series").put("node", expr(rule.node));
    line_.put("centre", expr(rule.centre)).count("order", rule.order);
    line_.word("new", rule.remainder.name).put("range", certificate_range(rule.remainder.range));
  }

  void write(const proof::Combine& rule) {
    evaluating("combine").put("form", expr(rule.form)).put("parts", facts(rule.parts));
  }

  void write(const proof::Monotone& rule) {
    evaluating("monotone").word("variable", rule.variable).word("side", side(rule.from));
    line_.put("slope", certificate_signs(rule.slope)).put("at_end", certificate_signs(rule.at_end));
  }

  void write(const proof::Raise& rule) {
    evaluating("raise").put("larger", expr(rule.larger));
    line_.put("smaller", expr(rule.smaller)).count("exponent", rule.exponent);
  }

  void write(const proof::Logarithm& rule) {
    evaluating("logarithm").put("larger", expr(rule.larger));
    line_.put("smaller", expr(rule.smaller));
  }

  void write(const proof::Expand& rule) {
    std::vector<std::string> factors;
    factors.reserve(rule.factors.size());
    for (const auto& [base, exponent] : rule.factors) {
      factors.push_back(json_list({expr(base), json_word(std::to_string(exponent))}));
    }
    evaluating("expand").put("node", expr(rule.node)).put("factors", json_list(factors));
  }

  void write(const proof::ByLaw& rule) {
    evaluating("law").word("name", rule.name);
    line_.put("terms", json_list({expr(rule.terms.front()), expr(rule.terms.back())}));
  }

  int boost_;
  std::unordered_map<Expr, std::size_t> expr_places_;
  std::unordered_map<const proof::Tree*, std::size_t> tree_places_;
  std::unordered_map<std::string, std::size_t> step_places_;
  /// The step in hand, and its precision.
  JsonLine line_;
  int bits_ = 0;
};

}  // namespace

std::string proof_members(const Claim& claim, const Evidence& evidence, const Evidence* example,
                          int boost) {
  ProofTables tables(boost);
  std::vector<std::string> members;
  std::vector<std::string> proofs;
  for (const Evidence* part : {&evidence, example}) {
    if (part == nullptr) {
      continue;
    }
    for (const proof::Proof& proof : part->proofs) {
      proofs.push_back(tables.step(proof->derivation()));
    }
    if (part->refutation) {
      members.push_back("\"point\": " + tables.point(claim, part->refutation->location));
    }
  }
  if (example != nullptr) {
    proofs.pop_back();  // That the example refutes its claim is of no interest.
  }
  if (const auto& refutation = evidence.refutation) {
    members.push_back("\"goal\": " + std::to_string(refutation->goal));
    if (refutation->undefined) {
      members.push_back("\"part\": " + tables.expr(*refutation->undefined) +
                        (refutation->zero_base ? ", \"zero_base\": true" : ""));
    }
  }
  members.push_back("\"expressions\": " + json_list(tables.expressions));
  members.push_back("\"steps\": [\n        " + joined(tables.steps, ",\n        ") + "]");
  members.push_back("\"proofs\": " + json_list(proofs));
  return joined(members, ",\n      ");
}

}  // namespace proviso
