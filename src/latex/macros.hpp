#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "latex/input.hpp"

namespace proviso::latex {

struct Macro {
  struct Parameter {
    /// Set for an optional argument.
    std::optional<Tokens> fallback{};
    /// What ends the argument, as in \def\pair#1,#2;
    Tokens delimiter{};
  };

  /// What has to follow the name, as in \def\pair(#1).
  Tokens prefix{};
  bool takes_star = false;
  std::vector<Parameter> parameters{};
  Tokens body{};
  /// Only a plain macro is expanded.
  Token::State state = Token::State::plain;
  /// Whether it is programmed only in that it has tests, which a formula may settle.
  bool has_only_tests = false;
  bool is_of_package = false;
};

/// Reads the arguments of `call`, and puts the macro's text back in their place.
void expand_macro(const Macro& macro, const Token& call, Input& input);

/// The paper's macros, and the groups that limit their definitions. The code of an environment E
/// is kept as the macros \E and \endE, as in LaTeX.
class Macros {
 public:
  [[nodiscard]] std::shared_ptr<const Macro> find(std::string_view name) const;
  /// A `certain` definition replaces any other. An uncertain one, which TeX may not have made,
  /// leaves the macro doubtful if it differs from the last.
  void define(const std::string& name, Macro macro, bool certain, bool global);
  /// Makes the macro doubtful, if there is one.
  void doubt(const std::string& name);

  /// An `argument` is a pair of braces that an unknown command may or may not run.
  enum class Group { braces, argument, environment };
  void open(Group kind, std::string environment = {});
  void close_braces();
  void close_environment(const std::string& name);
  [[nodiscard]] std::size_t open_groups() const { return frames_.size(); }
  [[nodiscard]] bool in_argument() const;
  /// The name of the innermost group, if that is an environment.
  [[nodiscard]] std::string environment() const {
    return frames_.empty() ? "" : frames_.back().environment;
  }

 private:
  struct Frame {
    Group kind;
    std::string environment;
    std::map<std::string, std::shared_ptr<const Macro>> replaced{};
  };
  void close();

  std::map<std::string, std::shared_ptr<const Macro>, std::less<>> macros_;
  std::vector<Frame> frames_;
};

}  // namespace proviso::latex
