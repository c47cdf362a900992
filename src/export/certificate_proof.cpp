#include "export/certificate_proof.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "expr/binder.hpp"
#include "expr/point_values.hpp"
#include "verify/verify.hpp"

namespace proviso {
namespace {

/// An object, member by member.
class JsonLine {
 public:
  JsonLine& put(const char* key, Json value) {
    json_.add(key, std::move(value));
    return *this;
  }
  JsonLine& number(const char* key, const Rational& value) { return put(key, value.to_string()); }
  JsonLine& flag(const char* key, bool value) { return value ? put(key, true) : *this; }
  Json take() { return std::exchange(json_, Json::object()); }

 private:
  Json json_ = Json::object();
};

Json certificate_signs(Signs signs) {
  constexpr std::array names{"none", "<", "=", "<=", ">", "!=", ">=", "any"};
  return names.at(static_cast<std::size_t>(signs));
}

Json certificate_range(const proof::Range& range) {
  JsonLine line;
  line.flag("integer", range.integer);
  if (range.lower) {
    line.number("lower", *range.lower).flag("lower_open", range.lower_open);
  }
  if (range.upper) {
    line.number("upper", *range.upper).flag("upper_open", range.upper_open);
  }
  return line.take();
}

Json certificate_form(const Binding& binding) {
  constexpr std::array limits{"infinite", "open", "closed"};
  return Json::array({binding.integer ? "integer" : "real",
                      limits.at(static_cast<std::size_t>(binding.lower)),
                      limits.at(static_cast<std::size_t>(binding.upper))});
}

/// Fills the tables of expressions and steps. Each is listed once, after those that it uses.
class ProofTables {
 public:
  explicit ProofTables(int boost) : boost_(boost) {}

  std::vector<Json> expressions;
  std::vector<Json> steps;

  std::size_t expr(const Expr& root) {
    if (!expr_places_.contains(root)) {
      const auto index = root.op() == Op::variable ? bound_index(root.name()) : std::nullopt;
      Json items = Json::array({index ? "bound" : name_of(root.operation())});
      if (index) {
        items.push(*index);
      } else if (root.is_number() || root.op() == Op::variable) {
        items.push(root.is_number() ? root.number().to_string() : root.name());
      }
      for (const Expr& part : root.parts()) {
        items.push(expr(part));
      }
      if (root.op() == Op::truth) {
        items.push(certificate_signs(root.operation().signs));
      } else if (root.op() == Op::binder) {
        items.push(certificate_form(root.operation().binding));
      }
      expr_places_[root] = expressions.size();
      expressions.push_back(std::move(items));
    }
    return expr_places_[root];
  }

  // Bisection makes trees too deep for recursion.
  std::size_t step(const proof::Derivation& root) {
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
      Json json = step_of(*tree);
      const auto [entry, is_new] = step_places_.emplace(json.line(), steps.size());
      if (is_new) {
        steps.push_back(std::move(json));
      }
      tree_places_[tree] = entry->second;
    }
    return tree_places_[root.get()];
  }

  Json point(const Claim& claim, const proof::Location& location) {
    const PointValues there(location.values);
    Json values = Json::array();
    for (const Variable& variable : claim.variables) {
      values.push(Json::array({variable.name, expr(there(Expr::variable(variable.name)))}));
    }
    JsonLine line;
    line.put("values", std::move(values));
    std::vector<Json> zeros;
    for (const proof::Bracket& bracket : location.brackets) {
      JsonLine zero;
      zero.put("variable", bracket.variable).put("function", expr(bracket.function));
      zero.number("lower", bracket.lower).number("upper", bracket.upper);
      zeros.push_back(zero.put("bits", bits_for(default_precision)).take());
    }
    if (zeros.size() == 1) {
      line.put("zero", zeros.front());
    } else if (!zeros.empty()) {
      line.put("zeros", Json::array(std::move(zeros)));
    }
    return line.take();
  }

 private:
  // The checker's functions are not rounded as tightly as MPFR's, so it gets more digits.
  [[nodiscard]] int bits_for(Precision bits) const {
    return std::min((bits + 32) * boost_, verify::max_bits);
  }

  Json fact(const Fact& given) {
    return Json::array({expr(given.expr), certificate_signs(given.signs)});
  }

  Json facts(const std::vector<Fact>& all) {
    Json items = Json::array();
    for (const Fact& one : all) {
      items.push(fact(one));
    }
    return items;
  }

  Json step_of(const proof::Tree& tree) {
    bits_ = bits_for(tree.bits);
    std::visit([&](const auto& rule) { write(rule); }, tree.rule);
    Json premises = Json::array();
    for (const proof::Derivation& premise : tree.premises) {
      premises.push(tree_places_[premise.get()]);
    }
    return line_.put("premises", std::move(premises)).take();
  }

  JsonLine& exact(const char* rule) { return line_.put("rule", rule); }
  JsonLine& evaluating(const char* rule) { return exact(rule).put("bits", bits_); }
  static std::string side(proof::Edge edge) {
    return edge == proof::Edge::lower ? "lower" : "upper";
  }

  void write(const proof::Bound& /*rule*/) { evaluating("bound"); }
  void write(const proof::Taylor& rule) { evaluating("taylor").put("order", rule.order); }
  void write(const proof::Coefficients& /*rule*/) { evaluating("coefficients"); }
  void write(const proof::Pin& /*rule*/) { exact("pin"); }
  void write(const proof::Cases& rule) { evaluating("cases").put("fact", fact(rule.fact)); }
  void write(const proof::Lemma& rule) { exact("lemma").put("fact", fact(rule.fact)); }
  void write(const proof::Integrality& /*rule*/) { evaluating("integral"); }

  void write(const proof::Pieces& rule) { evaluating("pieces").put("node", expr(rule.node)); }

  void write(const proof::Alternatives& rule) { exact("alternatives").put("fact", rule.fact); }

  Json factor(const proof::Linear::Factor& cited) {
    using Source = proof::Linear::Source;
    switch (cited.source) {
      case Source::fact: break;
      case Source::lower_end: return Json::array({"lower", cited.subject.name()});
      case Source::upper_end: return Json::array({"upper", cited.subject.name()});
      case Source::part: return Json::array({"part", cited.index});
      case Source::law: return Json::array({"law", expr(cited.subject), cited.index});
    }
    return cited.index;
  }

  void write(const proof::Linear& rule) {
    Json terms = Json::array();
    for (const auto& [weight, factors] : rule.terms) {
      Json items = Json::array({weight.to_string()});
      for (const proof::Linear::Factor& cited : factors) {
        items.push(factor(cited));
      }
      terms.push(std::move(items));
    }
    evaluating("linear").put("terms", std::move(terms));
    if (!rule.parts.empty()) {
      line_.put("parts", facts(rule.parts));
    }
  }

  void write(const proof::Cover& rule) {
    evaluating("cover").put("variables", Json::strings(rule.variables)).put("order", rule.order);
    line_.put("cuts", rule.cuts);
  }

  void write(const proof::Points& rule) {
    evaluating("points").put("variables", Json::strings(rule.variables));
    if (!rule.cuts.empty()) {
      line_.put("cuts", rule.cuts);
    }
  }

  void write(const proof::Split& rule) {
    exact("split")
        .put("variable", rule.variable)
        .number("at", rule.at)
        .flag("isolate", rule.isolate);
  }

  void write(const proof::Narrow& rule) {
    exact("narrow").put("variable", rule.variable).put("side", side(rule.edge));
    line_.number("at", rule.value).flag("open", rule.open);
  }

  void write(const proof::Residues& rule) {
    exact("residues").put("variable", rule.variable).put("modulus", rule.modulus);
    line_.put("new", rule.quotient);
  }

  void write(const proof::Forget& rule) {
    exact("forget").put("keep", Json::array(std::vector<Json>(rule.keep.begin(), rule.keep.end())));
  }

  void write(const proof::Change& rule) {
    evaluating("change").put("target", expr(rule.target));
    line_.put("replacement", expr(rule.replacement));
    if (rule.fresh) {
      line_.put("new", rule.fresh->side.name).put("definition", expr(rule.fresh->definition));
      line_.put("range", certificate_range(rule.fresh->side.range));
    }
  }

  void write(const proof::Between& rule) {
    exact("between").put("variable", rule.variable).put("new", rule.fraction);
    line_.put("lower", expr(rule.lower)).flag("lower_open", rule.lower_open);
    line_.put("upper", expr(rule.upper)).flag("upper_open", rule.upper_open);
  }

  void write(const proof::Corner& rule) {
    evaluating("corner").put("node", expr(rule.node));
    if (!rule.fraction.empty()) {
      line_.put("new", rule.fraction);
    }
  }

  void write(const proof::Round& rule) {
    evaluating("round").put("node", expr(rule.node));
    line_.put("value", expr(rule.value));
  }

  void write(const proof::Series& rule) {
    evaluating("series").put("node", expr(rule.node));
    line_.put("centre", expr(rule.centre)).put("order", rule.order);
    line_.put("new", rule.remainder.name).put("range", certificate_range(rule.remainder.range));
  }

  void write(const proof::Combine& rule) {
    evaluating("combine").put("form", expr(rule.form)).put("parts", facts(rule.parts));
  }

  void write(const proof::Monotone& rule) {
    evaluating("monotone").put("variable", rule.variable).put("side", side(rule.from));
    line_.put("slope", certificate_signs(rule.slope)).put("at_end", certificate_signs(rule.at_end));
  }

  void write(const proof::Raise& rule) {
    evaluating("raise").put("larger", expr(rule.larger));
    line_.put("smaller", expr(rule.smaller)).put("exponent", rule.exponent);
  }

  void write(const proof::Logarithm& rule) {
    evaluating("logarithm").put("larger", expr(rule.larger));
    line_.put("smaller", expr(rule.smaller));
  }

  void write(const proof::Expand& rule) {
    Json factors = Json::array();
    for (const auto& [base, exponent] : rule.factors) {
      factors.push(Json::array({expr(base), std::to_string(exponent)}));
    }
    evaluating("expand").put("node", expr(rule.node)).put("factors", std::move(factors));
  }

  void write(const proof::ByLaw& rule) {
    evaluating("law").put("name", rule.name);
    line_.put("terms", Json::array({expr(rule.terms.front()), expr(rule.terms.back())}));
  }

  void write(const proof::Cite& rule) {
    Json terms = Json::array();
    Json variables = Json::array();
    std::ranges::for_each(rule.terms, [&](const Expr& term) { terms.push(expr(term)); });
    std::ranges::for_each(rule.variables, [&](const std::string& name) { variables.push(name); });
    evaluating("cite").put("name", rule.name).put("terms", std::move(terms));
    line_.put("variables", std::move(variables));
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

Json proof_members(const Claim& claim, const Evidence& evidence, const Evidence* example,
                   int boost) {
  ProofTables tables(boost);
  JsonLine members;
  std::vector<Json> proofs;
  for (const Evidence* part : {&evidence, example}) {
    if (part == nullptr) {
      continue;
    }
    for (const proof::Proof& proof : part->proofs) {
      proofs.emplace_back(tables.step(proof->derivation()));
    }
    if (part->refutation) {
      members.put("point", tables.point(claim, part->refutation->location));
    }
  }
  if (example != nullptr) {
    proofs.pop_back();  // That the example refutes its claim is of no interest.
  }
  if (const auto& refutation = evidence.refutation) {
    members.put("goal", refutation->goal);
    if (refutation->undefined) {
      members.put("part", tables.expr(*refutation->undefined))
          .flag("zero_base", refutation->zero_base);
    }
  }
  members.put("expressions", Json::array(std::move(tables.expressions)));
  members.put("steps", Json::array(std::move(tables.steps)));
  return members.put("proofs", Json::array(std::move(proofs))).take();
}

}  // namespace proviso
