#pragma once

// Typed access to a certificate's JSON. Whatever is missing or of another type is Unreadable.

#include <nlohmann/json.hpp>

#include "verify/goal.hpp"

namespace proviso::verify {

struct Field {
  const nlohmann::json& json;
  /// For messages. It never comes from the file.
  const char* label;
  /// The expressions to which a field may refer by index.
  const std::vector<Expr>& table;

  void check(bool is_right, const char* what) const {
    if (!is_right) {
      throw Unreadable(std::string("\"") + label + "\" must be " + what);
    }
  }
  [[nodiscard]] bool has(const char* key) const { return json.contains(key); }
  Field operator[](const char* key) const {
    Field{json, key, table}.check(has(key), "given");
    return {json[key], key, table};
  }
  [[nodiscard]] std::vector<Field> items(std::optional<std::size_t> count = {}) const {
    check(json.is_array() && json.size() == count.value_or(json.size()),
          "a list of the right length");
    spend(20 * json.size());
    std::vector<Field> all;
    for (const nlohmann::json& item : json) {
      all.push_back({item, label, table});
    }
    return all;
  }
  [[nodiscard]] const std::string& text() const {
    check(json.is_string(), "a string");
    return json.get_ref<const std::string&>();
  }
  [[nodiscard]] bool flag(const char* key) const {
    Field{json, key, table}.check(!has(key) || json[key].is_boolean(), "true or false");
    return has(key) && json[key].get<bool>();
  }
  [[nodiscard]] int count(int least, std::int64_t most) const {
    if (!json.is_number_unsigned() || std::cmp_less(json.get<std::uint64_t>(), least) ||
        std::cmp_greater(json.get<std::uint64_t>(), most)) {
      check(false,
            ("an integer from " + std::to_string(least) + " to " + std::to_string(most)).c_str());
    }
    return json.get<int>();
  }
  /// The place of this string among `names`.
  [[nodiscard]] unsigned choice(std::span<const std::string_view> names) const {
    const auto found = std::ranges::find(names, text());
    check(found != names.end(), "one of the words that the format lists for it");
    return static_cast<unsigned>(found - names.begin());
  }
  [[nodiscard]] Rational number() const {
    const bool is_negative = text().starts_with('-');
    const std::string_view size = std::string_view(text()).substr(is_negative ? 1 : 0);
    const std::size_t bar = size.find('/');
    return {(is_negative ? -1 : 1) * read_digits(size.substr(0, bar)),
            bar == std::string_view::npos ? Integer(1) : read_digits(size.substr(bar + 1))};
  }
  /// An expression that may be part of a binder's body.
  [[nodiscard]] Expr part() const {
    return table[static_cast<std::size_t>(count(0, std::ssize(table) - 1))];
  }
  [[nodiscard]] Expr expr() const {
    check(part()->reach == 0, "an expression with no bound variable outside its binder");
    return part();
  }
  [[nodiscard]] Expr name() const { return variable(text()); }
  [[nodiscard]] Signs signs() const { return choice(signs_names); }
  [[nodiscard]] Side side() const {
    return choice(std::array<std::string_view, 2>{"lower", "upper"}) == 0 ? lower : upper;
  }
  [[nodiscard]] Fact fact() const { return {items(2)[0].expr(), items(2)[1].signs()}; }
};

}  // namespace proviso::verify
