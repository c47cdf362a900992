#pragma once

#include <memory>
#include <stdexcept>
#include <string>

namespace proviso {

/// Decoded text, with the name under which messages refer to it.
struct Source {
  std::string name;
  std::string text;
};

/// A place in a Source. Lines and columns count from 1, columns in characters; 0 means unknown.
struct Position {
  std::shared_ptr<const Source> source;
  int line = 0;
  int column = 0;
  int length = 1;
};

/// Input that is wrong, ambiguous or past a stated limit. what() is the cause alone.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, Position position = {}, std::string hint = {})
      : std::runtime_error(cause), position_(std::move(position)), hint_(std::move(hint)) {}

  [[nodiscard]] const Position& position() const { return position_; }
  [[nodiscard]] const std::string& hint() const { return hint_; }

 private:
  Position position_;
  std::string hint_;
};

/// A computation would pass a limit on size, degree or precision. Provers answer "unknown".
class TooLarge : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace proviso
