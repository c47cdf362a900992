#include "cli/program.hpp"

#include <algorithm>
#include <cstdio>

#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/version.hpp"
#include "cli/watchdog.hpp"
#include "support/guard.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

bool is_help_flag(const std::string& word) { return word == "--help" || word == "-h"; }

int print_and_succeed(const std::string& text) {
  write_file("-", text);
  return static_cast<int>(ExitStatus::success);
}

/// Runs `body`, and turns what it throws into a message and an exit status.
int reporting_errors(const std::function<int()>& body) {
  handle_signals();
  try {
    return body();
  } catch (const std::exception&) {
    print_error(error_in_hand());
    return static_cast<int>(ExitStatus::bad_input);
  }
}

/// Commands stop by themselves and report what they know. This is for a single step that takes too
/// long, such as a call into a library, so that no run outlasts its deadline by a second.
Outcome run_in_time(const Command& command, const Invocation& invocation) {
  const Watchdog watchdog(invocation.deadline(), "in a step that cannot be cut short",
                          std::chrono::milliseconds(900));
  return command.run(invocation);
}

/// A flag that names a file to write means that in every command.
void announce_files(const Command& command, const Invocation& invocation) {
  for (const std::string& operand : invocation.operands()) {
    if (command.operand.is_file) {
      FileGuard::will_read(operand);
    }
  }
  if (invocation.is_given("checkpoint")) {
    FileGuard::will_write("--checkpoint", invocation.value("checkpoint"), FileGuard::Use::updated);
  }
  for (const std::string flag : {"certificate", "emit", "save"}) {
    // Without --output, --emit - takes the report's place.
    if (invocation.is_given(flag) && (flag != "emit" || invocation.value(flag) != "-")) {
      FileGuard::will_write("--" + flag, invocation.value(flag));
    }
  }
  if (!invocation.is_given("check")) {
    FileGuard::will_write(invocation.has("output") ? "--output" : "standard output",
                          invocation.output_path());
  }
}

}  // namespace

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) {
      return command;
    }
    names.push_back(command.name);
  }
  const std::string close = did_you_mean(name, names);
  throw InputError("unknown command '" + name + "'", {},
                   close.empty() ? "the commands are " + joined(names, ", ") : close);
}

ExitStatus deliver(const Invocation& invocation, const Outcome& outcome) {
  // A command with nothing to say leaves an old output file alone.
  if (!outcome.output.empty()) {
    write_file(invocation.output_path(), outcome.output);
  }
  return outcome.status;
}

void print_error(const InputError& error) {
  std::fputs(render_error(error, wants_decoration(Stream::error)).c_str(), stderr);
}

InputError error_in_hand() {
  try {
    throw;
  } catch (const InputError& error) {
    return error;
  } catch (const OutputError& error) {
    return InputError(error.what());
  } catch (const std::bad_alloc&) {
    return InputError("out of memory");
  } catch (const std::exception& error) {
    return InputError(std::string("internal error: ") + error.what(), {},
                      "this is a fault in Proviso; please report it with the input");
  }
}

int run_command(const Command& command, const std::string& spelling,
                const std::vector<std::string>& words) {
  return reporting_errors([&] {
    if (std::any_of(words.begin(), std::find(words.begin(), words.end(), "--"), is_help_flag)) {
      return print_and_succeed(command_help(command, spelling));
    }
    const Invocation invocation(command, words);
    const FileGuard guard;
    announce_files(command, invocation);
    return static_cast<int>(deliver(invocation, run_in_time(command, invocation)));
  });
}

int run_program(const std::vector<Command>& commands, const std::vector<std::string>& words) {
  return reporting_errors([&] {
    if (words.empty()) {
      std::fputs(program_help(commands).c_str(), stderr);
      return static_cast<int>(ExitStatus::bad_input);
    }
    if (words[0] == "--version") {
      return print_and_succeed(version_text());
    }
    if (is_help_flag(words[0]) || words[0] == "help") {
      return print_and_succeed(words.size() == 1 ? program_help(commands)
                                                 : command_help(command_named(commands, words[1]),
                                                                "proviso " + words[1]));
    }
    return run_command(command_named(commands, words[0]), "proviso " + words[0],
                       {words.begin() + 1, words.end()});
  });
}

}  // namespace proviso::cli
