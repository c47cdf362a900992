#pragma once

// The text of a Coq proof under way, and what its hypotheses say.
//
// Nothing here leaves a search to Coq. Each piece of arithmetic is a small lemma about real
// variables (a Step), whose tactic decides statements of its kind, and the proof of a condition
// only applies those. So a proof that is written out compiles. A "proof" in this folder is a Coq
// term.

#include <fmt/format.h>

#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

#include "kernel/goal.hpp"
#include "support/budget.hpp"

namespace proviso::coq {

/// There is no Coq proof to be had; what() is the reason, as a clause about the condition.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The hypotheses contradict each other. Caught where the Coq goal in hand can be closed by that.
struct Absurd {
  std::string proof;
};

/// The Steps of a file, each once.
class StepLemmas {
 public:
  /// The name of the lemma with this text after its name.
  std::string name_of(const std::string& body);
  [[nodiscard]] const std::vector<std::string>& paragraphs() const { return paragraphs_; }

 private:
  std::map<std::string, std::string> names_;
  std::vector<std::string> paragraphs_;
};

/// The proof of one condition. Throws Unsupported past the limits, or the deadline.
class Script {
 public:
  static constexpr std::size_t max_steps = 20'000;
  static constexpr std::size_t max_bytes = 4 << 20;

  Script(StepLemmas& lemmas, const Deadline& deadline) : lemmas_(lemmas), deadline_(deadline) {}

  std::string fresh(const char* prefix) { return prefix + std::to_string(++names_); }
  void line(const std::string& sentence);
  /// Keeps a place for a sentence that is known only later, and fills it.
  std::string placeholder();
  void fill(const std::string& placeholder, const std::string& sentence);
  void open();
  void close();
  std::string lemma(const std::string& body);
  /// `proof`, or if it is long, a hypothesis that stands for it.
  std::string named(const std::string& proof);
  /// Counts work for Coq. A step takes it a few milliseconds.
  void charge(std::size_t bytes, std::size_t steps = 1);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  StepLemmas& lemmas_;
  Deadline deadline_;
  std::string text_;
  std::size_t depth_ = 1;
  std::size_t names_ = 0;
  std::size_t steps_ = 0;
  std::size_t bytes_ = 0;
};

/// What is known at one place in a Script. A nested block works on a copy.
struct Context {
  struct Variable {
    std::string name;
    proof::Range range{};
    /// Proves range_text(name, range).
    std::string in_range = "(conj I I)";
    /// Proofs that it is an integer, and one of range.members; empty if it need not be.
    std::string is_integer{};
    std::string is_member{};
  };
  struct Sign {
    Signs signs = Signs::any;
    std::string proof;
  };
  /// Proves `power_defined base exponent`.
  struct Power {
    Expr base;
    Expr exponent;
    std::string proof;
  };

  Script& script;
  std::map<std::string, Variable> variables{};
  std::unordered_map<Expr, Sign> signs{};
  std::vector<Power> powers{};

  /// With brackets around it unless it is one word.
  [[nodiscard]] std::string text(const Expr& expr) const;
  void learn(const Fact& fact, const std::string& proof);
  /// Gives `name` to a new Coq variable, which is returned, and drops what was known under it.
  Variable& introduce(const std::string& name);

  /// Writes a block that closes the first Coq goal: by `body`, or by the contradiction it meets.
  template <class Body>
  void block(Body body) const {
    Context inner = *this;
    script.open();
    try {
      body(inner);
    } catch (const Absurd& absurd) {
      script.line("exfalso; exact " + absurd.proof + ".");
    }
    script.close();
  }
};

/// A lemma about real variables, and its use. Its premises are H0, H1 and so on.
class Step {
 public:
  explicit Step(const Context& context) : context_(context) {}

  /// What stands for `expr` in the lemma: a variable, or a number itself.
  std::string operator()(const Expr& expr);
  /// A new variable that stands for a Coq term.
  std::string variable(const std::string& term);
  /// Adds a premise, and returns its name.
  std::string given(const std::string& premise, const std::string& proof);
  /// A proof of `conclusion` about what the variables stand for.
  std::string shows(const std::string& conclusion, const std::string& tactic = "lra");

 private:
  const Context& context_;
  std::unordered_map<Expr, std::string> names_;
  std::vector<std::string> terms_;
  std::string premises_;
  std::string proofs_;
  int premise_count_ = 0;
};

/// Larger numbers take Coq too long to read and multiply.
inline constexpr std::int64_t max_number_bits = 8000;
/// The largest n that is written as in x ^ n, for which Coq counts to n.
inline constexpr int max_natural = 1024;

std::string number_text(const Rational& number);
/// The exponent, if it is a natural number up to max_natural.
std::optional<int> natural_of(const Expr& exponent);
/// The operation on Coq terms. With `natural`, a power is written with ^.
std::string operation_text(const Operation& op, std::span<const std::string> operands,
                           bool natural = false);
/// "0 <= x" and the like.
std::string sign_text(const std::string& term, Signs signs);
/// "0 <= x /\ x < 1", with True for a missing end.
std::string range_text(const std::string& term, const proof::Range& range);
/// The conjunction of statements, and of their proofs; "True" and "I" for none.
std::string conjunction_text(const std::vector<std::string>& statements);
std::string conjunction_proof(const std::vector<std::string>& proofs);
/// The identifiers in a piece of Coq.
std::vector<std::string_view> words_of(std::string_view text);

}  // namespace proviso::coq
