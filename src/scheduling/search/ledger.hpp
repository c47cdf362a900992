#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "scheduling/search/workers.hpp"

namespace proviso::search {

/// Every count-th piece, from piece index - 1 on.
struct Shard {
  int index = 1;
  int count = 1;

  /// How many of the pieces 0..pieces - 1 it has.
  [[nodiscard]] std::int64_t size(std::int64_t pieces) const {
    return (pieces + count - index) / count;
  }
  friend bool operator==(const Shard&, const Shard&) = default;
};

inline constexpr int max_shards = 1'000'000;

/// A set of integers, held as runs.
class PieceSet {
 public:
  /// Adds begin..end - 1. Requires that none of them is a member.
  void insert(std::int64_t begin, std::int64_t end);
  [[nodiscard]] std::int64_t first_missing_from(std::int64_t number) const;
  [[nodiscard]] std::int64_t size() const;
  /// From each run's first member to one past its last.
  [[nodiscard]] const std::map<std::int64_t, std::int64_t>& runs() const { return runs_; }

 private:
  std::map<std::int64_t, std::int64_t> runs_;
};

/// How far one problem has come within a shard.
struct Entry {
  Problem problem;
  /// Counted within the shard: its first piece is 0, its second 1.
  PieceSet done = {};
  SearchTally tally = {};
};

/// The whole state of a run, as a checkpoint holds it.
struct Record {
  std::vector<Entry> entries;
  Shard shard = {};
};

/// Hands out the pieces that a record lacks, and books what comes back. Safe between threads.
class Ledger final : public Dispatcher {
 public:
  /// Throws InputError for a problem past a limit, or a piece that its plan does not have.
  explicit Ledger(Record record);

  [[nodiscard]] const Plan& plan(std::size_t row) const override { return *plans_.at(row); }
  std::optional<Task> take() override;
  void hand_back(const Task& task) override;

  [[nodiscard]] Record record() const;
  /// One for each problem. With several shards none is complete.
  [[nodiscard]] std::vector<Finding> findings() const;
  /// Whether every piece of the shard is done.
  [[nodiscard]] bool finished() const;
  /// Guesses: how much of the shard's work is done, from 0 to 1, and one core's time for the rest.
  [[nodiscard]] double fraction_done() const;
  [[nodiscard]] double seconds_left() const;

 private:
  mutable std::mutex mutex_;
  Record record_;
  std::vector<std::unique_ptr<Plan>> plans_;
  /// The next piece to hand out, counted within the shard.
  std::size_t next_row_ = 0;
  std::int64_t next_piece_ = 0;
};

}  // namespace proviso::search
