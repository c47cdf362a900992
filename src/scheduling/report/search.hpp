#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "scheduling/search/ledger.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// An exhaustive search as it ended.
struct SearchRun {
  search::Record record;
  /// One for each entry of the record.
  std::vector<search::Finding> findings;
  std::size_t worst_row = 0;
  double seconds = 0;
};

std::string search_text(const SearchRun& run, bool colour);
Json search_json(const SearchRun& run);
/// A row for each value of α.
std::string search_csv(const SearchRun& run);

/// A local search as it ended. Its ratio is a lower bound.
struct AdversaryRun {
  schedule::Parameters parameters;
  int jobs = 0;
  std::int64_t seed = 0;
  search::Worst worst;
  /// Whether the optimum of the worst instance was proved, so that the ratio is that instance's.
  bool optimum_proved = false;
  std::int64_t tried = 0;
  bool finished = false;
  double seconds = 0;
};

std::string adversary_text(const AdversaryRun& run, bool colour);
Json adversary_json(const AdversaryRun& run);

/// {"ratio": ENCLOSURE, "jobs": [...]}
Json worst_json(const search::SearchTally& tally);
/// "3,4", as --grid takes it.
std::string grid_text(const search::Grid& grid);

/// The command that replays the instance file at `path`.
std::string replay_command(const std::string& path, const schedule::Parameters& parameters);

}  // namespace proviso::report
