#include "report/explanation.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "expr/logic.hpp"
#include "language/parser.hpp"
#include "report/findings.hpp"
#include "report/numbers.hpp"
#include "report/table.hpp"
#include "report/tables/statements.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// People get this much of a formula, of a sum and of a list of assumptions. JSON has all.
constexpr int longest_shown_formula = 300;
constexpr std::size_t most_shown_addends = 60;
constexpr std::size_t most_shown_assumptions = 40;
constexpr std::size_t longest_exact_number = 16;
constexpr std::size_t longest_unnamed_factor = 12;
constexpr int rounded_digits = 7;

Expr tidied(const Expr& expr);

/// Adds or subtracts the terms of `expr` one by one, with the sign of a coefficient taken out.
void append_terms(const Expr& expr, std::optional<Expr>& total) {
  if (expr.op() == Op::add) {
    append_terms(expr.operand(0), total);
    append_terms(expr.operand(1), total);
    return;
  }
  std::vector<Expr> factors{expr};
  while (factors.back().op() == Op::mul) {
    const Expr whole = factors.back();
    factors.back() = whole.operand(1);
    factors.push_back(whole.operand(0));
  }
  const bool is_negative = factors.back().is_number() && factors.back().number().sign() < 0;
  Expr term = is_negative ? -factors.back() : tidied(factors.back());
  for (auto factor = factors.rbegin() + 1; factor != factors.rend(); ++factor) {
    term = term * tidied(*factor);
  }
  total = total ? (is_negative ? *total - term : *total + term) : (is_negative ? -term : term);
}

/// The same value as an author would write it: the provers build a + ((-2)*b + c).
Expr tidied(const Expr& expr) {
  if (expr.op() == Op::add || expr.op() == Op::mul) {
    std::optional<Expr> total;
    append_terms(expr, total);
    return *total;
  }
  std::vector<Expr> operands;
  std::ranges::transform(expr.operands(), std::back_inserter(operands), tidied);
  return operands.empty() ? expr : Expr::apply(expr.operation(), operands);
}

std::string formula_text(const Expr& expr) {
  // Tidying walks the tree, which a shared graph can make huge.
  const std::string text = to_string(expr);
  return count_characters(text) > 2 * longest_shown_formula ? text : to_string(tidied(expr));
}

/// Typesets text of the condition language, in which `names` are declared.
Phrase parsed_phrase(const std::string& text, const std::vector<std::string>& names,
                     bool is_formula) {
  if (count_characters(text) > longest_shown_formula) {
    return abbreviated(text, longest_shown_formula);
  }
  const syntax::KnownNames known{[&](const std::string& name) {
                                   return std::ranges::binary_search(names, name)
                                              ? std::optional(syntax::Arity{})
                                              : std::nullopt;
                                 },
                                 [] { return std::vector<std::string>(); }};
  try {
    const Position start = start_of("formula", text);
    const syntax::Tokens tokens = syntax::Lexer(start.source->text, start).all();
    return {is_formula ? parse_formula(tokens, known) : parse_expression(tokens, known),
            Quotients::slashed};
  } catch (const InputError&) {
    return text;
  }
}

std::string short_number_text(const Rational& number) {
  const std::string exact = to_string(Expr(number));
  return exact.size() <= longest_exact_number ? exact : number_text(number, rounded_digits);
}

std::string comparison_text(const Comparison& comparison) {
  return formula_text(comparison.left) + " " + symbol_of(comparison.relation) + " " +
         formula_text(comparison.right);
}

std::string sentence_text(const Sentence& sentence) {
  std::string text;
  for (const auto& word : sentence) {
    const auto* expr = std::get_if<Expr>(&word);
    const auto* comparison = std::get_if<Comparison>(&word);
    text += expr != nullptr         ? formula_text(*expr)
            : comparison != nullptr ? comparison_text(*comparison)
                                    : std::get<std::string>(word);
  }
  return text;
}

Phrase sentence_phrase(const Sentence& sentence) {
  Phrase phrase;
  for (const auto& word : sentence) {
    if (const auto* expr = std::get_if<Expr>(&word)) {
      phrase += expr->is_number()
                    ? Phrase::number(short_number_text(expr->number()))
                    : parsed_phrase(formula_text(*expr), expr->variables(), is_formula(*expr));
    } else if (const auto* comparison = std::get_if<Comparison>(&word)) {
      phrase += parsed_phrase(comparison_text(*comparison),
                              (comparison->left + comparison->right).variables(), true);
    } else {
      phrase += std::get<std::string>(word);
    }
  }
  return phrase;
}

Phrase written_phrase(const syntax::Node& formula) {
  const std::string text = to_text(formula);
  return count_characters(text) > longest_shown_formula
             ? Phrase(abbreviated(text, longest_shown_formula))
             : Phrase(formula, Quotients::slashed);
}

Phrase multiplier_phrase(const Addend& line) {
  const Phrase weight = sentence_phrase({Expr(line.weight)});
  const Phrase factor = sentence_phrase({line.factor});
  const bool is_sum = line.factor.op() == Op::add || line.factor.op() == Op::sub;
  return phrase_list({line.weight == 1 && line.factor != Expr(1) ? Phrase() : weight,
                      line.factor == Expr(1) ? Phrase()
                      : is_sum               ? "(" + factor + ")"
                                             : factor},
                     " × ");
}

/// Gives the long factors of a sum's multipliers names, which come back with their values.
Substitution name_long_factors(std::vector<Addend>& sum) {
  std::string stem = "c";
  const auto is_taken = [&](const Addend& line) {
    return std::ranges::any_of(
               line.factor.variables(),
               [&](const std::string& name) { return name.starts_with(stem + "_"); }) ||
           sentence_text(line.statement).find(stem + "_") != std::string::npos;
  };
  while (std::ranges::any_of(sum, is_taken)) {
    stem += "c";
  }
  Substitution names;
  for (Addend& line : sum) {
    for (std::vector<Expr> open{line.factor}; !open.empty();) {
      const Expr factor = open.back();
      open.pop_back();
      if (factor.op() == Op::mul || factor.op() == Op::pow) {
        open.insert(open.end(), factor.operands().rbegin(), factor.operands().rend());
      } else if (!factor.is_constant() && to_string(factor).size() > longest_unnamed_factor &&
                 std::ranges::count(names, factor, &std::pair<Expr, Expr>::first) == 0) {
        names.emplace_back(factor, Expr::variable(stem + "_" + std::to_string(names.size() + 1)));
      }
    }
    line.factor = substitute(line.factor, names);
  }
  return names;
}

/// Reason, multiplier, and the statement with its source.
Table sum_table(const std::vector<Addend>& sum) {
  std::vector<Addend> shown(sum.begin(), sum.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                           sum.size(), most_shown_addends)));
  const Substitution names = name_long_factors(shown);
  Table table;
  for (const Addend& line : shown) {
    const Assumption* written = line.written;
    const Phrase statement =
        written != nullptr ? written_phrase(written->formula) : sentence_phrase(line.statement);
    const bool has_source = written != nullptr && !written->source.empty();
    table.add_row({{line.reason + ":", Tone::faint},
                   multiplier_phrase(line) + " ×",
                   "[" + statement + (has_source ? "]  (" + written->source + ")" : "]")});
  }
  if (sum.size() > most_shown_addends) {
    table.add_line("and " + std::to_string(sum.size() - most_shown_addends) +
                   " more, which --format json lists");
  }
  for (const auto& [value, name] : names) {
    table.add_line(sentence_phrase({name == names.front().second ? "where " : "  and ",
                                    Comparison{name, Relation::equal, value}}));
  }
  return table;
}

/// "Used: ..." and "Not needed: ...", where there are assumptions.
std::vector<Phrase> usage_phrases(const Explanation& explanation, const System& system) {
  std::vector<Phrase> phrases;
  if (!explanation.used.empty()) {
    phrases.emplace_back("Used: " + labels_of(explanation.used, system, most_shown_assumptions) +
                         ".");
  }
  if (!explanation.not_needed.empty()) {
    phrases.push_back("Not needed: " + assumptions_phrase(explanation.not_needed, system) + ".");
  }
  return phrases;
}

void write_passages_text(const std::vector<Passage>& passages, int indent, bool colour,
                         std::string& out) {
  for (const Passage& passage : passages) {
    out += wrapped(
        std::string(static_cast<std::size_t>(indent), ' ') + sentence_phrase(passage.text).plain(),
        indent + 4);
    out += table_text(sum_table(passage.sum), colour, indent + 2);
    write_passages_text(passage.below, indent + 2, colour, out);
  }
}

/// LaTeX's own lists nest only four deep.
std::string latex_line(int depth, const std::string& content) {
  return "{\\leftskip=" + std::to_string(depth) + "em\\noindent\\hangindent=1em " + content +
         "\\par}\n";
}

void write_passages_latex(const std::vector<Passage>& passages, int depth, std::string& out) {
  for (const Passage& passage : passages) {
    out += latex_line(depth, sentence_phrase(passage.text).latex());
    for (const Table::Row& row : sum_table(passage.sum).rows) {
      out += latex_line(depth + 1, phrase_list({row.cells.begin(), row.cells.end()}, " ").latex());
    }
    write_passages_latex(passage.below, depth + 1, out);
  }
}

Json passages_json(const std::vector<Passage>& passages) {
  Json all = Json::array();
  for (const Passage& passage : passages) {
    Json json = Json::object({{"text", sentence_text(passage.text)}});
    Json sum = Json::array();
    for (const Addend& line : passage.sum) {
      sum.push(Json::object({{"multiplier", formula_text(line.weight * line.factor)},
                             {"formula", line.written != nullptr ? to_text(line.written->formula)
                                                                 : sentence_text(line.statement)},
                             {"fact", line.reason}}));
    }
    if (!passage.sum.empty()) {
      json.add("sum", std::move(sum));
    }
    if (!passage.below.empty()) {
      json.add("steps", passages_json(passage.below));
    }
    all.push(std::move(json));
  }
  return all;
}

}  // namespace

Phrase assumptions_phrase(const std::vector<const Assumption*>& assumptions, const System& system) {
  constexpr int longest_quoted = 60;
  std::vector<Phrase> items;
  for (const Assumption* assumption :
       std::span(assumptions).first(std::min(assumptions.size(), most_shown_assumptions))) {
    const std::string label = label_of(*assumption, system);
    const bool is_quoted = assumption->name.empty() &&
                           count_characters(to_text(assumption->formula)) <= longest_quoted;
    items.push_back(is_quoted ? written_phrase(assumption->formula) + (" (" + label + ")") : label);
  }
  if (assumptions.size() > items.size()) {
    items.emplace_back("and " + std::to_string(assumptions.size() - items.size()) + " more");
  }
  return phrase_list(items, ", ");
}

Json labels_json(const std::vector<const Assumption*>& assumptions, const System& system) {
  Json labels = Json::array();
  for (const Assumption* assumption : assumptions) {
    labels.push(label_of(*assumption, system));
  }
  return labels;
}

std::string explanations_text(const SystemCheck& check, bool colour) {
  std::string out;
  for (const auto& [index, explanation] : check.explanations) {
    const Condition& condition = *check.bound.conditions[index].written;
    out += "\n" +
           painted("Condition " + condition.id + ": " + written_phrase(condition.formula).plain(),
                   Tone::strong, colour) +
           "\n";
    write_passages_text(explanation.steps, 2, colour, out);
    for (const Phrase& phrase : usage_phrases(explanation, *check.bound.system)) {
      out += wrapped("  " + phrase.plain(), 4);
    }
  }
  return out;
}

std::string explanations_latex(const SystemCheck& check) {
  const System& system = *check.bound.system;
  std::string out = "% Written by proviso.\n\\par\\begingroup\\raggedright\n";
  const auto add_paragraph = [&](const Phrase& phrase) { out += latex_line(0, phrase.latex()); };
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const Condition& condition = *check.bound.conditions[i].written;
    out += "\\medskip\n" +
           latex_line(0, "\\textbf{" + Phrase("Condition " + condition.id + ".").latex() + "} " +
                             phrase_list({written_phrase(condition.formula),
                                          section_phrase(check.bound, condition.section)},
                                         ", in ")
                                 .latex());
    const auto explanation = check.explanations.find(i);
    if (explanation == check.explanations.end()) {
      const Phrase verdict = "Verdict: " + std::string(name_of(check.decisions[i].verdict));
      out += latex_line(1, phrase_list({verdict, finding_text(check, i)}, ", ").latex() + ".");
      continue;
    }
    write_passages_latex(explanation->second.steps, 1, out);
    for (const Phrase& phrase : usage_phrases(explanation->second, system)) {
      out += latex_line(1, phrase.latex());
    }
  }
  out += "\\medskip\n";
  add_paragraph(summary_text(check) + ".");
  for (const std::string& sentence : reservations_of(check)) {
    add_paragraph(sentence);
  }
  if (!system.premises.empty()) {
    add_paragraph("Premises, not checked: " + joined(system.premises, "; ") + ".");
  }
  return out + "\\endgroup\n";
}

Json explanation_json(const Explanation& explanation, const System& system) {
  return Json::object()
      .add("steps", passages_json(explanation.steps))
      .add("used", labels_json(explanation.used, system))
      .add("not_needed", labels_json(explanation.not_needed, system));
}

}  // namespace proviso::report
