#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prove/decide.hpp"

namespace proviso::audit {

/// Two statements, each true where all its links are, and the points at which they are compared.
struct Pair {
  std::vector<Variable> variables;
  std::vector<Comparison> assumptions;
  std::vector<Comparison> first;
  std::vector<Comparison> second;
};

/// A point of the range at which one statement is true and the other false, both having a value.
struct Separation {
  Point point;
  bool first_holds = false;
};

struct Equivalence {
  enum class Answer { same, different, unknown };
  Answer answer = Answer::unknown;
  /// Set exactly for Answer::different.
  std::optional<Separation> separation{};
};

/// Decides whether the statements are true at the same points, among those of the range at which
/// both have a value. Either answer is proved; running out of work or time gives unknown.
[[nodiscard]] Equivalence compare(const Pair& pair, const ProveOptions& options);

/// Whether the links of each are those of the other, with terms moved or scaled by a factor that is
/// positive on the range. False also if that could not be shown.
[[nodiscard]] bool is_rearrangement(const Pair& pair, const ProveOptions& options);

}  // namespace proviso::audit
