// A name with its indices and arguments: a number, a function's value, or a random quantity.

#include <algorithm>
#include <utility>

#include "latex/term_parser.hpp"
#include "latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {

using syntax::Kind;
using syntax::Node;

namespace {

/// A name that is applied somewhere counts as a number if it is one more often: before a
/// bracket that no product needs, this many times as often.
constexpr int habit_ratio = 4;

bool is_usual_for_functions(const Symbol& name) {
  return name.is_word || is_one_of(stem_of(name), {"f", "g", "h", "F", "G", "H", "T", "Gamma",
                                                   "Phi", "Psi", "phi", "psi", "zeta", "DeltaPhi"});
}

bool is_vector(const Symbol& name) { return name.text.find("bold") != std::string::npos; }

/// Whether `rest` starts with brackets that a factor would not have, as the second of B(U)(x).
bool needs_no_brackets(SymbolSpan rest) {
  if (rest.empty() || !rest[0].opens("(") || rest[0].space >= Symbol::wide) {
    return false;
  }
  const std::size_t end = after_brackets(rest, 0);
  return end <= rest.size() && after_scripts(rest, end) == end &&
         (end == rest.size() || !rest[end].is("!")) &&
         std::ranges::all_of(inside(rest.first(end)),
                             [](const Symbol& inner) { return inner.kind == Symbol::Kind::name; });
}

std::string holes(std::size_t count) { return joined(std::vector<std::string>(count, "#"), ", "); }

}  // namespace

bool is_asymptotic(SymbolSpan symbols, std::size_t at) {
  if (symbols[at].kind != Symbol::Kind::name) {
    return false;
  }
  std::string stem = stem_of(symbols[at]);
  if (is_one_of(stem, {"poly", "polylog", "polyloglog", "negl", "Poly"})) {
    return true;
  }
  for (const std::string_view style : {"tilde", "hat", "cal", "scr", "bold", "tilde"}) {
    stem.resize(stem.size() - (stem.ends_with(style) ? style.size() : 0));
  }
  const std::size_t next = after_scripts(symbols, at + 1);
  return is_one_of(stem, {"O", "o", "Oh", "Omega", "omega", "Theta", "varTheta", "varOmega"}) &&
         next < symbols.size() && opens_arguments(symbols[next]);
}

Node TermParser::name_with_parts() {
  const std::size_t at = next_;
  const Symbol& name = peek();
  if (is_asymptotic(symbols_, at) && !options_.numbers.contains(name.text)) {
    fail(name, "it has asymptotic notation (" + stem_of(name) + ")");
  }
  if (options_.functions.contains(name.text)) {
    return named();
  }
  if (std::optional<Node> quantity = random_quantity()) {
    return *std::move(quantity);
  }
  take();
  Scripts scripts = take_scripts();
  const SymbolSpan arguments = is_call(at, scripts) ? take_brackets() : SymbolSpan();
  if (arguments.empty() && (is_vector(name) || name.text.find("bb") == 1)) {
    fail(name, is_vector(name) ? "it has a vector or a matrix" : "it has a set (\\mathbb)");
  }
  if (arguments.empty() && name.is_word && may_be_argument(peek()) && !opens_arguments(peek()) &&
      setting_.paper.of(key_of(symbols_, at)).as_number == 0) {
    fail(name, "'" + name.text + "' may be a factor, or a function of what follows");
  }
  if (!arguments.empty() && needs_no_brackets(symbols_.subspan(next_))) {
    fail(name, "the value of " + name.text + " may be a factor, or a function of what follows");
  }
  if (name.is_joined) {
    guesses_.add("'" + name.text + "' is read as one name");
  }
  std::optional<SymbolSpan> exponent;
  if (scripts.upper && arguments.empty() && !is_upper_index(at, scripts)) {
    std::swap(exponent, scripts.upper);
  } else if (scripts.upper && !is_bracketed(*scripts.upper)) {
    guesses_.add("the superscript of " + name.text + " is read as an index");
  }
  std::optional<Node> node = !scripts.lower && !scripts.upper && arguments.empty()
                                 ? plain_name(at)
                                 : indexed(at, scripts, arguments);
  if (!node) {
    node = exponent ? opaque(scripts.lower.value_or(SymbolSpan()), name.text + "_{", "}")
                    : opaque(since(at + 1), name.text);
  }
  return exponent ? make(Kind::power, name, "", nodes_of(*std::move(node), part(*exponent)))
                  : *std::move(node);
}

Node TermParser::plain_name(std::size_t name) {
  const Symbol& symbol = symbols_[name];
  const bool is_in_root =
      symbol.text == "pi" && std::ranges::any_of(symbols_.first(name), [&](const Symbol& sign) {
        return sign.is("sqrt") &&
               after_brackets(symbols_, static_cast<std::size_t>(&sign - symbols_.data()) + 1) >
                   name;
      });
  const bool is_after_number = name > 0 && symbols_[name - 1].kind == Symbol::Kind::number;
  const Habits::Use indexed_pi = setting_.paper.of("pi_");
  if (symbol.text == "pi" && !is_after_number && !is_in_root &&
      setting_.paper.of("pi").applied + indexed_pi.as_number + indexed_pi.applied > 0) {
    guesses_.add("\\pi is read as a variable, since the paper applies or indexes it");
    return make(Kind::name, symbol, "pi_");
  }
  const bool may_be_chosen =
      (symbol.text == "pi" && !is_in_root) ||
      (symbol.text == "e" && setting_.depth == 0 && setting_.own.has_only_sums());
  if (may_be_chosen && setting_.paper.of(symbol.text).is_chosen) {
    guesses_.add(symbol.text + " is read as a variable, since the paper chooses one");
    return make(Kind::name, symbol, symbol.text + "_");
  }
  return make(Kind::name, symbol, symbol.text);
}

std::optional<Node> TermParser::random_quantity() {
  const std::size_t at = next_;
  const std::string& name = peek().text;
  const std::size_t after = after_scripts(symbols_, at + 1);
  const Symbol& open = peek(after - at);
  const SymbolSpan content =
      opens_arguments(open) && after_brackets(symbols_, after) <= symbols_.size()
          ? inside(symbols_.subspan(after, after_brackets(symbols_, after) - after))
          : SymbolSpan();
  const bool is_event = has_sign(content) || std::ranges::any_of(content, [](const Symbol& symbol) {
                          return symbol.kind == Symbol::Kind::text;
                        });
  std::string head;
  if (is_one_of(name, {"Pr", "Pbb", "Prob", "prob", "Prbold"}) ||
      (is_one_of(name, {"P", "Pbold"}) && is_event)) {
    head = "Pr";
  } else if (name == "Ebb" || (is_one_of(name, {"E", "Ebold", "Ex", "Exp"}) && open.opens("["))) {
    head = "E";
  } else if (name == "indicator" ||
             (is_one_of(name, {"I", "Ibb", "Ibold"}) &&
              find_outside(content, &Symbol::is_relation) < content.size())) {
    head = "1";
  } else {
    return std::nullopt;
  }
  take();
  const Scripts scripts = take_scripts();
  if (head == "1" && !opens_arguments(open) && scripts.lower && !scripts.upper) {
    return opaque(*scripts.lower, "1[", "]");
  }
  if (!opens_arguments(open)) {
    if (head != "E") {
      fail(symbols_[at], "it has a probability or an indicator without its event");
    }
    body_of(symbols_[at], {});
    return opaque(since(at), "(", ")");
  }
  Node quantity = opaque(since(at + 1), head);
  const Node event = opaque(inside(take_brackets()), "[", "]");
  quantity.text += event.text;
  quantity.children.insert(quantity.children.end(), event.children.begin(), event.children.end());
  return quantity;
}

bool TermParser::is_upper_index(std::size_t name, const Scripts& scripts) const {
  const Symbol& base = symbols_[name];
  const SymbolSpan upper = scripts.upper.value_or(SymbolSpan());
  if (base.text == "e" && !scripts.lower) {
    if (mentions(upper, "i") && (mentions(upper, "pi") || mentions(upper, "theta")) &&
        !mentions(upper, "e") && std::ranges::find(setting_.bound, "i") == setting_.bound.end() &&
        std::ranges::none_of(upper, [](const Symbol& symbol) { return symbol.is("_"); })) {
      fail(base, "it may have the imaginary unit");
    }
    return false;
  }
  const bool is_one_name = upper.size() == 1 && upper[0].kind == Symbol::Kind::name;
  if (is_one_name && upper[0].text == "T" && peek().starts_operand() &&
      peek().space < Symbol::wide) {
    fail(base, "it has a transposed vector or matrix");
  }
  if (options_.numbers.contains(base.text)) {
    return false;
  }
  const bool has_name = std::ranges::any_of(
      upper, [](const Symbol& symbol) { return symbol.kind == Symbol::Kind::name; });
  const Habits::Use use = setting_.paper.of(key_of(symbols_, name));
  const bool has_variable_index =
      scripts.lower &&
      !(scripts.lower->size() == 1 && (*scripts.lower)[0].kind == Symbol::Kind::number);
  const bool is_marker =
      is_one_name && (upper[0].text == "pi" || upper[0].from_text ||
                      (is_capital(upper[0].text[0]) && is_capital(base.text[0])));
  return (is_bracketed(upper) && upper[0].opens("(") &&
          (upper.size() == 3 || has_variable_index || use.has_upper_index)) ||
         items_of(upper).size() > 1 || is_marker || (has_name && has_variable_index) ||
         (use.has_upper_index && is_one_of(printed(upper), {"0", "1"})) ||
         (use.has_upper_index && has_name &&
          (scripts.lower || mentions(upper, "t") || is_capital(base.text[0])));
}

bool TermParser::is_call(std::size_t name, const Scripts& scripts) {
  const Symbol& symbol = symbols_[name];
  if (!opens_arguments(peek()) || peek().space >= Symbol::wide ||
      options_.numbers.contains(symbol.text) || (symbol.text == "e" && scripts.upper) ||
      std::ranges::find(setting_.bound, symbol.text) != setting_.bound.end()) {
    return false;
  }
  const SymbolSpan content = inside(
      symbols_.subspan(next_, std::min(after_brackets(symbols_, next_), symbols_.size()) - next_));
  const std::string key = key_of(symbols_, name);
  const Habits::Use use = setting_.paper.of(key);
  const Habits::Use own = setting_.own.of(key);
  const bool is_foreign = find_outside(content, [](const Symbol& inner) {
                            return inner.is(",") || is_sign(inner) ||
                                   inner.kind == Symbol::Kind::problem ||
                                   inner.kind == Symbol::Kind::text;
                          }) < content.size();
  if (peek().opens("[") && find_outside(content, &Symbol::is_relation) < content.size() &&
      use.as_number > 0) {
    return false;
  }
  // No product needs brackets round one name.
  if (is_foreign || content.size() <= 1 ||
      (content[0].kind == Symbol::Kind::name && after_scripts(content, 1) == content.size())) {
    return true;
  }
  for (std::size_t i = 0; i < content.size() && own.applied == 0; ++i) {
    const std::size_t after = after_scripts(content, i + 1);
    if (content[i].kind == Symbol::Kind::name && key_of(content, i) == key &&
        (after == content.size() || !opens_arguments(content[after]))) {
      return false;
    }
  }
  const bool starts_with_one = content[0].text == "1" && (content[1].is("+") || content[1].is("-"));
  if (scripts.upper && is_upper_index(name, scripts) && !starts_with_one) {
    return true;
  }

  const int ratio = content_at(symbols_.subspan(next_)) == Content::sum ? 1 : habit_ratio;
  bool is_product = use.as_number > ratio * use.applied || own.as_number > 0 ||
                    (scripts.upper && use.applied == 0) || symbol.text == "pi";
  if (is_usual_for_functions(symbol) || own.applied > 0 ||
      (symbol.text == "pi" && use.applied > 0)) {
    is_product = own.as_number > 0 && (starts_with_one || (use.applied == 0 && !symbol.is_word));
  }
  if (is_product || use.applied == 0 || use.as_number > 0) {
    guesses_.add(symbol.text + "(...) is read as " +
                 (is_product ? "a product" : "a function's value"));
  }
  return !is_product;
}

std::optional<std::vector<Node>> TermParser::terms_in(SymbolSpan list, bool is_index) {
  std::vector<SymbolSpan> items = items_of(list);
  // x_{ij} has two indices.
  if (is_index && std::ranges::all_of(list, [](const Symbol& symbol) {
        return symbol.kind == Symbol::Kind::name;
      })) {
    items.clear();
    for (const Symbol& symbol : list) {
      items.emplace_back(&symbol, 1);
    }
  }
  std::vector<Node> terms;
  for (const SymbolSpan item : items) {
    std::optional<Node> term = attempt(item);
    if (!term) {
      return std::nullopt;
    }
    terms.push_back(*std::move(term));
  }
  return terms;
}

std::optional<Node> TermParser::indexed(std::size_t name, const Scripts& scripts,
                                        SymbolSpan arguments) {
  const Symbol& symbol = symbols_[name];
  Node quantity = make(Kind::call, symbol, symbol.text);
  const auto append = [&](SymbolSpan list, const std::string& open, const std::string& close) {
    const std::optional<std::vector<Node>> terms = terms_in(list, open[0] == '_');
    if (terms) {
      quantity.text += open + holes(terms->size()) + close;
      quantity.children.insert(quantity.children.end(), terms->begin(), terms->end());
    }
    return terms.has_value();
  };
  // The brackets of x_{(1)} and x_{[1]} are a part of the name.
  const auto append_script = [&](const std::string& mark, SymbolSpan script) {
    if (!is_bracketed(script) || !opens_arguments(script[0])) {
      return append(script, mark + "{", "}");
    }
    return script[0].opens("(") ? append(inside(script), mark + "{(", ")}")
                                : script[0].opens("[") && append(inside(script), mark + "{[", "]}");
  };
  const SymbolSpan lower = scripts.lower.value_or(SymbolSpan());
  if (lower.size() == 1 && lower[0].kind == Symbol::Kind::number &&
      lower[0].text.find('.') == std::string::npos &&
      !setting_.paper.of(symbol.text + "_").is_defined_family) {
    quantity.text.insert(std::min(quantity.text.find('\''), quantity.text.size()),
                         "_" + lower[0].text);
  } else if (scripts.lower && !append_script("_", lower)) {
    return std::nullopt;
  }
  if (scripts.upper && !append_script("^", *scripts.upper)) {
    return std::nullopt;
  }
  if (!arguments.empty() && !(arguments[0].opens("[") ? append(inside(arguments), "[", "]")
                                                      : append(inside(arguments), "(", ")"))) {
    return std::nullopt;
  }
  quantity.kind = quantity.children.empty() ? Kind::name : Kind::call;
  return quantity;
}

}  // namespace proviso::latex
