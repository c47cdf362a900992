#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace proviso {

/// A JSON value. Members keep their order, and numbers their spelling, so nothing is rounded.
class Json {
 public:
  enum class Kind { null, boolean, number, string, array, object };
  using Member = std::pair<std::string, Json>;

  Json() = default;
  Json(std::string text) : kind_(Kind::string), text_(std::move(text)) {}
  Json(const char* text) : Json(std::string(text)) {}
  template <std::same_as<bool> T>
  Json(T value) : kind_(Kind::boolean), text_(value ? "true" : "false") {}
  template <std::integral T>
  requires(!std::same_as<T, bool>) Json(T value)
      : kind_(Kind::number), text_(std::to_string(value)) {}

  /// Json::object({{"schema", 1}, {"verdict", "holds"}})
  static Json object(std::initializer_list<Member> members = {});
  static Json array(std::vector<Json> items = {});
  static Json strings(const std::vector<std::string>& items);

  /// Throws InputError for bad syntax, a repeated key, or nesting past max_depth.
  static Json parse(const std::shared_ptr<const Source>& source);
  static Json parse(std::string_view text);
  static constexpr std::size_t max_depth = 200;

  /// Adds or replaces a member of an object.
  Json& set(const std::string& key, Json value);
  /// Adds a member that the object is known to lack, which takes no search.
  Json& add(std::string key, Json value);
  /// Appends to an array.
  Json& push(Json item);

  [[nodiscard]] Kind kind() const { return kind_; }
  /// A string's content, a number as written, "true" or "false"; otherwise empty.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// An array's items, or an object's values in the order of keys().
  [[nodiscard]] const std::vector<Json>& items() const { return items_; }
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }
  /// A member, or nullptr.
  [[nodiscard]] const Json* find(std::string_view key) const;
  /// A member; throws InputError if there is none.
  [[nodiscard]] const Json& at(std::string_view key) const;
  /// Where a parsed value starts in its source, in bytes; see position_at.
  [[nodiscard]] std::size_t offset() const { return offset_; }

  /// Indented text that ends in a newline.
  [[nodiscard]] std::string dump() const;
  /// The same for long lists of records: below the second level, only a list of objects and the
  /// object that holds it take several lines.
  [[nodiscard]] std::string dump_records() const;
  /// Text on one line, without a newline.
  [[nodiscard]] std::string line() const;

 private:
  friend class JsonReader;

  Kind kind_ = Kind::null;
  std::string text_;
  std::vector<std::string> keys_;
  std::vector<Json> items_;
  std::size_t offset_ = 0;
};

}  // namespace proviso
