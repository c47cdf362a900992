#include "support/guard.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "support/error.hpp"
#include "support/output.hpp"

namespace proviso {
namespace {

/// Of a plain file. Writing to a device or a pipe replaces nothing.
using FileId = std::pair<dev_t, ino_t>;

std::optional<FileId> id_if_plain(int result, const struct stat& file) {
  return result == 0 && S_ISREG(file.st_mode) ? std::optional(FileId(file.st_dev, file.st_ino))
                                              : std::nullopt;
}

std::optional<FileId> id_of_open(int descriptor) {
  struct stat file {};
  return id_if_plain(::fstat(descriptor, &file), file);
}

std::optional<FileId> id_at(const std::string& path) {
  struct stat file {};
  return path == "-" ? id_of_open(STDOUT_FILENO) : id_if_plain(::stat(path.c_str(), &file), file);
}

struct AnnouncedOutput {
  std::string role;
  std::string path;
  FileGuard::Use use = FileGuard::Use::written;
};

struct GuardedFiles {
  std::mutex mutex;
  bool is_guarded = false;
  /// With the name under which each was read.
  std::map<FileId, std::string> inputs;
  std::vector<AnnouncedOutput> outputs;
};

GuardedFiles& guarded_files() {
  static GuardedFiles files;
  return files;
}

/// The same for every way to name a file that is yet to be made; empty for any other.
std::filesystem::path future_place(const std::string& path) {
  std::error_code error;
  if (path == "-" || std::filesystem::exists(path, error) || error) {
    return {};
  }
  return std::filesystem::weakly_canonical(std::filesystem::absolute(link_target(path), error),
                                           error);
}

bool is_one_output(const std::string& a, const std::string& b) {
  if (a == "-" && b == "-") {
    return true;
  }
  if (const std::optional<FileId> id = id_at(a)) {
    return id == id_at(b);
  }
  return !future_place(a).empty() && future_place(a) == future_place(b);
}

[[noreturn]] void refuse_output(const AnnouncedOutput& output, const std::string& input) {
  throw InputError(output.role + " would replace '" + input + "', which this run reads", {},
                   "an input and an output cannot be the same file");
}

}  // namespace

FileGuard::FileGuard() {
  GuardedFiles& files = guarded_files();
  const std::lock_guard lock(files.mutex);
  files.is_guarded = true;
}

FileGuard::~FileGuard() {
  GuardedFiles& files = guarded_files();
  const std::lock_guard lock(files.mutex);
  files.is_guarded = false;
  files.inputs.clear();
  files.outputs.clear();
}

void FileGuard::will_write(const std::string& role, const std::string& path, Use use) {
  GuardedFiles& files = guarded_files();
  const std::lock_guard lock(files.mutex);
  const auto other = std::ranges::find_if(files.outputs, [&](const AnnouncedOutput& output) {
    return is_one_output(output.path, path);
  });
  if (other != files.outputs.end()) {
    throw InputError(role + " and " + other->role + " would be the same file" +
                     (path == "-" ? "" : ", '" + path + "'"));
  }
  files.outputs.push_back({role, path, use});
  if (const std::optional<FileId> id = id_at(path); id && files.inputs.contains(*id)) {
    refuse_output(files.outputs.back(), files.inputs.at(*id));
  }
}

void FileGuard::will_read(const std::string& path) {
  GuardedFiles& files = guarded_files();
  const std::lock_guard lock(files.mutex);
  if (const std::optional<FileId> id = path == "-" ? id_of_open(STDIN_FILENO) : id_at(path)) {
    files.inputs.emplace(*id, path == "-" ? "<stdin>" : path);
  }
}

void FileGuard::note_read(int descriptor, const std::string& name) {
  GuardedFiles& files = guarded_files();
  const std::lock_guard lock(files.mutex);
  const std::optional<FileId> id = files.is_guarded ? id_of_open(descriptor) : std::nullopt;
  if (!id) {
    return;
  }
  const auto output = std::ranges::find_if(
      files.outputs, [&](const AnnouncedOutput& one) { return id_at(one.path) == id; });
  if (output != files.outputs.end() && output->use == Use::updated) {
    return;
  }
  // Noted first, as a reader may go on without a file that it could not read.
  files.inputs.emplace(*id, name);
  if (output != files.outputs.end()) {
    refuse_output(*output, name);
  }
}

void FileGuard::permit_write(const std::string& path) {
  GuardedFiles& files = guarded_files();
  const std::lock_guard lock(files.mutex);
  if (const std::optional<FileId> id = id_at(path); id && files.inputs.contains(*id)) {
    throw OutputError("the output would replace '" + files.inputs.at(*id) +
                      "', which this run reads");
  }
}

}  // namespace proviso
