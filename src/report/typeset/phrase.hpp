#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/typeset/math.hpp"

namespace proviso::report {

/// A line of text, formulas and numbers, which every format escapes and typesets in its own way.
///   Phrase("at ") + Phrase::name("m") + Phrase::infix("=") + Phrase::number("4")
class Phrase {
 public:
  struct Span {
    /// The text; a formula as the condition language spells it.
    std::string plain;
    std::optional<Math> math{};
    bool is_number = false;
  };

  Phrase() = default;
  Phrase(std::string text);
  Phrase(const char* text) : Phrase(std::string(text)) {}
  Phrase(const syntax::Node& formula, Quotients quotients = Quotients::stacked);
  Phrase(std::string plain, Math math);

  /// A name of the condition language, such as "alpha".
  static Phrase name(const std::string& name);
  /// An operator or a relation, such as "=", "≥" or "→".
  static Phrase infix(const std::string& symbol);
  /// A number, rounded by the caller: "4.709e-14", "-1/3", "inf", "≈1.5", "≥0.2", "[1, 2]" or
  /// "(5 + sqrt(177))/38". Anything else stays text.
  static Phrase number(const std::string& text);

  /// Formulas that meet become one formula.
  Phrase& operator+=(const Phrase& other);

  [[nodiscard]] const std::vector<Span>& spans() const { return spans_; }
  [[nodiscard]] bool empty() const { return spans_.empty(); }
  [[nodiscard]] bool is_number() const { return spans_.size() == 1 && spans_[0].is_number; }
  /// Whether it holds a stacked fraction.
  [[nodiscard]] bool is_tall() const;

  [[nodiscard]] std::string plain() const;
  [[nodiscard]] std::string latex() const;
  [[nodiscard]] std::string markdown() const;
  [[nodiscard]] std::string html() const;

 private:
  std::vector<Span> spans_;
};

Phrase operator+(Phrase a, const Phrase& b);
Phrase phrase_list(const std::vector<Phrase>& items, const Phrase& separator);

/// "m = 4", "m → ∞" or "x ∈ [1, 2]", for a `value` that Phrase::number takes.
Phrase equation_phrase(const std::string& name, const std::string& value);

}  // namespace proviso::report
