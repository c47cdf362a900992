#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "support/error.hpp"

namespace proviso {

inline constexpr std::size_t max_source_bytes = std::size_t{16} << 20U;

/// Whether curly quotes become straight ones, or stay for a reader that tells them apart itself.
enum class Quotes { straighten, keep };

/// Text as people save it, as UTF-8 with "\n" line ends and plain spaces. Reads UTF-8, UTF-16 and
/// Windows-1252, and drops byte order marks and zero-width characters.
/// Throws InputError for data that is not text.
std::shared_ptr<const Source> decode_source(const std::string& name, std::string_view bytes,
                                            Quotes quotes = Quotes::straighten);

/// Reads a file, or standard input for "-", and tells the FileGuard of it.
/// Throws InputError if that fails, and TooLarge past `max_bytes`.
std::string read_file_bytes(const std::string& path, std::size_t max_bytes);

/// The same, decoded.
std::shared_ptr<const Source> read_source(const std::string& path,
                                          Quotes quotes = Quotes::straighten,
                                          std::size_t max_bytes = max_source_bytes);

/// The same text for every way to name a file.
std::string identity_of_file(const std::string& path);

/// The start of `text` as a source of its own, so that an error can point into a flag's value.
Position start_of(const std::string& name, std::string_view text);

/// The line and column of a byte. Takes time in proportion to `offset`.
Position position_at(const std::shared_ptr<const Source>& source, std::size_t offset);

/// "file:line:column", as far as it is known.
std::string to_string(const Position& position);

/// An error as a compiler prints it: place and cause, the line with a caret, and the hint.
std::string render_error(const InputError& error, bool colour = false);

}  // namespace proviso
