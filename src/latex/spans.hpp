#pragma once

#include <functional>
#include <string>
#include <vector>

#include "latex/symbols.hpp"

/// Finding the parts of a run of symbols, and printing it.
namespace proviso::latex {

using SymbolTest = std::function<bool(const Symbol&)>;

/// The index after the bracket that closes the one at `open`; past the end if none does.
std::size_t after_brackets(SymbolSpan symbols, std::size_t open);
/// The index after the subscript and the superscript that start at `at`, if any do.
std::size_t after_scripts(SymbolSpan symbols, std::size_t at);
/// Whether all of `symbols` is one pair of brackets with what it holds.
bool is_bracketed(SymbolSpan symbols);
/// Without the first symbol and the last.
SymbolSpan inside(SymbolSpan symbols);

/// The index of the first symbol outside all brackets that passes `test`, or else the size.
std::size_t find_outside(SymbolSpan symbols, const SymbolTest& test);
/// The parts between such symbols; always at least one.
std::vector<SymbolSpan> split_outside(SymbolSpan symbols, const SymbolTest& test);
/// The parts between commas.
std::vector<SymbolSpan> items_of(SymbolSpan symbols);

/// Null if none is printed.
const Symbol* last_printed(SymbolSpan symbols);

/// Whether it stands between two sides: a relation, :=, \in, \approx, \subseteq and so on.
bool is_sign(const Symbol& symbol);
bool has_sign(SymbolSpan symbols);
/// Whether it is one name, perhaps with a subscript.
bool is_lone_name(SymbolSpan symbols);
bool mentions(SymbolSpan symbols, const std::string& name);

/// What is printed, on one line.
std::string printed(SymbolSpan symbols);

/// The same as the pattern of a quantity, with the names that its holes stand for.
struct Pattern {
  std::string text;
  std::vector<const Symbol*> names;
};
/// The name `bound` gets no hole.
Pattern pattern_of(SymbolSpan symbols, const std::string& bound = {});

}  // namespace proviso::latex
