#include "cli/search_extras.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <thread>

#include "report/duration.hpp"
#include "report/terminal.hpp"
#include "scheduling/report/search.hpp"
#include "scheduling/schedule/named.hpp"
#include "support/output.hpp"
#include "support/text.hpp"

namespace proviso::cli {

void tell_at_once(const std::string& message) {
  std::fputs(report::wrapped(printable(message), 2).c_str(), stderr);
}

void require_output_folders(const Invocation& invocation, const std::vector<std::string>& flags) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  for (const std::string& flag : flags) {
    const std::string& path = invocation.value(flag);
    if (!invocation.has(flag) || (path == "-" && flag == "output")) {
      continue;
    }
    const fs::path whole = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    if (fs::is_other(fs::status(path, ignored))) {
      continue;
    }
    if (path == "-" || !fs::is_directory(whole.parent_path(), ignored) ||
        fs::is_directory(whole, ignored)) {
      throw InputError("--" + flag + " needs a file in a folder that exists, not '" += path + "'");
    }
  }
}

schedule::InstanceFile load_instance(const std::string& name, const schedule::Algorithm& algorithm,
                                     const Deadline& deadline) {
  struct stat status {};
  if (name != "-" && (stat(name.c_str(), &status) != 0 || S_ISDIR(status.st_mode))) {
    const std::vector<std::string>& names = schedule::instance_names();
    if (std::find(names.begin(), names.end(), name) != names.end()) {
      return schedule::named_instance(name, algorithm);
    }
    if (name.find_first_of("./") == std::string::npos) {
      const std::string close = did_you_mean(name, names);
      throw InputError("'" + name + "' is neither a file nor a named instance", {},
                       close.empty() ? "the names are " + joined(names, ", ") : close);
    }
  }
  return schedule::read_instance_file(name, algorithm.parameters(), deadline);
}

int cores_for(const Invocation& invocation) {
  const auto cores = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  return invocation.threads() > 0 ? std::min(invocation.threads(), cores) : cores;
}

void warn_if_long(double seconds, int cores, const std::string& advice) {
  if (seconds / cores >= 3600) {
    tell_at_once("warning: by a rough estimate this search will take " +
                 report::rough_duration(seconds / cores) + " on " + std::to_string(cores) +
                 (cores == 1 ? " core. " : " cores. ") + advice);
  }
}

Outcome with_saved_instance(Outcome outcome, const Invocation& invocation,
                            const schedule::Instance& jobs,
                            const schedule::Parameters& parameters) {
  if (!invocation.has("save")) {
    return outcome;
  }
  try {
    write_file(invocation.value("save"), to_csv(jobs));
  } catch (const OutputError& error) {
    tell_at_once(std::string("error: ") + error.what());
    return {ExitStatus::bad_input, std::move(outcome.output)};
  }
  if (invocation.format() == "text") {
    const std::string command = report::replay_command(invocation.value("save"), parameters);
    outcome.output += "Saved. Replay it with: " + printable(command) + "\n";
  }
  return outcome;
}

}  // namespace proviso::cli
