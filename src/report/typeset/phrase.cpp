#include "report/typeset/phrase.hpp"

#include <algorithm>

#include "language/parser.hpp"
#include "report/escape.hpp"
#include "report/typeset/latex_text.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// Throws InputError if `text` is none of the forms of Phrase::number.
Math math_of_number(const std::string& text) {
  for (const std::string_view prefix : {"≈", "≥", "≤"}) {
    if (text.starts_with(prefix)) {
      return {.parts = {math_infix(prefix), math_of_number(text.substr(prefix.size()))}};
    }
  }
  const std::vector<std::string> ends = split_at(text, ',');
  if (text.starts_with('[') && text.ends_with(']') && ends.size() == 2) {
    return math_fenced("[",
                       {.parts = {math_of_number(ends[0].substr(1)), math_sign(","),
                                  math_of_number(ends[1].substr(0, ends[1].size() - 1))}},
                       "]");
  }
  const syntax::KnownNames names{[](const std::string& name) {
                                   return name == "inf" ? std::optional(syntax::Arity{})
                                                        : std::nullopt;
                                 },
                                 [] { return std::vector<std::string>(); }};
  const Position start = start_of("number", text);
  return math_of(syntax::parse_expression(syntax::Lexer(start.source->text, start).all(), names),
                 Quotients::slashed);
}

std::string markdown_escaped(const std::string& text) {
  std::string result;
  for (const char c : printable(text)) {
    if (c == '<' || c == '>' || c == '&') {
      result += xml_escaped({&c, 1});
      continue;
    }
    if (std::string_view("\\`*_[]|$~#").find(c) != std::string_view::npos) {
      result += '\\';
    }
    result += c;
  }
  return result;
}

std::string trimmed_latex(const Math& math) { return std::string(trimmed(latex_of(math))); }

}  // namespace

Phrase::Phrase(std::string text) {
  if (!text.empty()) {
    spans_.push_back({std::move(text)});
  }
}

Phrase::Phrase(const syntax::Node& formula, Quotients quotients)
    : Phrase(to_text(formula), math_of(formula, quotients)) {}

Phrase::Phrase(std::string plain, Math math) {
  spans_.push_back({std::move(plain), std::move(math)});
}

Phrase Phrase::name(const std::string& name) { return {name, math_name(name)}; }

Phrase Phrase::infix(const std::string& symbol) {
  const std::string ascii = symbol == "→"   ? "->"
                            : symbol == "∈" ? "in"
                            : symbol == "≥" ? ">="
                            : symbol == "≤" ? "<="
                                            : symbol;
  return {" " + ascii + " ", math_infix(symbol)};
}

Phrase Phrase::number(const std::string& text) {
  try {
    Phrase phrase(text, math_of_number(text));
    phrase.spans_[0].is_number = true;
    return phrase;
  } catch (const InputError&) {
    return text;
  }
}

Phrase& Phrase::operator+=(const Phrase& other) {
  for (const Span& span : other.spans_) {
    if (spans_.empty() || !spans_.back().math || !span.math) {
      spans_.push_back(span);
      continue;
    }
    Span& last = spans_.back();
    if (last.math->kind != Math::Kind::row) {
      last.math = Math{.parts = {*last.math}};
    }
    last.math->parts.push_back(*span.math);
    last.plain += span.plain;
    last.is_number = false;
  }
  return *this;
}

bool Phrase::is_tall() const {
  return std::any_of(spans_.begin(), spans_.end(),
                     [](const Span& span) { return span.math && span.math->is_tall(); });
}

std::string Phrase::plain() const {
  std::string out;
  for (const Span& span : spans_) {
    out += span.plain;
  }
  return out;
}

std::string Phrase::latex() const {
  std::string out;
  for (const Span& span : spans_) {
    out += !span.math             ? latex_escaped(span.plain)
           : span.math->is_tall() ? "$\\displaystyle " + trimmed_latex(*span.math) + "$"
                                  : "$" + trimmed_latex(*span.math) + "$";
  }
  return out;
}

std::string Phrase::markdown() const {
  std::string out;
  for (const Span& span : spans_) {
    out += span.math && !span.is_number ? "$" + trimmed_latex(*span.math) + "$"
                                        : markdown_escaped(span.plain);
  }
  return out;
}

std::string Phrase::html() const {
  std::string out;
  for (const Span& span : spans_) {
    out += span.math ? mathml_of(*span.math) : xml_escaped(span.plain);
  }
  return out;
}

Phrase operator+(Phrase a, const Phrase& b) { return a += b; }

Phrase phrase_list(const std::vector<Phrase>& items, const Phrase& separator) {
  Phrase list;
  for (const Phrase& item : items) {
    if (!list.empty() && !item.empty()) {
      list += separator;
    }
    list += item;
  }
  return list;
}

Phrase equation_phrase(const std::string& name, const std::string& value) {
  constexpr std::string_view about = "≈";
  if (value.starts_with(about)) {
    return Phrase::name(name) + Phrase::infix("≈") + Phrase::number(value.substr(about.size()));
  }
  const char* symbol = value.ends_with("inf") ? "→" : value.starts_with('[') ? "∈" : "=";
  return Phrase::name(name) + Phrase::infix(symbol) + Phrase::number(value);
}

}  // namespace proviso::report
