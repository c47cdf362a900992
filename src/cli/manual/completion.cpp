#include "cli/manual/pages.hpp"
#include "cli/systems.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

std::string completion_case(const std::string& pattern, const std::vector<std::string>& words) {
  return "    " + pattern + ") words='" + joined(words, " ") + "' ;;\n";
}

// The patterns match "COMMAND:PREVIOUS_WORD:CURRENT_WORD".
std::string command_cases(const Command& command, const std::vector<std::string>& systems) {
  std::string cases;
  std::vector<std::string> flags;
  for (const Flag& flag : all_flags(command)) {
    flags.push_back("--" + flag.name);
    if (!flag.value.empty()) {
      cases += completion_case(command.name + ":" + flags.back() + ":*",
                               flag.value == "FILE" ? systems : flag.choices);
    }
  }
  cases += completion_case(command.name + ":*:-*", flags);
  if (command.operand.help == system_operand().help) {
    cases += completion_case(command.name + ":*", systems);
  }
  return cases;
}

}  // namespace

std::string bash_completion(const std::vector<Command>& commands,
                            const std::vector<std::string>& systems) {
  std::vector<std::string> first_words{"--help", "--version", "help"};
  std::string cases;
  for (const Command& command : commands) {
    first_words.push_back(command.name);
    cases += command_cases(command, systems);
  }
  return R"(# Bash completion for proviso.
_proviso() {
  local words='' word subcommand=${COMP_WORDS[1]}
  ((COMP_CWORD > 1)) || subcommand=help
  case $subcommand:$3:$2 in
)" + completion_case("help:*", first_words) +
         cases + R"(  esac
  COMPREPLY=()
  while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -W "$words" -- "$2")
  # A shipped system must not hide the files that start alike.
  if [[ $words == ')" +
         joined(systems, " ") + R"(' ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$2")
  fi
}
complete -o default -F _proviso proviso
)";
}

}  // namespace proviso::cli
