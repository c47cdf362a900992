#pragma once

#include <string>

namespace proviso {

/// Keeps a run from losing a file. While one lives, read_file_bytes notes each file that it reads,
/// and write_file refuses to replace one. A file is known by its device and inode, so a link to it,
/// or a stream redirected to it, is the same file. There may be one at a time; any thread may read
/// and write meanwhile.
class FileGuard {
 public:
  /// An `updated` file, such as a checkpoint, is read and then written on purpose.
  enum class Use { written, updated };

  FileGuard();
  FileGuard(const FileGuard&) = delete;
  FileGuard& operator=(const FileGuard&) = delete;
  ~FileGuard();

  /// Announces an output, so that a slip is refused before any work: here if it is a file that
  /// another output or an input is, and otherwise when that file is read. `path` is "-" for
  /// standard output, and messages call it `role`. Throws InputError.
  static void will_write(const std::string& role, const std::string& path, Use use = Use::written);
  /// Announces, before any output, a path that is an input if there is such a file. "-" is
  /// standard input.
  static void will_read(const std::string& path);

  /// For read_file_bytes. Throws InputError if the open file is an announced output.
  static void note_read(int descriptor, const std::string& name);
  /// For write_file. Throws OutputError if the run read the file at `path`.
  static void permit_write(const std::string& path);
};

}  // namespace proviso
