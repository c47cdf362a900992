#include "helpers/process.hpp"

#include <fcntl.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "helpers/paths.hpp"
#include "helpers/skip.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

/// Starts argv with standard input, output and error on these files.
pid_t start_in_own_group(const std::vector<char*>& argv, const std::array<const char*, 3>& files) {
  const pid_t child = fork();
  if (child < 0) {
    throw std::runtime_error("cannot start a process");
  }
  if (child > 0) {
    setpgid(child, child);
    return child;
  }
  setpgid(0, 0);
#ifdef __linux__
  // A signal to the test's group no longer reaches the child.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  for (std::size_t stream = 0; stream < files.size(); ++stream) {
    dup2(open(files[stream], O_RDWR | O_CLOEXEC), static_cast<int>(stream));
  }
  execvp(argv[0], argv.data());
  _exit(127);
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, static_cast<id_t>(child), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         info.si_pid == child;
}

bool ends_in_time(pid_t child, const RunOptions& options) {
  const auto limit = std::chrono::steady_clock::now() + options.time_limit;
  bool owes_signal = static_cast<bool>(options.signal_when);
  while (!has_ended(child)) {
    if (std::chrono::steady_clock::now() > limit) {
      return false;
    }
    if (owes_signal && options.signal_when(child)) {
      kill(child, options.signal);
      owes_signal = false;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

}  // namespace

void need_program(const std::string& name) {
  const char* path = std::getenv("PATH");
  if (std::getenv("PROVISO_SKIP_MISSING") == nullptr || path == nullptr ||
      name.find('/') != std::string::npos) {
    return;
  }
  const auto has_it = [&](const std::string& folder) {
    return access((folder + "/" + name).c_str(), X_OK) == 0;
  };
  if (std::ranges::none_of(split_at(path, ':'), has_it)) {
    skip_for_missing(name);
  }
}

void need_debian_libraries() {
  if (std::filesystem::exists(source_path(".conda/conda-meta"))) {
    skip_for_missing("a build on Debian's libraries");
  }
}

RunResult run_process(const std::vector<std::string>& words, const RunOptions& options) {
  need_program(words.front());
  // env sets the folder and the variables, and searches the PATH.
  std::vector<std::string> command{"env", "-C", options.folder.empty() ? "." : options.folder};
  command.insert(command.end(), options.environment.begin(), options.environment.end());
  command.insert(command.end(), words.begin(), words.end());
  std::vector<char*> argv;
  argv.reserve(command.size() + 1);
  for (std::string& word : command) {
    argv.push_back(word.data());
  }
  argv.push_back(nullptr);

  const TemporaryFolder streams;
  const std::string in = streams.write("in", options.input);
  const std::string out = streams.write("out", "");
  const std::string err = streams.write("err", "");
  const pid_t child = start_in_own_group(argv, {in.c_str(), out.c_str(), err.c_str()});
  const bool ended = ends_in_time(child, options);
  // The child is not yet reaped, so its id cannot have gone to another group.
  kill(-child, SIGKILL);
  int status = 0;
  waitpid(child, &status, 0);
  if (!ended) {
    throw std::runtime_error(words.front() + " hung, and was killed");
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(out),
          read_file(err)};
}

RunResult run_proviso(std::vector<std::string> arguments, const RunOptions& options) {
  arguments.insert(arguments.begin(), build_path("proviso"));
  return run_process(arguments, options);
}

bool handles_interrupts(int process) {
  const std::string folder = "/proc/" + std::to_string(process);
  // Until it has started its program, a child has the test's own handlers.
  std::error_code gone;
  if (std::filesystem::equivalent(folder + "/exe", "/proc/self/exe", gone)) {
    return false;
  }
  std::ifstream status(folder + "/status");
  for (std::string word; status >> word;) {
    if (word == "SigCgt:" && status >> word) {
      return (std::stoull(word, nullptr, 16) & (1U << (SIGINT - 1))) != 0;
    }
  }
  return false;
}

std::function<bool(int)> has_warned(const std::string& text) {
  return [text](int process) {
    if (!handles_interrupts(process)) {
      return false;
    }
    std::ostringstream said;
    said << std::ifstream("/proc/" + std::to_string(process) + "/fd/2").rdbuf();
    return said.str().find(text) != std::string::npos;
  };
}

TemporaryFolder::TemporaryFolder()
    : path_(std::filesystem::temp_directory_path() / "proviso-test-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) {
    throw std::runtime_error("cannot make " + path_);
  }
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::path(const std::string& relative) const {
  return relative.empty() ? path_ : path_ + "/" + relative;
}

std::string TemporaryFolder::write(const std::string& relative, const std::string& content) const {
  const std::filesystem::path file = path(relative);
  std::filesystem::create_directories(file.parent_path());
  if (!(std::ofstream(file, std::ios::binary) << content << std::flush)) {
    throw std::runtime_error("cannot write " + file.string());
  }
  return file;
}

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path);
  }
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

}  // namespace proviso::testing
