#pragma once

#include "latex/layout.hpp"

namespace proviso::latex {

/// One printed line; a tagged row may have several.
struct Line : Passage {
  bool starts_row = true;
  bool is_unnumbered = false;
  bool ends_with_stop = false;
  bool starts_with_text = false;
  /// Whether the next line evidently belongs to it.
  bool leads_on = false;
};

bool has_relation(SymbolSpan symbols);

/// Takes punctuation, remarks and ranges out of the symbols of `line`.
/// `may_continue` says whether the whole line may be a remark on the one before.
void set_aside_remarks(Line& line, bool may_continue);

/// The same for steps: it fills the `asides`. In asides.cpp.
void set_aside_words(Line& line, bool may_continue);

/// Sets aside the formulas in later columns than a chain of several rows. In columns.cpp.
void set_aside_side_columns(std::vector<Line>& lines);

/// A word set as text may be a name, as in 2\text{OPT}, or a remark.
void tell_names_from_remarks(Symbols& symbols);
/// Drops punctuation at the end, and tells whether there was any.
bool trim_punctuation(Symbols& symbols);

}  // namespace proviso::latex
