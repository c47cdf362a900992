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

}  // namespace proviso::latex
