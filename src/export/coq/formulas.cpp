#include "export/coq/formulas.hpp"

#include <algorithm>

#include "export/coq/domain.hpp"
#include "export/coq/evident.hpp"
#include "expr/function.hpp"
#include "support/text.hpp"

namespace proviso::coq {
namespace {

using Level = Formula::Level;
using syntax::Joint;

constexpr std::size_t max_unfolded_bytes = 64 << 20;

// Coq's keywords, those of the libraries that are loaded, and the names that statements use.
constexpr const char* reserved_words =
    "as at by cofix else end exists exists2 fix for forall fun if IF in is let match mod nosimpl o "
    "of return then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter "
    "Prop SProp Set Theorem Type Variable Proofs R True False PI Rabs Rmin Rmax exp ln sqrt sin "
    "cos "
    "tan atan sinh cosh tanh integer floor ceil power power_defined cbrt log2 log10 beta delta";

System with_settings(const BoundSystem& bound) {
  System system;
  system.sections = bound.system->sections;
  system.declarations = bound.system->declarations;
  for (const BoundName& name : bound.names) {
    const auto index = name.declared - bound.system->declarations.data();
    system.declarations[static_cast<std::size_t>(index)] = name.written;
  }
  return system;
}

std::string at_most(const Formula& formula, Level level) {
  return formula.level <= level ? formula.shown : "(" + formula.shown + ")";
}

UnfoldedPointer shared(Unfolded formula) {
  return std::make_shared<const Unfolded>(std::move(formula));
}

UnfoldedPointer integer_leaf(int value) { return shared({number_text(value), value}); }

UnfoldedPointer node_of(const Operation& op, std::vector<UnfoldedPointer> operands,
                        bool natural = false) {
  const std::vector texts{operands.front()->text, operands.back()->text};
  return shared({operation_text(op, texts, natural), 0,
                 natural ? Unfolded::Kind::natural_power : Unfolded::Kind::operation, op,
                 std::move(operands)});
}

// A literal keeps its digits where Coq reads them the same way.
Formula literal(const std::string& digits, bool negative) {
  const Rational size = Rational::parse(digits).value_or(0);
  const Rational value = negative ? -size : size;
  const std::size_t point = digits.find('.');
  if (point != std::string::npos && point > 0 && point + 1 < digits.size() &&
      digits.size() < 1000 && digits.find_first_of("eE") == std::string::npos) {
    const std::string shown = (negative ? "-" : "") + digits;
    return {shown, negative ? Level::sign : Level::atom,
            shared({"(" + shown + ")", value, Unfolded::Kind::decimal})};
  }
  return {number_text(value), Level::atom, shared({number_text(value), value})};
}

void add_need(Formula& formula, Need need) {
  if (std::none_of(formula.needs.begin(), formula.needs.end(),
                   [&](const Need& other) { return other.shown == need.shown; })) {
    formula.needs.push_back(std::move(need));
  }
}

// Leaves out what a literal plainly meets. Arguments of a function are never taken for literals.
void need_sign(Formula& formula, const Formula& operand, Signs signs) {
  const std::optional<Rational> number = Rational::parse(operand.shown);
  if (signs != Signs::any && !(number && within(signs_of(number->sign()), signs))) {
    add_need(formula, {sign_text(operand.shown, signs), operand.unfolded, signs});
  }
}

Formula application(const std::string& function, const std::vector<Formula>& operands,
                    UnfoldedPointer unfolded) {
  Formula result{function, operands.empty() ? Level::atom : Level::application,
                 std::move(unfolded)};
  for (const Formula& operand : operands) {
    result.shown += " " + at_most(operand, Level::atom);
    result.absorb(operand);
  }
  return result;
}

Formula power_formula(const Formula& base, const Formula& exponent) {
  const std::optional<Rational> number = Rational::parse(exponent.shown);
  if (number && natural_of(*number) && exponent.shown == number->to_string()) {
    Formula result{at_most(base, Level::application) + " ^ " + exponent.shown, Level::power,
                   node_of(Op::pow, {base.unfolded, exponent.unfolded}, true)};
    result.absorb(base);
    return result;
  }
  Formula result =
      application("power", {base, exponent}, node_of(Op::pow, {base.unfolded, exponent.unfolded}));
  if (Rational::parse(base.shown).value_or(0).sign() <= 0) {
    add_need(result, {"power_defined" + result.shown.substr(std::string("power").size()),
                      base.unfolded, Signs::any, exponent.unfolded});
  }
  return result;
}

Formula chain_formula(const syntax::Node& node, const std::vector<Formula>& operands) {
  const bool is_sum = node.kind == syntax::Kind::sum;
  Formula result = operands.front();
  result.level = is_sum ? Level::sum : Level::product;
  result.shown = at_most(operands.front(), result.level);
  for (std::size_t i = 1; i < operands.size(); ++i) {
    const Joint joint = node.children[i].joint;
    const auto [op, symbol] = joint == Joint::plus     ? std::pair(Op::add, " + ")
                              : joint == Joint::minus  ? std::pair(Op::sub, " - ")
                              : joint == Joint::divide ? std::pair(Op::div, " / ")
                                                       : std::pair(Op::mul, " * ");
    result.shown += symbol + at_most(operands[i], is_sum ? Level::product : Level::sign);
    result.unfolded = node_of(op, {result.unfolded, operands[i].unfolded});
    result.absorb(operands[i]);
    need_sign(result, operands[i], op == Op::div ? Signs::nonzero : Signs::any);
  }
  return result;
}

Formula extreme_formula(const Operation& op, std::span<const Formula> operands) {
  if (operands.size() == 1) {
    return operands.front();
  }
  const std::size_t half = (operands.size() + 1) / 2;
  const Formula a = extreme_formula(op, operands.first(half));
  const Formula b = extreme_formula(op, operands.subspan(half));
  return application(std::string(op.function->coq), {a, b}, node_of(op, {a.unfolded, b.unfolded}));
}

// What the language writes for a function that is not one of its operations.
UnfoldedPointer expansion_of(const std::string& name, const UnfoldedPointer& x) {
  const auto two = integer_leaf(2);
  if (name == "sqrt") {
    return node_of(Op::pow, {x, shared({number_text({1, 2}), Rational(1, 2)})});
  }
  if (name == "log2" || name == "log10") {
    return node_of(Op::div, {node_of(fn::log, {x}),
                             node_of(fn::log, {name == "log2" ? two : integer_leaf(10)})});
  }
  if (name == "tan") {
    return node_of(Op::div, {node_of(fn::sin, {x}), node_of(fn::cos, {x})});
  }
  if (name == "tanh") {
    const auto below =
        node_of(Op::add, {node_of(fn::exp, {node_of(Op::mul, {two, x})}), integer_leaf(1)});
    return node_of(Op::sub, {integer_leaf(1), node_of(Op::div, {two, below})});
  }
  if (name != "sinh" && name != "cosh") {
    throw Unsupported("it uses " + name + ", which has no translation");
  }
  const auto both = node_of(name == "sinh" ? Op::sub : Op::add,
                            {node_of(fn::exp, {x}), node_of(fn::exp, {node_of(Op::neg, {x})})});
  return node_of(Op::div, {both, two});
}

Formula builtin_formula(const std::string& name, const std::vector<Formula>& operands) {
  if (name == "pi") {
    return {"PI", Level::atom, shared({"PI", Expr::pi()})};
  }
  if (name == "e") {
    return builtin_formula("exp", {literal("1", false)});
  }
  const Function* function = find_function(name);
  if (function == nullptr || function->coq.empty()) {
    throw Unsupported("it uses " + name + ", which has no translation");
  }
  if (function->is_associative) {
    return extreme_formula(*function, operands);
  }
  const Formula& x = operands.at(0);
  Formula result;
  if (function->definition == nullptr) {
    result = application(std::string(function->coq), operands, node_of(*function, {x.unfolded}));
  }
  if (!result.unfolded) {
    const std::string& text = x.unfolded->text;
    result = application(name, operands,
                         shared({fmt::format("({} {})", name, text),
                                 0,
                                 Unfolded::Kind::abbreviation,
                                 Op::number,
                                 {expansion_of(name, x.unfolded)},
                                 fmt::format("({}_unfolded {})", name, text)}));
  }
  if (name == "tan") {
    need_sign(result, builtin_formula("cos", operands), Signs::nonzero);
  }
  need_sign(result, x,
            name == "sqrt"                            ? Signs::nonnegative
            : name == "ln" || name.starts_with("log") ? Signs::positive
                                                      : Signs::any);
  return result;
}

std::string unfolded_conjunction(const std::vector<Need>& needs) {
  std::vector<std::string> parts;
  parts.reserve(needs.size());
  for (const Need& need : needs) {
    parts.push_back(need.unfolded());
  }
  return conjunction_text(parts);
}

}  // namespace

std::string Need::unfolded() const {
  if (!operand) {
    return "(" + unfolded_conjunction(parts) + ")";
  }
  return exponent ? fmt::format("power_defined {} {}", operand->text, exponent->text)
                  : sign_text(operand->text, signs);
}

void Formula::absorb(const Formula& other) {
  for (const Need& need : other.needs) {
    add_need(*this, need);
  }
  variables.insert(other.variables.begin(), other.variables.end());
  definitions.insert(other.definitions.begin(), other.definitions.end());
}

Formulas::Formulas(const BoundSystem& bound) : system_(with_settings(bound)), scope_(system_) {
  for (const std::string_view word : words_of(reserved_words)) {
    taken_.emplace(word);
  }
  // Variables are bound in each statement, so those of one name in different sections share it.
  std::map<std::string, std::string> variables;
  names_.resize(system_.declarations.size());
  for (const bool wants_variable : {true, false}) {
    for (std::size_t i = 0; i < names_.size(); ++i) {
      const Declaration& declared = system_.declarations[i];
      if (declared.is_variable() == wants_variable) {
        const auto shared_name = variables.find(declared.name);
        names_[i] = wants_variable && shared_name != variables.end() ? shared_name->second
                                                                     : claim_name(declared.name);
        variables.emplace(declared.name, names_[i]);
      }
    }
  }
}

std::string Formulas::unfolded_name(std::size_t variable) { return fmt::format("v{}", variable); }

std::string Formulas::claim_name(const std::string& wish) {
  std::string stem = wish;
  std::replace_if(
      stem.begin(), stem.end(),
      [](char c) {
        return words_of({&c, 1}).empty();
      },
      '_');
  std::string name = stem;
  for (int count = 2; !taken_.insert(name).second; ++count) {
    name = fmt::format("{}_{}", stem, count);
  }
  return name;
}

Formula Formulas::read(const syntax::Node& node, SectionId section) {
  work_ = 0;
  return read(node, section, {});
}

Formula Formulas::read(const syntax::Node& node, SectionId section, const Arguments& arguments) {
  using syntax::Kind;
  if (node.kind == Kind::number ||
      (node.kind == Kind::negate && node.children.front().kind == Kind::number)) {
    return literal((node.children.empty() ? node : node.children.front()).text,
                   !node.children.empty());
  }
  if (node.kind == Kind::binder || node.kind == Kind::factorial) {
    throw Unsupported("it uses " + (node.kind == Kind::binder ? node.text : "factorial") +
                      ", which has no translation");
  }
  if (node.kind == Kind::member) {
    throw Unsupported("it uses the family " + node.text + ", and families have no translation");
  }
  std::vector<Formula> operands;
  for (const syntax::Node& child : node.children) {
    operands.push_back(read(child, section, arguments));
    if ((work_ += operands.back().unfolded->text.size()) > max_unfolded_bytes) {
      throw Unsupported("it has a formula that is too long for Coq when written out");
    }
  }
  switch (node.kind) {
    case Kind::group: return operands.front();
    case Kind::negate: {
      // Coq reads a sign and a literal as one number, unless there are brackets between them.
      const Formula& x = operands.front();
      Formula result{
          Rational::parse(x.shown) ? "- (" + x.shown + ")" : "- " + at_most(x, Level::power),
          Level::sign, node_of(Op::neg, {x.unfolded})};
      result.absorb(x);
      return result;
    }
    case Kind::power: return power_formula(operands.front(), operands.back());
    case Kind::sum:
    case Kind::product: return chain_formula(node, operands);
    case Kind::name:
    case Kind::call: break;
    default: throw Unsupported("it has logic, which the export does not translate");
  }
  if (const auto argument = arguments.find(node.text); argument != arguments.end()) {
    return argument->second;
  }
  if (const auto declaration = scope_.find(node.text, section)) {
    return operands.empty() ? read_name(*declaration) : read_call(*declaration, operands);
  }
  return builtin_formula(node.text, operands);
}

Formula Formulas::read_name(std::size_t declaration) {
  if (const auto known = known_.find(declaration); known != known_.end()) {
    return known->second;
  }
  const Declaration& declared = system_.declarations[declaration];
  if (!declared.is_variable()) {
    return known_[declaration] = read_call(declaration, {});
  }
  return {names_[declaration],
          Level::atom,
          shared({unfolded_name(declaration), Expr::variable(declared.name)}),
          {},
          {declaration}};
}

Formula Formulas::read_call(std::size_t declaration, const std::vector<Formula>& operands) {
  const Declaration& declared = system_.declarations[declaration];
  if (declared.is_recursive()) {
    throw Unsupported("it uses the recurrence " + declared.name + ", which has no translation");
  }
  Arguments arguments;
  std::string formals;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    std::string& name = argument_names_[declared.arguments[i]];
    name = name.empty() ? claim_name(declared.arguments[i]) : name;
    arguments[declared.arguments[i]] = {name, Level::atom, operands[i].unfolded};
    formals += " " + name;
  }
  const Formula body = read(declared.value.value_or(syntax::Node{}), declared.section, arguments);
  std::vector<Formula> all;
  std::string parameters;
  for (const std::size_t variable : body.variables) {
    all.push_back(read_name(variable));
    parameters += " " + all.back().shown;
  }
  all.insert(all.end(), operands.begin(), operands.end());
  define(declaration, body, parameters + formals);

  const std::string& name = names_[declaration];
  Formula result = application(name, all, body.unfolded);
  result.definitions.insert(body.definitions.begin(), body.definitions.end());
  result.definitions.insert(name);
  if (const std::string& domain = domains_.at(declaration); !domain.empty()) {
    add_need(result, {.shown = domain + result.shown.substr(name.size()), .parts = body.needs});
    result.definitions.insert(domain);
  }
  return result;
}

void Formulas::define(std::size_t declaration, const Formula& body, const std::string& parameters) {
  if (domains_.contains(declaration)) {
    return;
  }
  const std::string binders = parameters.empty() ? "" : " (" + parameters.substr(1) + " : R)";
  std::string text =
      fmt::format("Definition {}{} : R := {}.", names_[declaration], binders, body.shown);
  std::string& domain = domains_[declaration];
  if (!body.needs.empty()) {
    std::vector<std::string> parts;
    for (const Need& need : body.needs) {
      parts.push_back(need.shown);
    }
    domain = claim_name(names_[declaration] + "_defined");
    text +=
        fmt::format("\nDefinition {}{} : Prop := {}.", domain, binders, conjunction_text(parts));
  }
  definitions_.push_back(text);
}

Term term_of(const Context& context, const Unfolded& formula) {
  context.script.charge(0);
  std::vector<Term> operands;
  for (const UnfoldedPointer& operand : formula.operands) {
    operands.push_back(term_of(context, *operand));
  }
  switch (formula.kind) {
    case Unfolded::Kind::exact: return {formula.text, formula.value};
    case Unfolded::Kind::decimal:
      return {formula.text, formula.value,
              Step(context).shows(formula.text + " = " + context.text(formula.value))};
    case Unfolded::Kind::abbreviation: return restated(formula.text, formula.law, operands.front());
    default:
      return operation(context, formula.op, operands,
                       formula.kind == Unfolded::Kind::natural_power);
  }
}

std::string need_proof(const Context& context, const Need& need) {
  if (need.operand) {
    const Term operand = term_of(context, *need.operand);
    return need.exponent ? power_defined_proof(context, operand, term_of(context, *need.exponent))
                         : sign_proof(context, operand, need.signs);
  }
  std::vector<std::string> proofs;
  for (const Need& part : need.parts) {
    proofs.push_back(need_proof(context, part));
  }
  return context.script.named(conjunction_proof(proofs));
}

}  // namespace proviso::coq
