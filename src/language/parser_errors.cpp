// What the parser says when it cannot go on, with a guess at what was meant.

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "language/expression_parser.hpp"
#include "support/text.hpp"

namespace proviso::syntax {

bool may_be_decimal_comma(const Tokens& tokens, std::size_t index) {
  const auto is_digits = [](const Token& token) {
    return token.type == Token::Type::number && token.text.find('.') == std::string::npos;
  };
  const std::vector<Token>& list = tokens.list;
  return index > 0 && list[index].is(",") && !list[index].after_space &&
         is_digits(list[index - 1]) && is_digits(list[index + 1]) && !list[index + 1].after_space;
}

InputError decimal_comma_error_at(const Tokens& tokens, std::size_t index) {
  const std::string& whole = tokens.list[index - 1].text;
  const std::string& part = tokens.list[index + 1].text;
  const bool may_be_thousands = part.size() == 3 && whole != "0";
  return InputError("'" + whole + "," + part + "' looks like a number with a decimal comma",
                    tokens.position(tokens.list[index]),
                    "write " + whole + "." + part + " with a decimal point" +
                        (may_be_thousands ? ", or " + whole + part + " without a separator" : ""));
}

void ExpressionParser::fail(const std::string& expected) const {
  const Token& found = peek();
  if (may_be_decimal_comma(tokens_, next_)) {
    throw decimal_comma_error_at(tokens_, next_);
  }
  std::string hint;
  if (found.is("[")) {
    hint = "square brackets are for ranges and families; group with ( and )";
  } else if (found.is("!")) {
    hint =
        "write 'not' before a formula, != between numbers that differ, and (n + 1)! with brackets";
  } else if (next_ > 0 && tokens_.list[next_ - 1].is("=") && (found.is("<") || found.is(">"))) {
    hint = "the relations are < <= > >= = !=";
  } else if (next_ > 0 && tokens_.list[next_ - 1].is("-") && found.is(">")) {
    hint = "write => for 'implies'";
  } else if (expected.starts_with("an operator") && spelt_connective(found) == nullptr &&
             found.text.find_first_of("<>=") != std::string::npos) {
    hint = "only a condition, an assumption and the F of if(F, a, b) compare numbers";
  } else if (found.type == Token::Type::number) {
    hint = "write '*' before a number that is a factor, and no spaces inside a number";
  }
  const bool at_end = found.type == Token::Type::end;
  throw InputError("expected " + expected +
                       (at_end ? ", but the formula ends here" : ", not '" + found.text + "'"),
                   tokens_.position(found), hint);
}

void ExpressionParser::fail_on_unknown(const Token& name) const {
  const std::string& text = name.text;
  std::vector<std::string> candidates = names_.list();
  std::string hint;
  for (const std::string& head : candidates) {
    if (text.starts_with(head) && names_.arity(text.substr(head.size()))) {
      hint = "for a product, write " + head + "*" + text.substr(head.size());
    }
  }
  for (const std::string& head : candidates) {
    if (text.starts_with(head) && names_.arity(head).value_or(Arity{}).indices == 1) {
      const std::string index = text.substr(head.size() + (text[head.size()] == '_' ? 1 : 0));
      hint = "for a member of the family, write " + head;
      hint += "[" + index + "]";
    }
  }
  for (const Binder* binder : all_binders()) {
    candidates.emplace_back(binder->name);
  }
  for (const Builtin& builtin : builtins()) {
    candidates.push_back(builtin.name);
  }
  if (text == "inf") {
    hint = "inf can only be an end of a range, as in 1..inf or [0, inf)";
  } else if (text == "in") {
    hint = "a range belongs in a declaration, or in a binder such as sum(i in 1..n, ...)";
  } else if (text == "int" || text == "product") {
    hint = "write integral(x in [0, 1], ...) and prod(i in 1..n, ...)";
  } else if (text == "binom" || text == "choose") {
    hint = "write binomial(n, k)";
  } else if (text.ends_with("frac")) {
    hint = "write a fraction as (a)/(b)";
  } else if (std::ranges::count(std::array{"AND", "OR", "NOT", "implies", "iff", "xor"}, text) >
             0) {
    hint = "the connectives are and, or, not, => and <=>";
  } else if (hint.empty()) {
    hint = did_you_mean(text, candidates);
  }
  throw InputError("unknown name '" + text + "'", tokens_.position(name), hint);
}

}  // namespace proviso::syntax
