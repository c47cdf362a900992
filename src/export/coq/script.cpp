#include "export/coq/script.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace proviso::coq {
namespace {

constexpr std::size_t longest_inline_proof = 70;
constexpr std::size_t deepest_indent = 20;
constexpr std::size_t max_left_depth = 300;
constexpr std::size_t max_term_bytes = 50'000;
// Coq's own stack limits how deep blocks may nest.
constexpr std::size_t max_block_depth = 400;

bool is_word_character(char c) { return is_ascii_alphanumeric(c) || c == '_' || c == '\''; }

}  // namespace

std::string StepLemmas::name_of(const std::string& body) {
  const auto [entry, is_new] = names_.emplace(body, fmt::format("step_{}", names_.size() + 1));
  if (is_new) {
    paragraphs_.push_back("Lemma " + entry->second + body);
  }
  return entry->second;
}

void Script::charge(std::size_t bytes, std::size_t steps) {
  bytes_ += bytes;
  steps_ += steps;
  if (steps_ > max_steps || bytes_ > max_bytes || depth_ > max_block_depth) {
    throw Unsupported("its proof is too long for Coq");
  }
  if (deadline_.passed()) {
    throw Unsupported("the time ran out");
  }
}

void Script::line(const std::string& sentence) {
  charge(sentence.size(), 1 + sentence.size() / 400);
  text_.append(2 * std::min(depth_, deepest_indent), ' ').append(sentence).append("\n");
}

std::string Script::placeholder() {
  std::string mark = fresh("@") + "@";
  line(mark);
  return mark;
}

void Script::fill(const std::string& placeholder, const std::string& sentence) {
  charge(sentence.size());
  text_.replace(text_.rfind(placeholder), placeholder.size(), sentence);
}

void Script::open() {
  line("{");
  ++depth_;
}

void Script::close() {
  --depth_;
  line("}");
}

std::string Script::lemma(const std::string& body) {
  const std::size_t known = lemmas_.paragraphs().size();
  std::string name = lemmas_.name_of(body);
  // Proving a lemma costs Coq more than using one, and long numbers take quadratic time.
  std::size_t squares = 0;
  for (const std::string_view word : words_of(body)) {
    squares += word.size() * word.size();
  }
  const bool is_new = lemmas_.paragraphs().size() > known;
  charge(is_new ? body.size() : 0, is_new ? 4 + squares / 20'000 : 1);
  return name;
}

std::string Script::named(const std::string& proof) {
  if (proof.size() <= longest_inline_proof) {
    return proof;
  }
  std::string name = fresh("H");
  line(fmt::format("pose proof {} as {}.", proof, name));
  return name;
}

std::string Context::text(const Expr& expr) const {
  switch (expr.op()) {
    case Op::number: return number_text(expr.number());
    case Op::variable: return variables.at(expr.name()).name;
    case Op::pi: return "PI";
    default: break;
  }
  if (expr.is_opaque()) {
    throw Unsupported("it has logic, which the export does not translate");
  }
  std::vector<std::string> operands;
  for (const Expr& operand : expr.operands()) {
    operands.push_back(text(operand));
  }
  return operation_text(expr.operation(), operands, natural_of(expr.operands().back()).has_value());
}

void Context::learn(const Fact& fact, const std::string& proof) {
  Sign& known = signs[fact.expr];
  if (within(known.signs, fact.signs)) {
    return;
  }
  if (within(fact.signs, known.signs)) {
    known = {fact.signs, script.named(proof)};
    return;
  }
  Step step(*this);
  const std::string x = step(fact.expr);
  step.given(sign_text(x, known.signs), known.proof);
  step.given(sign_text(x, fact.signs), proof);
  known = {known.signs & fact.signs, step.shows(sign_text(x, known.signs & fact.signs))};
  if (known.signs == Signs::none) {
    throw Absurd{known.proof};
  }
}

Context::Variable& Context::introduce(const std::string& name) {
  std::erase_if(signs, [&](const auto& known) { return known.first.mentions(name); });
  std::erase_if(powers, [&](const Power& power) {
    return power.base.mentions(name) || power.exponent.mentions(name);
  });
  return variables[name] = {script.fresh("t")};
}

std::string Step::operator()(const Expr& expr) {
  if (expr.is_number()) {
    return number_text(expr.number());
  }
  std::string& name = names_[expr];
  if (name.empty()) {
    name = variable(context_.text(expr));
  }
  return name;
}

std::string Step::variable(const std::string& term) {
  terms_.push_back(term);
  return fmt::format("x{}", terms_.size() - 1);
}

std::string Step::given(const std::string& premise, const std::string& proof) {
  std::string name = fmt::format("H{}", premise_count_++);
  premises_ += fmt::format(" ({} : {})", name, premise);
  proofs_ += " " + proof;
  return name;
}

std::string Step::shows(const std::string& conclusion, const std::string& tactic) {
  const std::vector<std::string_view> inferred = words_of(premises_);
  std::string binders;
  std::string arguments;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const std::string name = fmt::format("x{}", i);
    binders += (i == 0 ? " (" : " ") + name + (i + 1 == terms_.size() ? " : R)" : "");
    const bool is_inferred = std::find(inferred.begin(), inferred.end(), name) != inferred.end();
    arguments += " " + (is_inferred ? "_" : terms_[i]);
  }
  const std::string lemma = context_.script.lemma(
      fmt::format("{}{} : {}.\nProof. {}. Qed.", binders, premises_, conclusion, tactic));
  arguments += proofs_;
  return arguments.empty() ? lemma : context_.script.named("(" + lemma + arguments + ")");
}

std::string number_text(const Rational& number) {
  if (number.bits() > max_number_bits) {
    throw Unsupported(fmt::format("its proof has a number of more than {} bits", max_number_bits));
  }
  const std::string digits = number.to_string();
  return number.is_integer() && number.sign() >= 0 ? digits : "(" + digits + ")";
}

std::optional<int> natural_of(const Expr& exponent) {
  if (!exponent.is_number() || !exponent.number().is_integer() || exponent.number().sign() < 0 ||
      exponent.number() > max_natural) {
    return std::nullopt;
  }
  return static_cast<int>(exponent.number().to_int64().value_or(0));
}

std::string operation_text(const Operation& op, std::span<const std::string> operands,
                           bool natural) {
  const std::string& a = operands.front();
  const std::string& b = operands.back();
  if (a.size() + b.size() > max_term_bytes) {
    throw Unsupported("it has a formula that is too long for Coq when written out");
  }
  // Coq reads and checks a term by recursion, on a stack of a few megabytes.
  if (std::max(a.find_first_not_of('('), b.find_first_not_of('(')) > max_left_depth) {
    throw Unsupported("it has a formula that is nested too deeply for Coq");
  }
  switch (op.op) {
    // Without the inner brackets, Coq would read - 3 as one number.
    case Op::neg: return a.front() == '(' ? "(- " + a + ")" : "(- (" + a + "))";
    case Op::add: return "(" + a + " + " + b + ")";
    case Op::sub: return "(" + a + " - " + b + ")";
    case Op::mul: return "(" + a + " * " + b + ")";
    case Op::div: return "(" + a + " / " + b + ")";
    case Op::pow: return natural ? "(" + a + " ^ " + b + ")" : "(power " + a + " " + b + ")";
    default: break;
  }
  if (op.op != Op::call || op.function->coq.empty()) {
    throw Unsupported("it uses " + name_of(op) + ", which has no translation");
  }
  return fmt::format("({} {})", op.function->coq, op.function->arity == 1 ? a : a + " " + b);
}

std::string sign_text(const std::string& term, Signs signs) {
  switch (signs) {
    case Signs::none: return "False";
    case Signs::negative: return term + " < 0";
    case Signs::zero: return term + " = 0";
    case Signs::nonpositive: return term + " <= 0";
    case Signs::positive: return "0 < " + term;
    case Signs::nonzero: return term + " <> 0";
    case Signs::nonnegative: return "0 <= " + term;
    default: return "True";
  }
}

std::string range_text(const std::string& term, const proof::Range& range) {
  const auto below = [](bool open) { return open ? " < " : " <= "; };
  return (range.lower ? number_text(*range.lower) + below(range.lower_open) + term : "True") +
         " /\\ " +
         (range.upper ? term + below(range.upper_open) + number_text(*range.upper) : "True");
}

std::string conjunction_text(const std::vector<std::string>& statements) {
  return statements.empty() ? "True" : joined(statements, " /\\ ");
}

std::string conjunction_proof(const std::vector<std::string>& proofs) {
  std::string text;
  for (std::size_t i = 0; i + 1 < proofs.size(); ++i) {
    text += "(conj " + proofs[i] + " ";
  }
  return proofs.empty() ? "I" : text + proofs.back() + std::string(proofs.size() - 1, ')');
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (auto start = text.begin(); start != text.end();) {
    const auto end = std::find_if_not(start, text.end(), is_word_character);
    if (start != end) {
      words.emplace_back(start, end);
    }
    start = std::find_if(end, text.end(), is_word_character);
  }
  return words;
}

}  // namespace proviso::coq
