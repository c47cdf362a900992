#include "latex/displays.hpp"

#include "latex/limits.hpp"

namespace proviso::latex {
namespace {

/// A formula takes about as much memory as this many tokens, even if it is empty.
constexpr std::size_t formula_overhead = 8;

std::string_view without_star(std::string_view name) {
  return name.substr(0, name.size() - (name.ends_with('*') ? 1 : 0));
}

}  // namespace

bool is_display_environment(std::string_view name) {
  return is_one_of(without_star(name),
                   {"equation", "align", "alignat", "xalignat", "flalign", "eqnarray", "gather",
                    "multline", "empheq", "displaymath", "dmath", "IEEEeqnarray", "subeqnarray"});
}

std::optional<Display> DisplayFinder::next() {
  for (Token token = expander_.next(); !token.is_end(); token = expander_.next()) {
    depth_ += token.nesting();
    if (std::optional<Display> display = display_at(token)) {
      count(formula_overhead, token);
      return display;
    }
  }
  return std::nullopt;
}

std::optional<Display> DisplayFinder::maths_at(const Token& token) {
  bool is_inline = is_one_of(token.text, {"\\(", "\\ensuremath"}) ||
                   (token.is("\\begin") && expander_.environment() == "math");
  if (token.is("$")) {
    const Token after = expander_.input().next();
    expander_.input().put_back(after);
    is_inline = !after.is("$");
  }
  std::optional<Display> found = is_inline ? inline_formula(token) : display_at(token);
  count(found ? formula_overhead : 0, token);
  return found;
}

Display DisplayFinder::inline_formula(const Token& opener) {
  Display display{"equation", opener.place, {}, {}, true};
  const bool is_argument = opener.is("\\ensuremath");
  if (is_argument) {
    Input& input = expander_.input();
    const Tokens argument = input.argument(opener);
    input.put_back({"}", opener.place, Token::Kind::character});
    input.put_back(argument);
    input.put_back({"{", opener.place, Token::Kind::character});
  }
  expander_.open_formula();
  expander_.in_maths = true;
  for (int depth = 0;;) {
    const Token token = expander_.next();
    depth += token.nesting();
    if (token.is_end() || token.kind == Token::Kind::paragraph || depth < 0) {
      // No formula outlives its braces or its paragraph, so a stray $ does no harm beyond them.
      // The >{$} of a table's column has nothing to leave out.
      if (!std::exchange(display.tokens, {}).empty() || depth >= 0) {
        expander_.warnings.push_back(
            {"this formula has no end, so it is left out", expander_.input().position(opener)});
      }
      break;
    }
    if (depth == 0 && (is_one_of(token.text, {"$", "\\)"}) ||
                       (token.is("\\end") && expander_.environment() == "math"))) {
      break;
    }
    append(token, display, opener);
    if (is_argument && depth == 0) {
      break;
    }
  }
  expander_.in_maths = false;
  expander_.close_formula();
  count(display.tokens.size(), opener);
  return display;
}

std::optional<Display> DisplayFinder::display_at(const Token& token) {
  if (starts_double_dollar(token)) {
    return collect(token, "$$", "equation");
  }
  if (!token.is_command()) {
    return std::nullopt;
  }
  if (token.is("\\[")) {
    return collect(token, "\\]", "equation");
  }
  // The code of an environment may say \align for \begin{align}.
  const std::string name =
      token.is("\\begin") ? expander_.environment() : std::string(token.text.substr(1));
  if (is_display_environment(name)) {
    return in_environment(token, name);
  }
  if (token.is("\\tag")) {
    Display stray{"equation",
                  token.place,
                  {token, {"{", token.place, Token::Kind::character}},
                  "this \\tag is in no display environment that Proviso knows"};
    expander_.input().accept("*");
    const Tokens tag = expander_.input().argument(token);
    stray.tokens.insert(stray.tokens.end(), tag.begin(), tag.end());
    stray.tokens.push_back({"}", token.place, Token::Kind::character});
    return stray;
  }
  if ((token.is("\\begin") || token.state != Token::State::plain) && hides_a_display("\\" + name)) {
    const std::string cause = "the display in " + (token.is("\\begin") ? name : "\\" + name) +
                              " is not read, because only TeX can follow that definition";
    expander_.warnings.push_back({cause, expander_.input().position(token)});
    return Display{"equation", token.place, {}, cause};
  }
  return std::nullopt;
}

bool DisplayFinder::hides_a_display(std::string_view macro) const {
  const auto found = expander_.macros().find(macro);
  if (!found) {
    return false;
  }
  const TokenSpan body = found->body;
  expander_.input().charge(body.size(), body.empty() ? Token{} : body[0]);
  for (std::size_t i = 0; i < body.size(); ++i) {
    constexpr std::size_t longest_name = 16;
    const bool begins = body[i].is("\\begin") && i + 1 < body.size();
    const std::string name =
        begins ? text_of(body.subspan(i + 2, std::min(longest_name, body.size() - i - 2))) : "";
    if (body[i].is("\\[") || is_display_environment(name.substr(0, name.find('}')))) {
      return true;
    }
  }
  return false;
}

bool DisplayFinder::starts_double_dollar(const Token& token) {
  // No formula outlives its braces or its paragraph, so a stray $ does no harm beyond them.
  while (!inline_depths_.empty() &&
         (token.kind == Token::Kind::paragraph || inline_depths_.back() > depth_)) {
    inline_depths_.pop_back();
    expander_.close_formula();
  }
  const bool is_open = !inline_depths_.empty() && inline_depths_.back() == depth_;
  if (is_open && (token.is("$") || token.is("\\)"))) {
    inline_depths_.pop_back();
    expander_.close_formula();
  } else if (token.is("$")) {
    const Token after = expander_.input().next();
    if (after.is("$") && inline_depths_.empty()) {
      return true;
    }
    expander_.input().put_back(after);
    inline_depths_.push_back(depth_);
    expander_.open_formula();
  } else if (token.is("\\(") && !is_open) {
    inline_depths_.push_back(depth_);
    expander_.open_formula();
  }
  expander_.in_maths = !inline_depths_.empty();
  return false;
}

Display DisplayFinder::in_environment(const Token& begin, const std::string& name) {
  Input& input = expander_.input();
  std::string kind(without_star(name));
  if (is_one_of(kind, {"empheq", "dmath", "IEEEeqnarray"})) {
    input.optional_argument(begin);
  }
  if (is_one_of(kind, {"empheq", "alignat", "xalignat", "IEEEeqnarray"})) {
    const std::string argument = text_of(input.argument(begin));
    if (kind == "empheq") {
      kind = without_star(argument.substr(0, argument.find('=')));
    }
  }
  return collect(begin, name, is_one_of(kind, {"displaymath", "dmath"}) ? "equation" : kind);
}

Display DisplayFinder::collect(const Token& opener, const std::string& closer,
                               std::string environment) {
  Display display{std::move(environment), opener.place};
  const bool is_bracket = closer == "$$" || closer == "\\]";
  for (; !inline_depths_.empty(); inline_depths_.pop_back()) {
    expander_.close_formula();
  }
  if (is_bracket) {
    expander_.open_formula();
  }
  expander_.in_maths = true;
  for (int depth = 0;;) {
    const Token token = expander_.next();
    if (token.is_end()) {
      throw InputError(
          "this display has no closing " + (is_bracket ? closer : "\\end{" + closer + "}"),
          expander_.input().position(opener));
    }
    depth += token.nesting();
    // LaTeX's \[ is $$ underneath, and some authors mix them.
    if (is_bracket
            ? token.is("\\]") || (token.is("$") && depth <= 0 && expander_.input().accept("$"))
            : (token.is("\\end") && expander_.environment() == closer) ||
                  (token.text.starts_with("\\end") && token.text.substr(4) == closer)) {
      break;
    }
    append(token, display, opener);
  }
  expander_.in_maths = false;
  if (is_bracket) {
    expander_.close_formula();
  }
  count(display.tokens.size(), opener);
  return display;
}

void DisplayFinder::append(const Token& token, Display& display, const Token& opener) {
  display.tokens.push_back(token);
  if (token.is("\\begin") || token.is("\\end")) {
    for (Token letter : tokens_of(*names_.insert("{" + expander_.environment() + "}").first)) {
      letter.place = token.place;
      display.tokens.push_back(letter);
    }
  }
  if (display.tokens.size() > max_display_tokens) {
    throw TooLarge("this display is longer than the limit of " +
                       std::to_string(max_display_tokens) + " tokens",
                   expander_.input().position(opener), "it may lack its end");
  }
}

void DisplayFinder::count(std::size_t tokens, const Token& opener) {
  tokens_found_ += tokens;
  if (tokens_found_ > max_formula_tokens) {
    throw TooLarge("the displays are longer than the limit of " +
                       std::to_string(max_formula_tokens) + " tokens in all",
                   expander_.input().position(opener));
  }
}

}  // namespace proviso::latex
