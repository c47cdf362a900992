#pragma once

#include <string>
#include <string_view>

namespace proviso::report {

/// `text` as content or as an attribute value of XML, SVG or HTML.
std::string xml_escaped(std::string_view text);

/// `text` as one word of a POSIX shell, in quotes only if it needs them.
std::string shell_quoted(std::string_view text);

}  // namespace proviso::report
