#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/schedule/instance.hpp"
#include "support/error.hpp"

namespace proviso::schedule {

struct InstanceFile {
  Instance jobs;
  /// What the reader left out or assumed, for the user to see.
  std::vector<std::string> notes;
};

/// Reads CSV, JSON (a list of jobs, or what `search` prints) or the Standard Workload Format,
/// telling them apart by content. Values may use `m`, `alpha` and `lambda` of `parameters`.
/// Throws InputError, with the line, for anything but a valid instance of 1 to max_jobs jobs.
[[nodiscard]] InstanceFile read_instance(const std::shared_ptr<const Source>& source,
                                         const Parameters& parameters,
                                         const Deadline& deadline = {});

/// The most that an instance file may hold, before and after it is unpacked.
inline constexpr std::size_t max_instance_bytes = std::size_t{256} << 20U;

/// The same for a file, or standard input for "-", which may be compressed with gzip.
[[nodiscard]] InstanceFile read_instance_file(const std::string& path, const Parameters& parameters,
                                              const Deadline& deadline = {});

/// Exact text that read_instance reads back: "0", "1/3+eps", "start(2)+eps".
[[nodiscard]] std::string release_text(const Job& job);
[[nodiscard]] std::string size_text(const Job& job);

/// The instance as a CSV file, a row a job.
[[nodiscard]] std::string to_csv(const Instance& instance);

}  // namespace proviso::schedule
