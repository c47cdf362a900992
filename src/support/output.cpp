#include "support/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "support/guard.hpp"

namespace proviso {
namespace {

[[noreturn]] void fail_to_write(const std::string& path, int code) {
  throw OutputError("cannot write " + (path == "-" ? "to standard output" : "'" + path + "'") +
                    ": " + std::generic_category().message(code));
}

/// Returns 0 or the error number, like the next two.
int write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t count = ::write(descriptor, content.data(), content.size());
    if (count < 0 && errno != EINTR) {
      return errno;
    }
    content.remove_prefix(count < 0 ? 0 : static_cast<std::size_t>(count));
  }
  return 0;
}

int write_in_place(const std::string& path, std::string_view content) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return errno;
  }
  const int code = write_all(descriptor, content);
  return ::close(descriptor) != 0 && code == 0 ? errno : code;
}

int write_and_rename(const std::filesystem::path& target, std::string_view content,
                     const struct stat* old) {
  static std::atomic<unsigned> counter{0};
  std::filesystem::path temporary;
  int descriptor = -1;
  do {
    temporary = target.parent_path() /
                (".proviso-" + std::to_string(::getpid()) + "-" + std::to_string(counter++));
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor < 0 && errno == EEXIST);
  if (descriptor < 0) {
    return errno;
  }
  if (old != nullptr) {
    ::fchmod(descriptor, old->st_mode & 0777U);  // Some file systems have no permissions to keep.
  }
  int code = write_all(descriptor, content);
  if (code == 0 && ::fsync(descriptor) != 0 && errno != EINVAL) {
    code = errno;
  }
  if (::close(descriptor) != 0 && code == 0) {
    code = errno;
  }
  if (code == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) {
    code = errno;
  }
  if (code != 0) {
    ::unlink(temporary.c_str());
  }
  return code;
}

/// The standard stream that `file` is, or -1. Renaming over one would cut the shell off from it.
int standard_stream(const struct stat& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};
    if (::fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev &&
        stream.st_ino == file.st_ino) {
      return descriptor;
    }
  }
  return -1;
}

int write_anywhere(const std::string& path, std::string_view content) {
  if (path == "-") {
    return write_all(STDOUT_FILENO, content);
  }
  struct stat old {};
  if (::stat(path.c_str(), &old) != 0) {
    return errno == ENOENT ? write_and_rename(link_target(path), content, nullptr) : errno;
  }
  if (const int stream = standard_stream(old); stream >= 0) {
    return write_all(stream, content);
  }
  if (!S_ISREG(old.st_mode)) {
    return write_in_place(path, content);
  }
  return ::access(path.c_str(), W_OK) != 0 ? errno
                                           : write_and_rename(link_target(path), content, &old);
}

}  // namespace

std::string link_target(const std::string& link) {
  std::filesystem::path path = link;
  std::error_code error;
  while (std::filesystem::is_symlink(path, error)) {
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

void write_file(const std::string& path, std::string_view content) {
  FileGuard::permit_write(path);
  if (const int code = write_anywhere(path, content); code != 0) {
    fail_to_write(path, code);
  }
}

}  // namespace proviso
