#pragma once

#include <string>
#include <vector>

#include "language/bind.hpp"

namespace proviso {

/// With Greek letters spelt out, as in names, and '_' for any other character outside ASCII.
std::string ascii_id(const std::string& id);

/// `bound` as a system in the part of the language that the checker reads: with the settings made,
/// each name declared before its use, and only plain characters in text and ids. Its conditions are
/// those of `bound`, in order. Without `has_results`, a `result` becomes a `let`.
System certificate_statement(const BoundSystem& bound, bool has_results);

/// Reads the lines of a statement back. Throws InputError.
BoundSystem bind_statement(const std::vector<std::string>& lines, const std::string& name);

/// Whether the two are the same formulas over the same ranges, with the variables in one order.
bool is_same_claim(const Claim& a, const Claim& b);

}  // namespace proviso
