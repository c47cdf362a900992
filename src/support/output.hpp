#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace proviso {

/// Output could not be written: a full disk, a closed pipe, a missing folder.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Replaces the file at `path` at once, so that it is never seen half written and a failure leaves
/// it as it was. Keeps its permissions, and follows symbolic links. Devices and pipes are written
/// in place, and "-" is standard output. Throws OutputError, also where a FileGuard forbids it.
void write_file(const std::string& path, std::string_view content);

/// Where a chain of links ends, even if nothing is there yet. Requires that it is no cycle.
std::string link_target(const std::string& link);

}  // namespace proviso
