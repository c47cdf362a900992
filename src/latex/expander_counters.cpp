// The counters that a paper makes, which may number its tags.

#include <cstdlib>

#include "latex/expander.hpp"

namespace proviso::latex {

bool Expander::count(const Token& command) {
  const std::string_view word = command.text;
  if (word == "\\newcounter") {
    const std::string name = name_argument(command);
    // One that sections reset is not followed.
    if (!input_.optional_argument(command)) {
      counters_[name] = 0;
    }
    return true;
  }
  const bool steps = is_one_of(word, {"\\stepcounter", "\\refstepcounter"});
  if (steps || is_one_of(word, {"\\setcounter", "\\addtocounter"})) {
    const auto counter = counters_.find(name_argument(command));
    const std::string amount = steps ? "1" : name_argument(command);
    if (counter == counters_.end()) {
      return true;
    }
    if (amount.size() > 9 || amount.find_first_not_of("-0123456789") != std::string::npos) {
      counters_.erase(counter);
    } else {
      counter->second =
          (word == "\\setcounter" ? 0 : counter->second) + std::strtol(amount.c_str(), nullptr, 10);
    }
    return true;
  }
  if (word != "\\arabic" && !word.starts_with("\\the")) {
    return false;
  }
  const auto counter =
      word == "\\arabic" ? counters_.find(name_argument(command)) : counters_.find(word.substr(4));
  if (counter == counters_.end()) {
    return false;
  }
  expand_macro({.body = tokens_of(made_text_.emplace_back(std::to_string(counter->second)))},
               command, input_);
  return true;
}

}  // namespace proviso::latex
