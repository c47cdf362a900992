#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "audit/steps/context.hpp"

namespace proviso::audit::steps {

/// `node` with each \log without a base spelt as ln or log2.
syntax::Node with_log_base(const syntax::Node& node, LogBase base);

/// A formula as expressions, with the paper's functions written out.
struct Meaning {
  std::vector<Comparison> links{};
  /// Sorted.
  std::vector<std::string> variables{};
  /// What the variables that are opaque quantities stand for.
  std::map<std::string, syntax::Node> quantities{};
  /// The tree that was lowered.
  syntax::Node tree{};
  std::vector<const Stated*> functions{};
  bool has_log = false;
};

/// Something that a step may rest on.
struct Premise {
  Given given{};
  Meaning meaning{};
  /// Whether it says, without links, that its one variable is an integer.
  bool is_integer = false;
  /// Null if it is not in the paper.
  const Stated* stated = nullptr;

  [[nodiscard]] bool is_equality() const {
    return meaning.links.size() == 1 && meaning.links[0].relation == Relation::equal;
  }
};
using Premises = std::vector<const Premise*>;

/// A premise from a formula or an integer term that has no function of the paper in it.
Premise plain_premise(Given given);

/// What the form of a step says: a probability is in [0, 1], and the end of a sum is an integer.
std::vector<Premise> implied_premises(const Meaning& step);

/// All that a paper states, with one base of the logarithm. Threads may share it.
class Library {
 public:
  Library(const Outline& paper, const Context& context, LogBase log_base);

  /// Throws InputError if the formula cannot be lowered.
  [[nodiscard]] Meaning meaning_of(const syntax::Node& formula, std::size_t at,
                                   const latex::Link* link) const;

  /// What is assumed at `step` of these variables, and of those that they are tied to. The nearest
  /// comes first.
  [[nodiscard]] Premises in_force(const Occurrence& step, std::vector<std::string> variables) const;
  /// The statements of any form that are in force about one name.
  [[nodiscard]] std::vector<const Stated*> said_of(const std::string& name,
                                                   const Occurrence& step) const;
  /// All else that the paper says of any of these variables, the nearest first.
  [[nodiscard]] Premises elsewhere(const Occurrence& step,
                                   const std::vector<std::string>& variables) const;
  /// Whether `stated` is surely about the names as `step` means them.
  [[nodiscard]] bool is_sure(const Stated& stated, const Occurrence& step) const;

  const Outline& outline;
  const LogBase base;

 private:
  [[nodiscard]] const Premise* premise_of(const Stated* stated) const;
  [[nodiscard]] bool is_superseded(const Stated& stated, const Occurrence& step) const;

  const std::vector<Stated>& stated_;
  /// One for each of `stated_`.
  std::vector<std::optional<Premise>> premises_;
  std::map<std::string, std::vector<const Stated*>> by_name_;
  std::map<std::string, std::vector<const Stated*>> functions_;
};

}  // namespace proviso::audit::steps
