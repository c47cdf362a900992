#pragma once

#include "verify/goal.hpp"

namespace proviso::verify {

struct Condition {
  std::string id;
  /// The condition holds if all of these do. The last one's region is the condition's range.
  std::vector<Goal> goals;
};

/// Reads the lines of a condition file, in a strict part of the language whose meaning is the same
/// as in the whole. Throws Unreadable for anything else, so the lines are safe to print.
std::vector<Condition> read_statement(const std::vector<std::string>& lines);

}  // namespace proviso::verify
