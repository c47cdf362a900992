#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "number/rational.hpp"

namespace proviso::audit {

/// Names with one value each, such as m = 3.
using Values = std::map<std::string, Rational>;

/// The condition that a tag or a label names.
struct ConditionName {
  std::string id;
  /// From "for m=3".
  Values values{};
};

/// Tells the tags and labels of conditions from all others.
class TagPattern {
 public:
  static constexpr const char* standard = "cond(?:ition)?";

  /// `expression` is an ECMAScript regular expression for the start of a tag, in any case. The id
  /// is what its groups catch, else the word after it, else all of it. Throws InputError.
  explicit TagPattern(const std::string& expression = standard);

  /// "Condition 10" is 10, and "Condition 1 for m=3" is 1m3. "by Condition 10" is none.
  [[nodiscard]] std::optional<ConditionName> in_tag(const std::string& tag) const;
  /// "cond:10" and "eq:condition-10" are 10.
  [[nodiscard]] std::optional<ConditionName> in_label(const std::string& label) const;
  /// Whether the tag starts like that of a condition.
  [[nodiscard]] bool resembles(const std::string& tag) const;

 private:
  [[nodiscard]] std::optional<std::string> id_at_start(const std::string& text, bool is_tag) const;

  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

/// `text` with only the characters that an id may have.
std::string as_id(const std::string& text);

}  // namespace proviso::audit
