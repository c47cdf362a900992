#pragma once

#include <string>
#include <string_view>

namespace proviso::report {

/// What prints a Greek letter or a symbol in math mode, such as "\alpha"; empty if there is
/// nothing.
std::string_view latex_math_symbol(char32_t character);

/// Any text as LaTeX that prints it, in any font encoding and without a package. A character that
/// pdfTeX has no font for prints there as its code, "[U+4E2D]".
std::string latex_escaped(std::string_view text);

/// A document of one page, cut to the size of `box`, which is LaTeX for horizontal mode.
std::string latex_document(const std::string& preamble, const std::string& box);

}  // namespace proviso::report
