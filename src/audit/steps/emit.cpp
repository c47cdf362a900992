#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "audit/check.hpp"
#include "expr/claim_parts.hpp"
#include "expr/logic.hpp"
#include "language/builtins.hpp"
#include "language/lexer.hpp"
#include "support/text.hpp"

namespace proviso::audit {
namespace {

std::string in_quotes(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) {
    quoted += c == '"' ? std::string("\\\"") : std::string(1, c);
  }
  return quoted + (quoted.ends_with('\\') ? " \"" : "\"");
}

std::string place_of_step(const Step& step) {
  return std::filesystem::path(step.position.source->name).filename().string() + ":" +
         std::to_string(step.position.line);
}

/// Whether a condition file may declare it.
bool is_declarable(const std::string& name) {
  return is_ascii_letter(name[0]) && !name.ends_with('_') && name != "in" && name != "inf" &&
         std::ranges::all_of(name, [](char c) { return is_ascii_alphanumeric(c) || c == '_'; }) &&
         syntax::find_builtin(name) == nullptr && std::ranges::count(syntax::keywords(), name) == 0;
}

std::string link_text(const Comparison& link) {
  if (link.relation == Relation::greater && link.right == 0 && !link.left.is_number() &&
      is_formula(link.left)) {
    return "(" + to_string(link.left) + ")";
  }
  return to_string(link.left) + " " + symbol_of(link.relation) + " " + to_string(link.right);
}

std::string range_in_file(const Variable& variable, const Substitution& names) {
  if (!variable.values.empty()) {
    std::vector<std::string> values;
    std::ranges::transform(variable.values, std::back_inserter(values), &Rational::to_string);
    return "{" + joined(values, ", ") + "}";
  }
  const auto end = [&](const End& at) { return to_string(substitute(at.value, names)); };
  return (variable.lower ? (variable.lower->open ? "(" : "[") + end(*variable.lower) : "(-inf") +
         ", " +
         (variable.upper ? end(*variable.upper) + (variable.upper->open ? ")" : "]") : "inf)");
}

std::string section_for(const Step& step, const Claim& claim, std::size_t number) {
  std::string text = "\nsection " + in_quotes(place_of_step(step)) + "\n";
  Substitution names;
  std::size_t renamed = 0;
  for (const Variable& variable : claim.variables) {
    std::string name = variable.name;
    while (!is_declarable(name) || (name != variable.name && mentions(claim, name))) {
      name = "quantity_" + std::to_string(++renamed);
    }
    text += std::string(variable.integer ? "  integer " : "  real ") + name + " in " +
            range_in_file(variable, names) +
            (name == variable.name ? "" : "  # " + printable(variable.name)) + "\n";
    names.emplace_back(Expr::variable(variable.name), Expr::variable(name));
  }
  for (const Comparison& assumption : claim.assumptions) {
    text += "  assume " + link_text(substituted(assumption, names)) + "\n";
  }
  std::vector<std::string> links;
  links.reserve(claim.links.size());
  for (const Comparison& link : claim.links) {
    links.push_back(link_text(substituted(link, names)));
  }
  return text + "  condition " + std::to_string(number) + " " + in_quotes(step.text()) + ": " +
         joined(links, " and ") + "\nend\n";
}

}  // namespace

std::string condition_file(const PaperCheck& check) {
  std::string premises;
  std::string sections;
  for (std::size_t i = 0; i < check.steps.size(); ++i) {
    const Step& step = check.steps[i];
    if (step.claim) {
      sections += section_for(step, *step.claim, i + 1);
    } else {
      premises += "premise " +
                  in_quotes(step.text() + " at " + place_of_step(step) +
                            (step.status == Status::unread ? ", which was not read" : "")) +
                  "\n";
    }
  }
  for (const latex::Note& warning : check.audit.warnings) {
    premises += "premise " + in_quotes("What was left out: " + warning.text) + "\n";
  }
  return "# Written by proviso audit --check. A condition's id is the number of its step.\ntitle " +
         in_quotes("The steps of " + std::filesystem::path(check.audit.paper).filename().string()) +
         "\n" + premises + sections;
}

}  // namespace proviso::audit
