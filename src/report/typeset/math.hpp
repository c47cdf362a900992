#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "language/syntax.hpp"

namespace proviso::report {

/// A formula laid out for print. Brackets and signs are chosen once, here, for every output format.
struct Math {
  enum class Kind {
    row,          ///< The parts, side by side.
    name,         ///< In italics.
    upright,      ///< A word such as "log".
    words,        ///< A part of a sentence.
    number,       ///< Digits and a point.
    sign,         ///< A symbol without space around it.
    infix,        ///< An operator or a relation.
    connective,   ///< A sign between formulas, with more space around it.
    cases,        ///< A value, the formula under which it is taken, and the value otherwise.
    fraction,     ///< The numerator and the denominator.
    binomial,     ///< The upper and the lower number.
    subscript,    ///< The base and the script.
    superscript,  ///< The base and the script.
    root,         ///< The radicand, and perhaps the degree.
    fenced,       ///< An opening sign, the content and a closing sign.
  };
  Kind kind = Kind::row;
  /// A leaf in Unicode, and in LaTeX.
  std::string text{};
  std::string latex{};
  std::vector<Math> parts{};

  [[nodiscard]] bool is_large_sign() const;
  /// Whether brackets around it have to grow.
  [[nodiscard]] bool is_tall() const;
  /// Whether it is like log(x), which keeps its distance from a factor before it.
  [[nodiscard]] bool is_named_call() const {
    return kind == Kind::row && !parts.empty() && parts[0].kind == Kind::upright;
  }
};

enum class Quotients { stacked, slashed };

/// The formula as its author wrote it, but for brackets that a bar or a script makes idle, and
/// multiplication signs that print does without.
Math math_of(const syntax::Node& node, Quotients quotients = Quotients::stacked);
Math math_of(Relation relation);

/// A name of the condition language: "alpha_f", "gamma'", "low", "r[1,2]".
Math math_name(const std::string& name);
/// An operator or a relation, such as "≤" or "→".
Math math_infix(std::string_view symbol);
Math math_sign(std::string_view symbol);
Math math_fenced(std::string_view open, Math content, std::string_view close);
Math math_bracketed(Math content);
Math math_row(std::vector<Math> parts);
Math math_pair(Math::Kind kind, Math first, Math second);
/// With commas between the items.
Math math_list(std::span<const syntax::Node> items, Quotients quotients);

/// For math mode. It needs no package, and has no "|", so it can stand in a Markdown table.
std::string latex_of(const Math& math);
/// A <math> element.
std::string mathml_of(const Math& math);

}  // namespace proviso::report
