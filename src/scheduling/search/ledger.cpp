#include "scheduling/search/ledger.hpp"

#include "support/error.hpp"

namespace proviso::search {

void PieceSet::insert(std::int64_t begin, std::int64_t end) {
  if (const auto after = runs_.find(end); after != runs_.end()) {
    end = after->second;
    runs_.erase(after);
  }
  const auto later = runs_.lower_bound(begin);
  if (later != runs_.begin() && std::prev(later)->second == begin) {
    std::prev(later)->second = end;
  } else {
    runs_.emplace(begin, end);
  }
}

std::int64_t PieceSet::first_missing_from(std::int64_t number) const {
  const auto later = runs_.upper_bound(number);
  return later == runs_.begin() ? number : std::max(number, std::prev(later)->second);
}

std::int64_t PieceSet::size() const {
  std::int64_t total = 0;
  for (const auto& [begin, end] : runs_) {
    total += end - begin;
  }
  return total;
}

Ledger::Ledger(Record record) : record_(std::move(record)) {
  for (const Entry& entry : record_.entries) {
    plans_.push_back(make_plan(entry.problem));
    const auto& runs = entry.done.runs();
    if (!runs.empty() && runs.rbegin()->second > record_.shard.size(plans_.back()->pieces())) {
      throw InputError("the checkpoint lists pieces that this search does not have");
    }
  }
}

std::optional<Task> Ledger::take() {
  const std::lock_guard lock(mutex_);
  const Shard& shard = record_.shard;
  for (; next_row_ < plans_.size(); ++next_row_, next_piece_ = 0) {
    const Entry& entry = record_.entries[next_row_];
    next_piece_ = entry.done.first_missing_from(next_piece_);
    if (next_piece_ < shard.size(plans_[next_row_]->pieces())) {
      Task task = {next_row_, next_piece_++ * shard.count + shard.index - 1};
      task.tally.worst = entry.tally.worst;
      return task;
    }
  }
  return std::nullopt;
}

void Ledger::hand_back(const Task& task) {
  const std::lock_guard lock(mutex_);
  Entry& entry = record_.entries.at(task.row);
  if (task.finished) {
    entry.tally.add(task.tally);
    const std::int64_t number = task.piece / record_.shard.count;
    entry.done.insert(number, number + 1);
  } else {
    // The piece will be counted when it is run again, but what it found is found.
    SearchTally found;
    found.worst = task.tally.worst;
    entry.tally.add(found);
  }
}

Record Ledger::record() const {
  const std::lock_guard lock(mutex_);
  return record_;
}

std::vector<Finding> Ledger::findings() const {
  const std::lock_guard lock(mutex_);
  std::vector<Finding> findings;
  for (std::size_t row = 0; row < plans_.size(); ++row) {
    const Entry& entry = record_.entries[row];
    const std::int64_t pieces = record_.shard.size(plans_[row]->pieces());
    const bool complete = record_.shard.count == 1 && entry.done.size() == pieces;
    findings.push_back({entry.tally, complete, entry.done.size(), pieces});
  }
  return findings;
}

bool Ledger::finished() const {
  for (const Finding& finding : findings()) {
    if (finding.pieces_done < finding.pieces) {
      return false;
    }
  }
  return true;
}

double Ledger::fraction_done() const {
  const std::lock_guard lock(mutex_);
  const int stride = record_.shard.count;
  double done = 0;
  for (std::size_t row = 0; row < plans_.size(); ++row) {
    for (const auto& [begin, end] : record_.entries[row].done.runs()) {
      done += plans_[row]->share_before(end * stride) - plans_[row]->share_before(begin * stride);
    }
  }
  return done / static_cast<double>(plans_.size());
}

double Ledger::seconds_left() const {
  if (finished()) {
    return 0;
  }
  // Rows differ only in α, so one stands for all.
  return plans_.back()->estimate_seconds() * static_cast<double>(plans_.size()) *
         (1 - fraction_done()) / record_.shard.count;
}

}  // namespace proviso::search
