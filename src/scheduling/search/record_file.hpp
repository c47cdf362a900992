#pragma once

#include <string>
#include <vector>

#include "scheduling/search/ledger.hpp"
#include "support/json.hpp"

namespace proviso::search {

/// The version of checkpoints. It covers the way in which plans number their pieces.
inline constexpr int record_format = 1;

/// "grid", "plain-grid" or "continuous".
[[nodiscard]] const char* name_of(Method method);

[[nodiscard]] Json to_json(const Record& record);
[[nodiscard]] Json to_json(const Task& task);

/// Both run the worst instance again rather than trust a stored ratio, and throw InputError.
[[nodiscard]] Record record_from_json(const Json& json);
[[nodiscard]] Task task_from_json(const Json& json, const Dispatcher& dispatcher);

/// Reads a checkpoint, or a shard's JSON report. Throws InputError for anything else.
[[nodiscard]] Record read_record(const std::string& path);

/// The checkpoint at `path`, or `fresh` if there is none or the file is empty.
/// Throws InputError if it is damaged, or is of other problems or another shard than `fresh`.
[[nodiscard]] Record resume(const std::string& path, Record fresh);

/// The record of the whole search, from the files of its shards. Throws InputError unless they are
/// of the same problems, finished, and each shard exactly once.
[[nodiscard]] Record merge_shards(const std::vector<std::string>& paths);

}  // namespace proviso::search
