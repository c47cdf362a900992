#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "latex/terms.hpp"

/// From the symbols of a formula to its links.
namespace proviso::latex {

/// The formulas that commas, wide spaces and "and" set apart. Lists, as in a, b > 0, stay whole.
std::vector<SymbolSpan> statements_in(SymbolSpan symbols);

/// The links of one statement. `given` has only what their reading presumes.
Chain chain_of(SymbolSpan statement, const Setting& setting);

/// A link of this form, with the place, text and names of `symbols`, which is not empty.
Link link_for(Link::Form form, SymbolSpan symbols, const Setting& setting);
/// Reads the formula of `link` with `read`, or notes the InputError that it throws.
void fill(Link& link, const std::function<std::optional<syntax::Node>(Guesses&)>& read);
/// All that `links` say, as one formula. Throws InputError if one was not read, or none says
/// anything.
syntax::Node conjunction_of(const std::vector<Link>& links, const Position& position,
                            Guesses& guesses);

// In rounded.cpp.
/// Makes `link` say that `value` has the digits of `number`, and tells whether it did. Unless dots
/// or \approx mark it as rounded, that takes a constant `value`; for another, it sets the
/// tolerance.
bool round_to(Link& link, const syntax::Node& value, const syntax::Node& number, bool is_marked);
/// Whether it has no names but those of constants.
bool is_constant(const syntax::Node& term);
/// -1, 0 or 1, if both are constant and that is quickly settled.
std::optional<int> sign_of_difference(const syntax::Node& a, const syntax::Node& b);

// In restrictions.cpp.
/// What "for all odd n > 3" and the like say.
std::vector<Link> restrictions_in(SymbolSpan words, const Setting& setting);
/// The same as one formula, for a case that starts at `owner`. Throws InputError if it is not read.
syntax::Node condition_of(SymbolSpan words, const Symbol& owner, const Setting& setting,
                          Guesses& guesses);
/// The formulas among words.
std::vector<Link> formulas_among(SymbolSpan words, const Setting& setting);

}  // namespace proviso::latex
