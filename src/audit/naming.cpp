#include "audit/naming.hpp"

#include <algorithm>
#include <regex>

#include "language/bind.hpp"
#include "support/text.hpp"

namespace proviso::audit {
namespace {

/// Longer text is prose, and the regular expressions of the standard library recurse on it.
constexpr std::size_t longest_tag = 300;

std::string without_brackets(const std::string& tag) {
  const bool is_enclosed = tag.starts_with('(') && tag.find(')') + 1 == tag.size();
  return is_enclosed ? std::string(trimmed(tag.substr(1, tag.size() - 2))) : tag;
}

/// Takes "for m=3", ", m=3" or "(m=3, k=2)" off the end of `tag`, and gives "m3" or "m3k2".
std::string take_values(std::string& tag, Values& values) {
  std::string suffix;
  while (true) {
    const std::size_t equals = tag.rfind('=');
    if (equals == std::string::npos) {
      return suffix;
    }
    std::string number(trimmed(tag.substr(equals + 1)));
    number.erase(number.find_last_not_of(')') + 1);
    const std::string before(trimmed(tag.substr(0, equals)));
    const std::size_t start = before.find_last_of(" ,(:");
    if (start == std::string::npos || number.size() > 20 ||
        number.find_first_not_of("0123456789./") != std::string::npos) {
      return suffix;
    }
    const std::string name = canonical_name(before.substr(start + 1));
    const std::optional<Rational> value = Rational::parse(number);
    if (!value || name.empty() || !is_ascii_alphanumeric(name[0])) {
      return suffix;
    }
    values[name] = *value;
    suffix.insert(0, as_id(name + number));
    tag = before.substr(0, before.find_last_not_of(" ,(:", start) + 1);
    for (const std::string_view word : {" for", "(for", " when", " with", " and", " at", " if"}) {
      if (tag.ends_with(word)) {
        tag.resize(tag.size() - word.size());
        tag.erase(tag.find_last_not_of(" ,(") + 1);
      }
    }
  }
}

/// Whether `rest`, which follows an id, is nothing or a description.
bool ends_the_name(std::string_view rest) {
  rest = trimmed(rest);
  return rest.empty() || rest == "." || rest.starts_with(':') || rest.starts_with('(') ||
         rest.starts_with("- ") || rest.starts_with("--") || rest.starts_with("for ") ||
         rest.starts_with(", restated") ||
         (rest.starts_with(',') && rest.find_first_of("\\<>") != std::string_view::npos) ||
         rest.starts_with("restated");
}

}  // namespace

std::string as_id(const std::string& text) {
  std::string id;
  for (const char c : text) {
    if (is_ascii_alphanumeric(c) || c == '_' || c == '\'' || c == '.' || c == '-') {
      id += c;
    } else if (!id.empty() && id.back() != '-') {
      id += '-';
    }
  }
  return id.substr(0, id.find_last_not_of(".-") + 1);
}

struct TagPattern::Compiled {
  std::regex start;
};

TagPattern::TagPattern(const std::string& expression) {
  if (expression.empty() || expression.size() > longest_tag) {
    throw InputError("a tag pattern has 1 to " + std::to_string(longest_tag) + " characters");
  }
  try {
    compiled_ =
        std::make_shared<const Compiled>(Compiled{std::regex(expression, std::regex::icase)});
  } catch (const std::regex_error&) {
    throw InputError("the tag pattern '" + expression + "' is not a regular expression", {},
                     "for tags such as C1 and C2, write 'C([0-9]+)'");
  }
}

std::optional<std::string> TagPattern::id_at_start(const std::string& text, bool is_tag) const {
  std::smatch match;
  if (text.size() > longest_tag ||
      !std::regex_search(text, match, compiled_->start, std::regex_constants::match_continuous)) {
    return std::nullopt;
  }
  std::string id;
  for (std::size_t group = 1; group < match.size(); ++group) {
    id += match.str(group);
  }
  std::string rest = match.suffix();
  const std::string whole = match.str(0);
  if (match.size() == 1 && std::any_of(whole.begin(), whole.end(), is_ascii_digit) &&
      ends_the_name(rest)) {
    id = whole;
  } else if (match.size() == 1) {
    const std::size_t start = rest.find_first_not_of(" .:_-#(");
    // "conditional" is one word.
    if (start == std::string::npos || (start == 0 && !is_ascii_digit(rest[0]) && !whole.empty() &&
                                       is_ascii_alphanumeric(whole.back()))) {
      return std::nullopt;
    }
    const std::size_t end = is_tag ? rest.find_first_of(" :,()", start) : std::string::npos;
    id = rest.substr(start, end - start);
    rest = end == std::string::npos ? "" : rest.substr(rest[end] == ')' ? end + 1 : end);
  }
  if (!ends_the_name(rest) || id.find('\\') != std::string::npos || as_id(id).empty()) {
    return std::nullopt;
  }
  return as_id(id);
}

std::optional<ConditionName> TagPattern::in_tag(const std::string& tag) const {
  if (tag.size() > longest_tag) {
    return std::nullopt;
  }
  std::string text = without_brackets(tag);
  for (std::size_t at = 0; (at = text.find("^\\prime", at)) != std::string::npos;) {
    text.replace(at, std::string_view("^\\prime").size(), "'");
  }
  ConditionName name;
  const std::string suffix = take_values(text, name.values);
  const std::optional<std::string> id = id_at_start(text, true);
  name.id = id.value_or("") + suffix;
  return id ? std::optional(name) : std::nullopt;
}

std::optional<ConditionName> TagPattern::in_label(const std::string& label) const {
  std::optional<std::string> id = id_at_start(label, false);
  for (const std::string_view prefix : {"eq", "eqn", "equ", "equation", "ineq", "e"}) {
    if (!id && label.starts_with(prefix) && label.find_first_of(":._-") == prefix.size()) {
      id = id_at_start(label.substr(prefix.size() + 1), false);
    }
  }
  return id ? std::optional(ConditionName{*id}) : std::nullopt;
}

bool TagPattern::resembles(const std::string& tag) const {
  const std::string text = without_brackets(tag).substr(0, longest_tag);
  return std::regex_search(text, compiled_->start, std::regex_constants::match_continuous);
}

}  // namespace proviso::audit
