#include "export/coq/linear.hpp"

#include "export/coq/domain.hpp"
#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "export/coq/ranges.hpp"
#include "expr/function.hpp"
#include "kernel/linear.hpp"
#include "support/text.hpp"

namespace proviso::coq {
namespace {

using Source = proof::Linear::Source;

// `expr` in the step's variables, which stand for all but its sums and the operation of `node`.
std::string spelled_out(Step& step, const Expr& expr, const std::optional<Expr>& node) {
  if (expr != node && expr.op() != Op::add && expr.op() != Op::sub && expr.op() != Op::neg) {
    return step(expr);
  }
  std::vector<std::string> operands;
  for (const Expr& operand : expr.operands()) {
    operands.push_back(spelled_out(step, operand, node));
  }
  return operation_text(expr.operation(), operands);
}

// Proves a statement that is linear in a corner or a rounding and its operands.
std::string by_meaning_of(Step& step, const Expr& node, const std::string& statement) {
  std::string lemma = name_of(node.operation()) + (is_rounding(node) ? "_near" : "_cases");
  for (const Expr& operand : node.operands()) {
    lemma += " " + spelled_out(step, operand, node);
  }
  return step.shows(statement, "pose proof (" + lemma + "). lra");
}

// Makes the sign of a factor known, unless it is a fact or a part already.
void learn_factor(Context& context, const proof::Linear::Factor& factor, const Fact& fact) {
  if (factor.source == Source::fact || factor.source == Source::part ||
      is_recorded(context, {fact.expr, fact.signs})) {
    return;
  }
  require_value(context, factor.subject);
  Step step(context);
  if (factor.source == Source::law) {
    const std::string statement =
        sign_text(spelled_out(step, fact.expr, factor.subject), fact.signs);
    context.learn(fact, by_meaning_of(step, factor.subject, statement));
  } else {
    give_range(step, context, factor.subject.name());
    context.learn(fact,
                  step.shows(sign_text(spelled_out(step, fact.expr, std::nullopt), fact.signs)));
  }
}

/// A term, and the same in the variables of a step.
struct Addend {
  Term term;
  std::string text;
};

Addend total_of(const Context& context, std::span<const Addend> addends) {
  if (addends.size() == 1) {
    return addends.front();
  }
  const Addend a = total_of(context, addends.first(addends.size() / 2));
  const Addend b = total_of(context, addends.subspan(addends.size() / 2));
  return {operation(context, Op::add, {a.term, b.term}),
          operation_text(Op::add, std::vector{a.text, b.text})};
}

}  // namespace

std::string either_side_proof(const Context& context, const Fact& nonzero) {
  Step step(context);
  const std::string x = step(nonzero.expr);
  step.given(sign_text(x, Signs::nonzero), sign_proof(context, nonzero));
  return step.shows(fmt::format("0 < {0} \\/ {0} < 0", x));
}

std::string pieces_proof(const Context& context, const Expr& node) {
  Step step(context);
  std::vector<std::string> pieces;
  for (const std::vector<Fact>& piece : proof::pieces_of(node)) {
    std::vector<std::string> facts;
    facts.reserve(piece.size());
    for (const Fact& fact : piece) {
      facts.push_back(sign_text(spelled_out(step, fact.expr, node), fact.signs));
    }
    pieces.push_back("(" + conjunction_text(facts) + ")");
  }
  return by_meaning_of(step, node, joined(pieces, " \\/ "));
}

std::string contradiction_proof(Context& context, const proof::Goal& goal,
                                const proof::Linear& rule) {
  Step step(context);
  std::vector<Addend> addends;
  for (const proof::Linear::Term& term : rule.terms) {
    Fact product{1, Signs::positive};
    for (const proof::Linear::Factor& factor : term.factors) {
      const Fact fact = fact_of(goal, rule, factor).value();
      learn_factor(context, factor, fact);
      product = {product.expr * fact.expr, product_signs(product.signs, fact.signs)};
    }
    const std::string x = step(product.expr);
    step.given(sign_text(x, product.signs), sign_proof(context, product));
    addends.push_back({operation(context, Op::mul,
                                 {term_of(context, term.weight), term_of(context, product.expr)}),
                       operation_text(Op::mul, std::vector{number_text(term.weight), x})});
  }
  const Addend total = total_of(context, addends);
  step.given(total.text + " = 0", equation_of(with_value(context, total.term, 0)));
  return step.shows("False");
}

}  // namespace proviso::coq
