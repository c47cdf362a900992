#include "latex/sets.hpp"

#include <algorithm>
#include <utility>

#include "latex/formula_parser.hpp"
#include "latex/spans.hpp"

namespace proviso::latex {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::Range;

class SetReader {
 public:
  SetReader(SymbolSpan symbols, const Setting& setting, Guesses& guesses)
      : symbols_(symbols), setting_(setting), guesses_(guesses) {
    ++setting_.depth;
    range_.position = setting.position(symbols[0]);
  }

  Range set() {
    const Symbol& first = symbols_[0];
    const SymbolSpan content = inside(symbols_);
    const std::vector<SymbolSpan> items = items_of(content);
    const bool has_dots = find_outside(content, is_dots) < content.size();
    if (!is_bracketed(symbols_)) {
      return after_scripts(symbols_, 1) == symbols_.size() ? numbers() : enumeration(symbols_);
    }
    if (first.opens("\\{") || (first.opens("[") && has_dots)) {
      return enumeration(content);
    }
    if (first.opens("[") && items.size() == 1) {
      guesses_.add("[" + printed(content) + "] is read as the integers from 1 on");
      return steps(number(1), end(content));
    }
    if (items.size() != 2 || !(first.opens("(") || first.opens("["))) {
      refuse();
    }
    range_.lower = end(items[0]);
    range_.upper = end(items[1]);
    range_.lower_open = first.opens("(");
    range_.upper_open = symbols_.back().text == "(";
    return range_;
  }

  /// `sides` has a name and one or two bounds.
  Range between(const std::vector<SymbolSpan>& sides, std::size_t name) {
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (i == name) {
        continue;
      }
      const Symbol& sign = i < name ? sides[name].data()[-1] : sides[name].data()[1];
      if (!sign.is_relation() || sign.is("=") || sign.is("!=")) {
        refuse();
      }
      const bool is_lower = sign.text.starts_with('<') == (i < name);
      std::optional<Node>& bound = is_lower ? range_.lower : range_.upper;
      if (bound) {
        refuse();
      }
      bound = end(sides[i]);
      (is_lower ? range_.lower_open : range_.upper_open) = sign.text.size() == 1;
    }
    return range_;
  }

  /// Nothing for an infinite one.
  std::optional<Node> end(SymbolSpan side) {
    if (side.empty()) {
      refuse();
    }
    const bool is_infinite =
        side.back().is("inf") && (side.size() == 1 || (side.size() == 2 && side[0].is_operator()));
    return is_infinite ? std::nullopt : std::optional(term_of(side, setting_, guesses_));
  }

  Range steps(std::optional<Node> first, std::optional<Node> last) {
    range_.form = Range::Form::steps;
    range_.lower = std::move(first);
    range_.upper = std::move(last);
    return range_;
  }

 private:
  static bool is_dots(const Symbol& symbol) { return symbol.is("..."); }

  [[noreturn]] void refuse() const {
    throw InputError("it has a set that is not read", range_.position);
  }

  [[nodiscard]] Node number(long value) const {
    return node_at(range_.position, Kind::number, std::to_string(value));
  }

  Range numbers() {
    const std::string text = printed(symbols_);
    const std::string stem = stem_of(symbols_[0]);
    const std::string mark = text.substr(std::min(stem.size(), text.size()));
    const bool is_positive = is_one_of(mark, {"_plus", "_{> 0}", "^{> 0}", "_star"}) &&
                             (mark != "_star" || stem[0] == 'N');
    const bool from_zero =
        is_one_of(mark, {"_{>= 0}", "^{>= 0}"}) || (mark == "_0" && stem[0] == 'N');
    const bool from_one = mark == "_{>= 1}";
    if (!is_one_of(stem, {"Nbb", "Zbb", "Rbb", "Nbold", "Zbold", "Rbold"}) ||
        !(mark.empty() || is_positive || from_zero || from_one)) {
      refuse();
    }
    if (mark == "_plus" || (mark.empty() && stem[0] == 'N')) {
      guesses_.add(stem.substr(0, 1) + (mark.empty() ? "" : "+") + " is read as not having 0");
    }
    if (stem[0] != 'R') {
      return steps(
          mark.empty() && stem[0] == 'Z' ? std::nullopt : std::optional(number(from_zero ? 0 : 1)),
          std::nullopt);
    }
    range_.lower = mark.empty() ? std::nullopt : std::optional(number(from_one ? 1 : 0));
    range_.lower_open = is_positive;
    return range_;
  }

  std::vector<Node> listed(SymbolSpan list) {
    std::vector<Node> values;
    for (const SymbolSpan item : items_of(list)) {
      if (!item.empty()) {
        values.push_back(term_of(item, setting_, guesses_));
      }
    }
    return values;
  }

  static bool are_consecutive(const std::vector<Node>& values) {
    return std::ranges::adjacent_find(values, [](const Node& a, const Node& b) {
             const std::string next = to_text(b);
             return to_text(plus(a, 1)) != next && to_text(a) != next + " - 1";
           }) == values.end();
  }

  Range enumeration(SymbolSpan list) {
    const std::vector<SymbolSpan> halves = split_outside(list, is_dots);
    const std::vector<Node> first = listed(halves[0]);
    const std::vector<Node> last = halves.size() == 2 ? listed(halves[1]) : first;
    if (first.empty() || halves.size() > 2) {
      refuse();
    }
    const bool starts_whole = whole_number(first[0]).has_value();
    if (halves.size() == 1 && !(starts_whole && are_consecutive(first))) {
      // Names in braces are more often vertices than numbers.
      if (std::ranges::any_of(
              first, [](const Node& value) { return !syntax::free_names(value).empty(); })) {
        refuse();
      }
      range_.form = Range::Form::list;
      range_.values = first;
      return range_;
    }
    const std::optional<long> top = last.empty() ? std::nullopt : whole_number(last.back());
    const bool descends = top && (starts_whole ? top < whole_number(first[0]) : *top <= 1);
    const bool is_family = first[0].text.find('_') != std::string::npos ||
                           (first[0].kind == Kind::number && !starts_whole);
    if (!are_consecutive(first) || !are_consecutive(last) || descends || is_family) {
      refuse();
    }
    return steps(first[0], last.empty() ? std::nullopt : std::optional(last.back()));
  }

  SymbolSpan symbols_;
  Setting setting_;
  Guesses& guesses_;
  Range range_;
};

/// The integer next to an open end, on the side of `direction`.
Node integer_beyond(const Node& end, long direction) {
  const std::string text = to_text(end);
  const bool looks_whole = text.find_first_of("/.(") == std::string::npos;
  return plus(looks_whole
                  ? end
                  : node_at(end.position, Kind::call, direction > 0 ? "floor" : "ceil", {end}),
              direction);
}

Range integers_in(Range range) {
  if (range.form == Range::Form::interval) {
    range.form = Range::Form::steps;
    if (std::exchange(range.lower_open, false) && range.lower) {
      range.lower = integer_beyond(*range.lower, 1);
    }
    if (std::exchange(range.upper_open, false) && range.upper) {
      range.upper = integer_beyond(*range.upper, -1);
    }
  }
  return range;
}

std::optional<Range> range_below(const std::vector<SymbolSpan>& sides, std::size_t name,
                                 SymbolSpan lower, std::optional<SymbolSpan> upper,
                                 const Setting& setting, Guesses& guesses) {
  SetReader reader(lower, setting, guesses);
  const Symbol& sign = lower[sides[0].size()];
  if (sides.size() == 2 && upper) {
    return sign.is("=") || sign.is(">=")
               ? std::optional(reader.steps(reader.end(sides[1]), reader.end(*upper)))
               : std::nullopt;
  }
  if (sides.size() == 2 &&
      (sign.is("in") || (sign.is("=") && sides[1].size() > 1 &&
                         (items_of(sides[1]).size() > 1 || sides[1][1].is("..."))))) {
    return set_of(sides[1], setting, guesses);
  }
  return upper ? std::nullopt : std::optional(reader.between(sides, name));
}

}  // namespace

Range set_of(SymbolSpan symbols, const Setting& setting, Guesses& guesses) {
  return SetReader(symbols, setting, guesses).set();
}

bool has_only_integers(const Range& set) {
  return set.form == Range::Form::steps ||
         (set.form == Range::Form::list && std::ranges::all_of(set.values, [](const Node& value) {
            return whole_number(value).has_value();
          }));
}

std::optional<Node> bounds_of(const Node& member, const Range& set) {
  if (set.form == Range::Form::list) {
    std::vector<Node> choices;
    choices.reserve(set.values.size());
    for (const Node& value : set.values) {
      choices.push_back(comparison_of(member, Relation::equal, value));
    }
    return joined_by("or", std::move(choices));
  }
  Node chain = node_at(member.position, Kind::chain, "");
  if (set.lower) {
    chain.children.push_back(*set.lower);
    chain.relations.push_back(set.lower_open ? Relation::less : Relation::less_equal);
  }
  chain.children.push_back(member);
  if (set.upper) {
    chain.children.push_back(*set.upper);
    chain.relations.push_back(set.upper_open ? Relation::less : Relation::less_equal);
  }
  return chain.relations.empty() ? std::nullopt : std::optional(chain);
}

std::optional<syntax::BinderRange> binding_of(SymbolSpan lower, std::optional<SymbolSpan> upper,
                                              bool of_integers, const Setting& setting,
                                              Guesses& guesses) {
  const std::vector<SymbolSpan> sides = split_outside(lower, is_sign);
  const std::size_t name = sides.size() == 3 ? 1 : 0;
  if (sides.size() < 2 || sides.size() > 3 || sides[name].size() != 1 || sides.back().empty() ||
      sides[name][0].kind != Symbol::Kind::name || is_one_of(sides[name][0].text, {"e", "pi"})) {
    return std::nullopt;
  }
  const std::string& variable = sides[name][0].text;
  // In \sum_{j > i} inside a sum over i, and in \sum_{i \le n}, an end goes without saying.
  const bool is_one_sided =
      sides.size() == 2 && !upper && lower[1].is_relation() && !lower[1].is("=");
  const auto is_bound = [&](const std::string& outer) { return mentions(lower, outer); };
  if (is_one_sided && (lower[1].text[0] != '>' || std::ranges::any_of(setting.bound, is_bound))) {
    return std::nullopt;
  }
  try {
    Guesses own;
    std::optional<Range> range = range_below(sides, name, lower, upper, setting, own);
    if (!range || (range->form == Range::Form::list && !has_only_integers(*range))) {
      return std::nullopt;
    }
    if (range->form == Range::Form::interval && !of_integers && !lower[1].is("in")) {
      of_integers = is_one_of(variable, {"i", "j", "k", "l", "ell", "m", "n"});
      own.add(variable + " is read as " + (of_integers ? "an integer" : "a real number"));
    }
    guesses.add(own);
    return syntax::BinderRange{variable,
                               of_integers ? integers_in(*std::move(range)) : *std::move(range)};
  } catch (const TooLarge&) {
    throw;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace proviso::latex
