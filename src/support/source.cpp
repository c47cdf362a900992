#include "support/source.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "support/guard.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

enum class Encoding { bytes, utf16_little, utf16_big };

Encoding encoding_of(std::string_view bytes) {
  if (bytes.size() < 2 || bytes.size() % 2 != 0) {
    return Encoding::bytes;
  }
  // Without a byte order mark, an ASCII first character shows by its zero byte.
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) {
    return Encoding::utf16_little;
  }
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) {
    return Encoding::utf16_big;
  }
  return Encoding::bytes;
}

char32_t next_utf16(std::string_view bytes, std::size_t& offset, bool little) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return little ? first | (second << 8U) : second | (first << 8U);
  };
  const char32_t high = unit(offset);
  offset += 2;
  if (high < 0xD800 || high >= 0xE000) {
    return high;
  }
  if (high >= 0xDC00 || offset == bytes.size() || (unit(offset) & 0xFC00U) != 0xDC00) {
    return U'\uFFFD';
  }
  offset += 2;
  return 0x10000 + ((high - 0xD800) << 10U) + (unit(offset - 2) - 0xDC00);
}

bool is_invisible(char32_t c) {
  constexpr char32_t dos_end_of_file = 0x1A;
  return c == 0xFEFF || (c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0xAD ||
         c == dos_end_of_file;
}

char32_t plain_form(char32_t c, Quotes quotes) {
  if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000 ||
      c == '\f' || c == '\v') {
    return ' ';
  }
  if (c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029) {
    return '\n';
  }
  if (quotes == Quotes::straighten && c >= U'‘' && c <= U'‟') {
    return c < U'“' ? '\'' : '"';
  }
  return c;
}

[[noreturn]] void fail_to_read(const std::string& path, int code) {
  throw InputError("cannot read '" + path + "': " + std::generic_category().message(code));
}

std::string read_bytes(int descriptor, const std::string& name, std::size_t max_bytes) {
  FileGuard::note_read(descriptor, name);
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (true) {
    const ssize_t count = ::read(descriptor, block.data(), block.size());
    if (count < 0) {
      fail_to_read(name, errno);
    }
    if (count == 0) {
      return bytes;
    }
    if (bytes.size() + static_cast<std::size_t>(count) > max_bytes) {
      throw TooLarge("'" + name + "' is larger than the limit of " +
                     std::to_string(max_bytes >> 20U) + " MiB");
    }
    bytes.append(block.data(), static_cast<std::size_t>(count));
  }
}

std::string_view line_at(const Position& position) {
  std::string_view text = position.source->text;
  for (int line = 1; line < position.line; ++line) {
    const std::size_t end = text.find('\n');
    text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  }
  return text.substr(0, text.find('\n'));
}

/// The line, cut to a window around the column if it is long, and the caret under it.
std::string excerpt_with_caret(const Position& position) {
  constexpr int window = 100;
  std::string_view line = line_at(position);
  int column = std::min(position.column, count_characters(line) + 1);
  std::string shown;
  if (column > window) {
    std::size_t offset = 0;
    for (; column > window / 2; --column) {
      next_character(line, offset);
    }
    line.remove_prefix(offset);
    shown = "...";
    column += 3;
  }
  shown += printable(abbreviated(line, window + 20));
  const std::string number = std::to_string(position.line);
  std::string result = " " + number + " | " + shown + "\n";
  if (column > 0) {
    const int tail = std::max(0, std::min(position.length - 1, count_characters(shown) - column));
    result += std::string(number.size() + 2, ' ') + "|" + std::string(column, ' ') + "^" +
              std::string(tail, '~') + "\n";
  }
  return result;
}

}  // namespace

std::shared_ptr<const Source> decode_source(const std::string& name, std::string_view bytes,
                                            Quotes quotes) {
  const Encoding encoding = encoding_of(bytes);
  std::string text;
  text.reserve(bytes.size());
  char32_t previous = 0;
  for (std::size_t offset = 0; offset < bytes.size();) {
    const char32_t c = encoding == Encoding::bytes
                           ? next_character(bytes, offset)
                           : next_utf16(bytes, offset, encoding == Encoding::utf16_little);
    if (c == 0) {
      throw InputError("'" + name + "' is not a text file", {},
                       "save it as plain text, in UTF-8 or UTF-16");
    }
    if (!is_invisible(c) && !(c == '\n' && previous == '\r')) {
      append_character(text, plain_form(c, quotes));
    }
    previous = c;
  }
  return std::make_shared<const Source>(Source{name, std::move(text)});
}

std::string read_file_bytes(const std::string& path, std::size_t max_bytes) {
  if (path == "-") {
    return read_bytes(STDIN_FILENO, "<stdin>", max_bytes);
  }
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    fail_to_read(path, errno);
  }
  const auto close = [](const int* open) { ::close(*open); };
  const std::unique_ptr<const int, decltype(close)> closer(&descriptor, close);
  return read_bytes(descriptor, path, max_bytes);
}

std::shared_ptr<const Source> read_source(const std::string& path, Quotes quotes,
                                          std::size_t max_bytes) {
  return decode_source(path == "-" ? "<stdin>" : path, read_file_bytes(path, max_bytes), quotes);
}

std::string identity_of_file(const std::string& path) {
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::canonical(path, error);
  return error ? path : canonical.string();
}

Position start_of(const std::string& name, std::string_view text) {
  return {decode_source(name, text), 1, 1};
}

Position position_at(const std::shared_ptr<const Source>& source, std::size_t offset) {
  const std::string_view before = std::string_view(source->text).substr(0, offset);
  const auto lines = static_cast<int>(std::count(before.begin(), before.end(), '\n'));
  const std::size_t line_start = lines == 0 ? 0 : before.rfind('\n') + 1;
  return {source, lines + 1, count_characters(before.substr(line_start)) + 1};
}

std::string to_string(const Position& position) {
  std::string text = position.source ? position.source->name : "";
  if (position.source && position.line > 0) {
    text += ":" + std::to_string(position.line);
    text += position.column > 0 ? ":" + std::to_string(position.column) : "";
  }
  return text;
}

std::string render_error(const InputError& error, bool colour) {
  constexpr int longest_message = 600;
  const Position& position = error.position();
  std::string text = position.source ? printable(to_string(position)) : "proviso";
  text += colour ? ": \x1b[1;31merror:\x1b[0m " : ": error: ";
  text += printable(abbreviated(error.what(), longest_message)) + "\n";
  if (position.source && position.line > 0) {
    text += excerpt_with_caret(position);
  }
  if (!error.hint().empty()) {
    text += "hint: " + printable(abbreviated(error.hint(), longest_message)) + "\n";
  }
  return text;
}

}  // namespace proviso
