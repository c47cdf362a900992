#pragma once

#include <cstddef>

/// Past one of these, reading throws TooLarge. Files nest up to max_include_depth, and braces and
/// brackets in a formula up to syntax::max_nesting.
namespace proviso::latex {

/// The text of a document, and the files that it opens; a file counts each time it is read.
inline constexpr std::size_t max_document_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t max_files_read = 10'000;
/// The tokens that macros are defined with, take as arguments and expand to, in all.
inline constexpr std::size_t max_macro_tokens = 2'000'000;
/// Of those, the ones of macros that have tests. Past this, such macros are no longer followed.
inline constexpr std::size_t max_tested_tokens = 300'000;
/// Groups, environments and conditionals that are open at once.
inline constexpr std::size_t max_open_groups = 1'000;
/// The tokens of one display, and of all.
inline constexpr std::size_t max_display_tokens = 100'000;
inline constexpr std::size_t max_formula_tokens = 1'000'000;
inline constexpr std::size_t max_formulas = 50'000;
/// The relations in one calculation. Past this it is not read, and the rest of the paper is.
inline constexpr std::size_t max_relations = 400;
/// The words and other pieces of a paper.
inline constexpr std::size_t max_pieces = 1'000'000;

}  // namespace proviso::latex
