#include "cli/invocation.hpp"

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

constexpr int max_threads = 4096;
constexpr std::int64_t max_effort = 1'000'000;

Deadline deadline_of(const Invocation& invocation) {
  const Expr seconds = invocation.expression("timeout");
  if (!seconds.is_number() || seconds.number().sign() <= 0) {
    throw InputError("--timeout needs a positive number of seconds, not '" +
                     invocation.value("timeout") + "'");
  }
  constexpr std::int64_t billion = 1'000'000'000;  // As seconds, it is as good as no limit.
  const Rational nanoseconds = ceil(std::min(seconds.number(), Rational(billion)) * billion);
  return Deadline::after(std::chrono::nanoseconds(nanoseconds.to_int64().value_or(0)));
}

}  // namespace

std::vector<Flag> all_flags(const Command& command) {
  std::vector<Flag> flags = command.flags;
  if (command.takes_settings) {
    flags.push_back({.name = "set",
                     .value = "NAME=VALUE",
                     .help =
                         "Give a name a value (alpha=1/(5m^2)) or a range (m=4..1000, "
                         "m=4,5,10, alpha=[0,1/12]), or a family a list (w=[0,1]). --NAME VALUE "
                         "is short for it.",
                     .repeatable = true});
  }
  if (command.takes_effort) {
    flags.push_back(
        {"effort", "N", "Allow N times the usual work before answering 'unknown'.", "1"});
  }
  if (!command.formats.empty()) {
    flags.push_back(
        {"format", "FORMAT", "The form of the output.", command.formats[0], command.formats});
  }
  flags.push_back({"output", "PATH", "Write to this file, not to standard output."});
  flags.push_back({"threads", "N", "Use N threads; 0 is one for each core.", "0"});
  flags.push_back({"timeout", "SECONDS", "Stop after this long, and report what is known."});
  flags.push_back({"help", "", "Show this help."});
  return flags;
}

Invocation::Invocation(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments = read_arguments(command, words);
  operands_ = std::move(arguments.operands);
  for (const Flag& flag : all_flags(command)) {
    flags_[flag.name] = {arguments.flags[flag.name], flag.fallback};
  }
  for (const std::string& setting : arguments.flags["set"]) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos || equals == 0) {
      throw InputError("--set needs NAME=VALUE, not '" + setting + "'");
    }
    settings_.push_back({canonical_name(std::string(trimmed(setting.substr(0, equals)))),
                         setting.substr(equals + 1)});
  }
  threads_ = static_cast<int>(integer("threads", 0, max_threads));
  effort_ = command.takes_effort ? integer("effort", 1, max_effort) : 1;
  if (has("timeout")) {
    deadline_ = deadline_of(*this);
  }
}

Invocation Invocation::limited_by(const Invocation& outer) const {
  Invocation inner = *this;
  inner.threads_ = outer.threads_;
  inner.effort_ = std::max(effort_, outer.effort_);
  inner.deadline_ = deadline_.is_set() && !outer.deadline_.is_set() ? deadline_ : outer.deadline_;
  return inner;
}

const std::vector<std::string>& Invocation::values(const std::string& flag) const {
  return flags_.at(flag).values;
}

const std::string& Invocation::value(const std::string& flag) const {
  return has(flag) ? values(flag).back() : flags_.at(flag).fallback;
}

std::vector<std::string> Invocation::list(const std::string& flag) const {
  std::vector<std::string> items;
  for (const std::string& value : values(flag)) {
    std::ranges::copy(split_at(value, ','), std::back_inserter(items));
  }
  return items;
}

Expr Invocation::expression(const std::string& flag, const Vocabulary& names) const {
  return read_expression(value(flag), start_of("--" + flag, value(flag)), names);
}

std::int64_t Invocation::integer(const std::string& flag, std::int64_t low,
                                 std::int64_t high) const {
  const std::string wanted = "--" + flag + " needs an integer from " + std::to_string(low) +
                             " to " + std::to_string(high) + ", not '" + value(flag) + "'";
  std::optional<std::int64_t> number;
  try {
    const Expr read = expression(flag);
    number = read.is_number() ? read.number().to_int64() : std::nullopt;
  } catch (const InputError&) {
    throw InputError(wanted);
  }
  if (!number || *number < low || *number > high) {
    throw InputError(wanted);
  }
  return *number;
}

std::vector<std::string> Invocation::flag_names() const {
  std::vector<std::string> names;
  std::transform(flags_.begin(), flags_.end(), std::back_inserter(names),
                 [](const auto& entry) { return entry.first; });
  return names;
}

bool Invocation::colour() const { return output_path() == "-" && wants_decoration(Stream::output); }

Progress Invocation::progress(const std::string& label) { return progress_bar(label); }

}  // namespace proviso::cli
