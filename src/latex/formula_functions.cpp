#include "language/lexer.hpp"
#include "latex/formula_parser.hpp"

namespace proviso::latex {

using syntax::Kind;
using syntax::Node;

bool opens_arguments(const Symbol& symbol) {
  return symbol.opens("(") || symbol.opens("[") || symbol.opens("\\{");
}

Content content_at(SymbolSpan rest) {
  if (rest.size() > 2 && rest[1].is_atom() && rest[2].kind == Symbol::Kind::close) {
    return Content::atom;
  }
  Content content = Content::term;
  int depth = 0;
  for (const Symbol& symbol : rest) {
    depth += symbol.nesting();
    if (depth == 0 || depth > syntax::max_nesting) {
      break;
    }
    if (depth == 1 && ((symbol.is(",") && !symbol.between_digits) || symbol.is_relation())) {
      return Content::list;
    }
    content = depth == 1 && (symbol.is("+") || symbol.is("-")) ? Content::sum : content;
  }
  return content;
}

std::string stem_of(const Symbol& name) {
  return name.text.substr(0, name.text.find_first_of("_'"));
}

void Usage::note(SymbolSpan symbols) {
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (symbols[i].kind != Symbol::Kind::name) {
      continue;
    }
    // The exponent of f^2(x) or f^{-1}(x) does not make f a number.
    std::size_t after = i + 1;
    if (after < symbols.size() && symbols[after].is("^")) {
      after += after + 2 < symbols.size() && symbols[after + 2].is("-") ? 5 : 4;
    }
    if (after >= symbols.size() || !opens_arguments(symbols[after])) {
      bare.insert(symbols[i].text);
    } else if (const Content content = content_at(symbols.subspan(after));
               after == i + 1 && (content == Content::atom || content == Content::list)) {
      applied.insert(symbols[i].text);
    }
  }
}

Node FormulaParser::named() {
  const Symbol& name = take();
  const auto function = options_.functions.find(name.text);
  if (function == options_.functions.end()) {
    return make(Kind::name, name, name.text);
  }
  if (!opens_arguments(peek())) {
    fail(name, "the function " + name.text + " has no argument");
  }
  std::vector<Node> arguments = bracketed(true);
  if (arguments.size() != function->second) {
    fail(name, "the function " + name.text + " has the wrong number of arguments");
  }
  return make(Kind::call, name, name.text, std::move(arguments));
}

void FormulaParser::refuse_possible_call(const Symbol& name) const {
  if (!opens_arguments(peek()) || peek().space >= Symbol::wide ||
      options_.numbers.contains(name.text)) {
    return;
  }
  const std::string stem = stem_of(name);
  const bool is_bare_here = own_.bare.contains(name.text);
  if (is_one_of(stem, {"O", "Ocal", "Otilde", "Ocaltilde"}) ||
      (!is_bare_here &&
       is_one_of(stem, {"o", "Omega", "omega", "Theta", "Omegatilde", "Thetatilde"}))) {
    fail(name, "it has asymptotic notation (" + stem + ")");
  }
  const Content content = content_at(symbols_.subspan(next_));
  if (!is_bare_here && is_one_of(stem, {"P", "E", "Prob"}) && !peek().opens("(")) {
    fail(name, "it has a probability or an expectation (" + stem + ")");
  }
  if (content == Content::list) {
    fail(name, "it applies the unknown function " + name.text);
  }
  const bool has_exponent = symbols_[next_ - 1].kind != Symbol::Kind::name;
  const bool suggests_function =
      name.is_word || document_.applied.contains(name.text) ||
      is_one_of(stem, {"f", "g", "h", "F", "G", "H", "T", "Gamma", "Phi", "Psi", "zeta"});
  // A product needs brackets only round a sum, or under an exponent.
  const bool needs_brackets = content == Content::sum || has_exponent || peek().space > 0 ||
                              document_.bare.contains(name.text) || stem == "pi";
  if (content == Content::atom || (!is_bare_here && (suggests_function || !needs_brackets))) {
    fail(name, name.text + "(...) may be a function's value or a product; if " + name.text +
                   " is a number, put \\cdot after it");
  }
}

void FormulaParser::refuse_possible_index(const Symbol& name, const Node& exponent) const {
  const bool is_label = exponent.kind == Kind::group ||
                        (exponent.kind == Kind::name && is_one_of(exponent.text, {"pi", "T"}));
  if (is_label && name.text != "e" && name.text != "pi" && !options_.numbers.contains(name.text)) {
    fail(name, "the superscript of " + name.text + " may be an index or an exponent");
  }
}

Node FormulaParser::function() {
  const Symbol& name = take();
  descend();
  std::optional<Node> base;
  std::optional<Node> exponent;
  while ((peek().is("_") && !base) || (peek().is("^") && !exponent)) {
    if (peek().is("_") && name.text != "log") {
      fail(name, is_one_of(name.text, {"min", "max"})
                     ? "it has an extremum over a range (\\" + name.text + ")"
                     : "it has an index on \\" + name.text);
    }
    std::optional<Node>& script = take().is("_") ? base : exponent;
    script = argument();
  }
  if (exponent && (exponent->kind == Kind::negate || exponent->kind == Kind::group)) {
    fail(name, "this superscript of \\" + name.text + " may mean an inverse or an iterate");
  }
  const bool is_list = is_one_of(name.text, {"min", "max"});
  const bool has_brackets = opens_arguments(peek());
  std::vector<Node> arguments = has_brackets ? bracketed(is_list) : nodes_of(bare_argument(name));
  if (is_list && arguments.size() < 2) {
    fail(name, "it has an extremum over a set (\\" + name.text + ")");
  }
  const bool is_logarithm = is_one_of(name.text, {"log", "ln", "lg"});
  if (has_brackets && peek().is("^") && !is_list && name.text != "exp" &&
      !arguments[0].children.empty()) {
    fail(peek(), "the exponent may be on the value of \\" + name.text + " or on its argument");
  }
  Node node = is_logarithm ? logarithm(name, std::move(base), std::move(arguments[0]))
                           : make(Kind::call, name, name.text, std::move(arguments));
  --depth_;
  return exponent ? make(Kind::power, name, "", nodes_of(std::move(node), *std::move(exponent)))
                  : std::move(node);
}

Node FormulaParser::bare_argument(const Symbol& function) {
  const Symbol& first = peek();
  Node node = power();
  const bool is_trigonometric =
      is_one_of(function.text, {"sin", "cos", "tan", "sinh", "cosh", "tanh"});
  if (is_trigonometric && node.kind == Kind::number && peek().kind == Symbol::Kind::name &&
      peek().space == 0) {
    node = make(Kind::product, first, "", nodes_of(std::move(node), power()));
    node.children[1].joint = syntax::Joint::adjacent;
  }
  // \log n \log m and \log n / \log m are clear; \log n m and \log 1/\delta are not.
  if ((at_factor() || peek().is("/")) &&
      peek(peek().is("/") ? 1 : 0).kind != Symbol::Kind::function) {
    fail(function, "it is not clear where the argument of \\" + function.text +
                       " ends; put brackets round it");
  }
  return node;
}

Node FormulaParser::logarithm(const Symbol& function, std::optional<Node> base, Node argument) {
  if (!base && function.text != "ln") {
    base = options_.log_base;
    if (!base && function.text == "lg") {
      fail(function, "\\lg has base 2 for some authors and 10 for others");
    }
    assumes_natural_log_ = assumes_natural_log_ || !base;
  }
  if (!base || is_one_of(base->text, {"2", "10", "e"})) {
    const std::string name = !base ? function.text : base->text == "e" ? "ln" : "log" + base->text;
    return make(Kind::call, function, name, nodes_of(std::move(argument)));
  }
  return quotient(function, make(Kind::call, function, "ln", nodes_of(std::move(argument))),
                  make(Kind::call, function, "ln", nodes_of(*std::move(base))));
}

}  // namespace proviso::latex
