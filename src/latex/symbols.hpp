#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "latex/displays.hpp"

namespace proviso::latex {

/// A piece of a display as it is printed. Braces that only group are gone; an argument stands
/// between an `open` and a `close` with the text "{", however it was written.
struct Symbol {
  enum class Kind : std::uint8_t {
    end,
    number,
    name,  ///< With its subscripts, accents and primes: "Phat_sigma", "gamma'".
    function,
    /// + - * / ^ _ , . : | frac sqrt and or not in inf forall, or a relation. In a step, also the
    /// marks of commands.cpp, and & and \\ between an `open` and a `close` with the text "cases".
    mark,
    open,
    close,
    text,
    problem,     ///< Something that is not read; the text is the reason.
    line_break,  ///< A new line that shares its tag with the last.
    row_break,
    tag,
    label,
    no_number,
  };
  /// Values of `space`.
  static constexpr int thin = 1;
  static constexpr int medium = 2;
  static constexpr int wide = 4;

  Kind kind = Kind::end;
  std::string text{};
  Place place{};
  /// The printed space before it.
  int space = 0;
  /// Whether an & stands just before it, and how many stand before it in its row.
  bool after_tab = false;
  int column = 0;
  /// For a name: whether it was set as text, so that it may be a remark.
  bool from_text = false;
  /// For a name: whether it is a word in Latin letters, such as OPT.
  bool is_word = false;
  /// For a comma: whether digits touch it on both sides, and whether a blank follows.
  bool between_digits = false;
  bool before_blank = false;
  /// For a problem: whether it may stand for a relation. For a mark: whether it is a sign such as
  /// := or =>, which stands where a relation does.
  bool may_be_relation = false;
  /// For a name: whether it is a letter typed straight after another.
  bool touches_letter = false;
  /// For a name: whether it is a guess that its letters belong together.
  bool is_joined = false;
  /// For a problem: what is printed, if that is known. Only then can a quantity have it. For the
  /// mark "and": \land, if it was written so.
  std::string spelling{};
  /// For a name: what print shows and `text` does not. It is "up" for x^*, and empty for x_*.
  std::string variant{};
  /// In a step: the words of a tag, or those over a relation.
  std::shared_ptr<const std::vector<Symbol>> note{};

  /// False for breaks, tags and labels.
  [[nodiscard]] bool is_printed() const { return kind <= Kind::problem; }
  [[nodiscard]] bool is(std::string_view mark) const { return kind == Kind::mark && text == mark; }
  [[nodiscard]] bool opens(std::string_view pair) const {
    return kind == Kind::open && text == pair;
  }
  [[nodiscard]] int nesting() const {
    return kind == Kind::open ? 1 : kind == Kind::close ? -1 : 0;
  }
  [[nodiscard]] bool is_relation() const {
    return kind == Kind::mark && is_one_of(text, {"<", "<=", ">", ">=", "=", "!="});
  }
  [[nodiscard]] bool is_operator() const { return is("+") || is("-") || is("*") || is("/"); }
  [[nodiscard]] bool is_atom() const { return kind == Kind::number || kind == Kind::name; }
  [[nodiscard]] bool starts_operand() const {
    return is_atom() || kind == Kind::function || kind == Kind::open || is("frac") || is("sqrt") ||
           is("|") || is("||") || is("binomial") || is_large_operator();
  }
  [[nodiscard]] bool is_large_operator() const {
    return kind == Kind::mark && is_one_of(text, {"sum", "prod", "integral", "lim", "limsup",
                                                  "liminf", "sup", "infimum"});
  }
  [[nodiscard]] bool ends_operand() const {
    return is_atom() || kind == Kind::close || is("|") || is("||") || is("!");
  }
};
using Symbols = std::vector<Symbol>;
using SymbolSpan = std::span<const Symbol>;

/// Throws TooLarge for deep nesting. Any other trouble becomes a symbol of Kind::problem.
Symbols symbols_of(const Display& display, const Options& options, const Sources& sources,
                   Purpose purpose = Purpose::conditions);

}  // namespace proviso::latex
