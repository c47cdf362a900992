#include "latex/links.hpp"

#include <algorithm>
#include <utility>

#include "latex/formula_parser.hpp"
#include "latex/sets.hpp"
#include "latex/spans.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

using syntax::Kind;
using syntax::Node;

/// The longest list on a side, as in a, b, c > 0.
constexpr std::size_t most_items = 12;

SymbolSpan from_to(SymbolSpan first, SymbolSpan last) {
  return {first.data(), last.data() + last.size()};
}

bool is_only_dots(SymbolSpan symbols) { return symbols.size() == 1 && symbols[0].is("..."); }

/// The sides of a statement. A bracket that is never closed must not swallow the later rows.
std::vector<SymbolSpan> sides_of(SymbolSpan statement) {
  int balance = 0;
  for (const Symbol& symbol : statement) {
    balance += symbol.nesting();
  }
  std::vector<SymbolSpan> sides;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < statement.size(); ++i) {
    const bool is_aligned =
        statement[i].after_tab || (i + 1 < statement.size() && statement[i + 1].after_tab);
    depth = balance != 0 && is_aligned && is_sign(statement[i])
                ? 0
                : std::max(depth + statement[i].nesting(), 0);
    if (depth == 0 && is_sign(statement[i])) {
      sides.push_back(statement.subspan(start, i - start));
      start = i + 1;
    }
  }
  sides.push_back(statement.subspan(start));
  return sides;
}

/// As in 0 < a, b < 1.
bool share_bounds(SymbolSpan first, SymbolSpan second) {
  const std::vector<SymbolSpan> left = sides_of(first);
  const std::vector<SymbolSpan> right = sides_of(second);
  if (left.size() != 2 || right.size() < 2 || left[0].empty() || is_lone_name(left[0]) ||
      !is_lone_name(items_of(left[1]).back()) || !is_lone_name(right[0]) ||
      second[0].space >= Symbol::wide) {
    return false;
  }
  const std::string& sign = first[left[0].size()].text;
  return (sign[0] == '<' || sign[0] == '>') && sign[0] == second[right[0].size()].text[0] &&
         left[0].size() <= 2;
}

void add_statements(SymbolSpan symbols, std::vector<SymbolSpan>& statements) {
  const std::vector<SymbolSpan> items = items_of(symbols);
  std::size_t last_with_sign = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    last_with_sign = has_sign(items[i]) ? i : last_with_sign;
  }
  SymbolSpan current = items[0];
  bool is_complete = has_sign(current);
  bool has_grown = false;
  for (std::size_t i = 1; i < items.size(); ++i) {
    const SymbolSpan item = items[i];
    const bool item_has_sign = has_sign(item);
    // A comma between digits may be a part of a number.
    const bool joins = !is_complete || item.data()[-1].between_digits ||
                       (item_has_sign ? share_bounds(current, item)
                                      : has_grown || i > last_with_sign || !is_lone_name(item) ||
                                            share_bounds(current, items[last_with_sign]));
    if (!joins) {
      statements.push_back(current);
    }
    has_grown = joins && is_complete && !item_has_sign;
    is_complete = (joins && is_complete) || item_has_sign;
    current = joins ? from_to(current, item) : item;
  }
  statements.push_back(current);
}

/// The parts between "and"s. Beside a mere term, \land is an operation, as in a \land 0 = 0.
std::vector<SymbolSpan> conjuncts_of(SymbolSpan symbols) {
  std::vector<SymbolSpan> conjuncts;
  for (const SymbolSpan part : split_outside(symbols, [](const Symbol& symbol) {
         return symbol.is("and") && symbol.spelling.empty();
       })) {
    const std::vector<SymbolSpan> operands =
        split_outside(part, [](const Symbol& symbol) { return symbol.is("and"); });
    if (std::ranges::all_of(operands,
                            [](SymbolSpan one) { return one.empty() || has_sign(one); })) {
      conjuncts.insert(conjuncts.end(), operands.begin(), operands.end());
    } else {
      conjuncts.push_back(part);
    }
  }
  return conjuncts;
}

/// One item of a side, as it was read.
struct Operand {
  SymbolSpan symbols;
  std::optional<Node> term{};
  std::optional<Note> problem{};
  Guesses guesses{};
  /// Whether it is a number with dots after it.
  bool is_cut_short = false;
};

class ChainReader {
 public:
  ChainReader(SymbolSpan statement, const Setting& setting)
      : statement_(statement), setting_(setting) {}

  Chain run() {
    const std::vector<SymbolSpan> sides = sides_of(statement_);
    std::vector<Operand> left = operands_in(sides[0]);
    for (std::size_t i = 1; i < sides.size(); ++i) {
      const Symbol& sign = sides[i].data()[-1];
      // a <= ... <= b says a <= b.
      if (is_only_dots(sides[i]) && i + 1 < sides.size() &&
          sides[i + 1].data()[-1].text == sign.text) {
        continue;
      }
      if (sign.is("in") ||
          (sign.is("=") && sides.size() == 2 && is_enumeration(sides[0], sides[1]))) {
        for (const Operand& member : left) {
          add_membership(member, sign, sides[i]);
        }
        left = operands_in(sides[i]);
        continue;
      }
      std::vector<Operand> right = operands_in(sides[i]);

      for (const Operand& a : left) {
        for (const Operand& b : right) {
          add_comparison(a, sign, b);
        }
      }
      // In x = 1.58... < 1.6, it is x that is less.
      if (!(right[0].is_cut_short && sign.is("="))) {
        left = std::move(right);
      }
    }
    return std::move(chain_);
  }

 private:
  static bool is_enumeration(SymbolSpan name, SymbolSpan list) {
    const std::vector<SymbolSpan> items = items_of(list);
    if (list.size() < 3 || !std::ranges::all_of(items_of(name), is_lone_name)) {
      return false;
    }
    const bool may_be_decimal = list[1].between_digits &&
                                (list[2].text.size() > 1 || list[0].text == "0") &&
                                items.size() == 2 && printed(list) != "0, 1";
    return (items.size() > 1 || list[1].is("...")) && !may_be_decimal &&
           list[0].text.find('.') == std::string::npos;
  }

  std::vector<Operand> operands_in(SymbolSpan side) {
    side = side.first(side.size() - (!side.empty() && side.back().is(".") ? 1 : 0));
    std::vector<SymbolSpan> items = items_of(side);
    std::erase_if(items, is_only_dots);
    const auto is_item = [](SymbolSpan item) {
      return !item.empty() && (item[0].kind == Symbol::Kind::name || item[0].text == "|");
    };
    if (items.size() < 2 || items.size() > most_items || !std::ranges::all_of(items, is_item)) {
      items = {side};
    }
    std::vector<Operand> operands;
    for (const SymbolSpan item : items) {
      Operand& operand = operands.emplace_back(Operand{item});
      operand.is_cut_short = item.size() > 1 && item.size() <= 3 && item.back().is("...") &&
                             item[item.size() - 2].text.find('.') != std::string::npos;
      try {
        if (item.empty()) {
          throw InputError("one of its sides is missing", setting_.position(statement_[0]));
        }
        operand.term = term_of(item.first(item.size() - (operand.is_cut_short ? 1 : 0)), setting_,
                               operand.guesses);
      } catch (const TooLarge&) {
        throw;
      } catch (const InputError& error) {
        operand.problem = {error.what(), error.position()};
      }
      for (const Node& presumed : operand.term ? operand.guesses.presumed : std::vector<Node>()) {
        chain_.given.push_back({.position = presumed.position,
                                .text = "the limits of the integral are in order",
                                .formula = presumed});
      }
    }
    return operands;
  }

  Link& add_link(Link::Form form, SymbolSpan left, const Symbol& sign, SymbolSpan right) {
    Symbols symbols(left.begin(), left.end());
    symbols.push_back(sign);
    symbols.insert(symbols.end(), right.begin(), right.end());
    Link& link = chain_.links.emplace_back(link_for(form, symbols, setting_));
    link.position = setting_.position(sign);
    if (sign.note) {
      link.remarks.push_back(printed(*sign.note));
      link.reasons = formulas_among(*sign.note, setting_);
    }
    return link;
  }

  static const Node& term_in(const Operand& operand, Guesses& guesses) {
    if (!operand.term) {
      const Note problem = operand.problem.value_or(Note{});
      throw InputError(problem.text, problem.position);
    }
    guesses.add(operand.guesses);
    return *operand.term;
  }

  void add_membership(const Operand& member, const Symbol& sign, SymbolSpan set) {
    Link& link = add_link(Link::Form::membership, member.symbols, sign, set);
    fill(link, [&](Guesses& guesses) {
      if (set.empty() ||
          (sign.is("in") && !is_bracketed(set) && after_scripts(set, 1) < set.size())) {
        throw InputError("it has a set that is not read", link.position);
      }
      const syntax::Range range = set_of(set, setting_, guesses);
      const Node& term = term_in(member, guesses);
      if (has_only_integers(range)) {
        link.integers.push_back(term);
      }
      return bounds_of(term, range);
    });
  }

  void add_comparison(const Operand& left, const Symbol& sign, const Operand& right) {
    const bool defines = sign.is(":=") || sign.is("=:");
    const bool is_other = sign.kind == Symbol::Kind::problem;
    Link& link = add_link(defines    ? Link::Form::definition
                          : is_other ? Link::Form::other
                                     : Link::Form::comparison,
                          left.symbols, sign, right.symbols);
    fill(link, [&](Guesses& guesses) {
      if (is_other || !(defines || sign.is_relation() || sign.is("~"))) {
        throw InputError(is_other ? sign.text : "it has an arrow among other things",
                         link.position);
      }
      refuse_congruence();
      const Node& a = term_in(left, guesses);
      const Node& b = term_in(right, guesses);
      const bool is_rounded = sign.is("~") || left.is_cut_short || right.is_cut_short;
      if ((sign.is("=") || sign.is("~")) &&
          (round_to(link, a, b, is_rounded) || round_to(link, b, a, is_rounded))) {
        return link.formula;
      }
      if (is_rounded) {
        throw InputError("it has an approximate relation or value that is not a rounded number",
                         link.position);
      }
      return std::optional(sign.is("=:") ? comparison_of(b, Relation::equal, a)
                                         : comparison_of(a, relation_of(sign), b));
    });
  }

  /// A (mod p) at the end is about all links.
  void refuse_congruence() const {
    const std::size_t at = find_outside(statement_, [](const Symbol& symbol) {
      return symbol.spelling == "\\pmod" || symbol.spelling == "\\mod";
    });
    if (at < statement_.size()) {
      throw InputError(statement_[at].text, setting_.position(statement_[at]));
    }
  }

  SymbolSpan statement_;
  const Setting& setting_;
  Chain chain_;
};

}  // namespace

std::vector<SymbolSpan> statements_in(SymbolSpan symbols) {
  std::vector<SymbolSpan> statements;
  for (SymbolSpan rest : conjuncts_of(symbols)) {
    // A wide space between two operands parts two formulas, if there are two.
    while (!rest.empty()) {
      bool after_sign = false;
      const std::size_t gap = find_outside(rest, [&](const Symbol& symbol) {
        const bool parts = after_sign && symbol.space >= Symbol::wide && symbol.starts_operand() &&
                           ((&symbol)[-1].ends_operand() || (&symbol)[-1].is("."));
        after_sign = after_sign || is_sign(symbol);
        return parts;
      });
      const std::size_t length = has_sign(rest.subspan(gap)) ? gap : rest.size();
      add_statements(rest.first(length - (rest[length - 1].is(".") ? 1 : 0)), statements);
      rest = rest.subspan(length);
    }
  }
  std::erase_if(statements, [](SymbolSpan statement) { return statement.empty(); });
  return statements;
}

Chain chain_of(SymbolSpan statement, const Setting& setting) {
  return ChainReader(statement, setting).run();
}

Link link_for(Link::Form form, SymbolSpan symbols, const Setting& setting) {
  Link link{form, setting.position(symbols[0]), printed(symbols)};
  for (const Symbol& symbol : symbols) {
    if (symbol.kind == Symbol::Kind::name &&
        std::ranges::find(link.names, symbol.text) == link.names.end()) {
      link.names.push_back(symbol.text);
    }
  }
  return link;
}

void fill(Link& link, const std::function<std::optional<Node>(Guesses&)>& read) {
  try {
    Guesses guesses;
    link.formula = read(guesses);
    link.guesses = std::move(guesses.clauses);
    link.assumes_natural_log = guesses.assumes_natural_log;
  } catch (const TooLarge&) {
    throw;
  } catch (const InputError& error) {
    link.problem = {error.what(), error.position()};
  }
}

Node conjunction_of(const std::vector<Link>& links, const Position& position, Guesses& guesses) {
  std::vector<Node> parts;
  for (const Link& link : links) {
    if (link.problem || link.form == Link::Form::large) {
      const Note problem = link.problem.value_or(Note{"it does not say how large", link.position});
      throw InputError(problem.text, problem.position);
    }
    guesses.add({link.guesses, link.assumes_natural_log});
    for (const Node& integer : link.integers) {
      parts.push_back(comparison_of(integer, Relation::equal,
                                    node_at(integer.position, Kind::call, "floor", {integer})));
    }
    if (link.formula) {
      parts.push_back(*link.formula);
    }
  }
  if (parts.empty()) {
    throw InputError("a part of its logic has no relation", position);
  }
  return joined_by("and", std::move(parts));
}

}  // namespace proviso::latex
