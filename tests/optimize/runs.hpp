#pragma once

#include <string>
#include <vector>

#include "support/json.hpp"

namespace proviso::testing {

/// A system in x, y and z with these lines, which ';' parts. Those that are not statements become
/// the conditions 1, 2 and so on.
std::string small_system(const std::string& lines);

/// The JSON report of `proviso optimize FILE FLAGS`, whose words spaces part. Checks the exit
/// status, and that `check` certifies each point. `input` is the standard input.
Json optimized(const std::string& file, const std::string& flags, int status,
               const std::string& input = {});

/// Checks that `enclosure` holds the value of the expression `value`, and is at most 10^-digits of
/// it wide (or of 1, if it is 0).
void check_encloses(const Json& enclosure, const std::string& value, int digits = 6);

/// The strings of an array, with spaces between them.
std::string words_in(const Json& array);

}  // namespace proviso::testing
