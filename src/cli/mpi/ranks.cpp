#include "cli/mpi/ranks.hpp"

#include <mpi.h>

#include <chrono>
#include <exception>
#include <future>
#include <mutex>
#include <string>
#include <thread>

#include "scheduling/search/record_file.hpp"

namespace proviso::mpi {
namespace {

using namespace std::chrono_literals;

/// To a follower: `start` with the record (empty to dismiss it), `task` (empty if none is left),
/// and exactly one `stop` for each start. To rank 0: `request`, `result`, and last `leave`, which
/// holds the error if there was one.
enum Tag { start, task, stop, request, result, leave };

void send(int rank, Tag tag, const std::string& text = {}) {
  MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, rank, tag, MPI_COMM_WORLD);
}

std::string receive(int rank, int tag) {
  MPI_Status status;
  MPI_Probe(rank, tag, MPI_COMM_WORLD, &status);
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  std::string text(length, '\0');
  MPI_Recv(text.data(), length, MPI_CHAR, rank, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return text;
}

std::optional<MPI_Status> waiting(int rank, int tag) {
  int found = 0;
  MPI_Status status;
  MPI_Iprobe(rank, tag, MPI_COMM_WORLD, &found, &status);
  return found != 0 ? std::optional(status) : std::nullopt;
}

int rank_count() {
  int count = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  return count;
}

/// Runs `action`, and returns what it threw in a form that rethrow() understands.
template <typename Action>
std::string failure_of(const Action& action) {
  try {
    action();
    return {};
  } catch (const schedule::Unsettled& error) {
    return std::string("?") + error.what();
  } catch (const std::exception& error) {
    return std::string("!") + error.what();
  }
}

[[noreturn]] void rethrow(const std::string& failure) {
  if (failure.starts_with('?')) {
    throw schedule::Unsettled(failure.substr(1));
  }
  throw InputError(failure.substr(1));
}

/// Answers the followers until all have left, and returns the first failure.
std::string serve(search::Ledger& ledger, const Deadline& deadline) {
  const int ranks = rank_count();
  std::string failure;
  bool stopped = false;
  const auto stop_all = [&] {
    for (int rank = 1; rank < ranks && !stopped; ++rank) {
      send(rank, stop);
    }
    stopped = true;
  };
  for (int working = ranks - 1; working > 0;) {
    if (deadline.passed()) {
      stop_all();
    }
    // A blocking probe would spin, and take the core from this rank's own work.
    const std::optional<MPI_Status> status = waiting(MPI_ANY_SOURCE, MPI_ANY_TAG);
    if (!status) {
      std::this_thread::sleep_for(200us);
      continue;
    }
    const std::string text = receive(status->MPI_SOURCE, status->MPI_TAG);
    std::string failed;
    if (status->MPI_TAG == request) {
      const std::optional<search::Task> next = stopped ? std::nullopt : ledger.take();
      send(status->MPI_SOURCE, task, next ? to_json(*next).dump() : "");
    } else if (status->MPI_TAG == result) {
      failed = failure_of([&] { ledger.hand_back(task_from_json(Json::parse(text), ledger)); });
    } else {
      --working;
      failed = text;
    }
    if (!failed.empty() && failure.empty()) {
      failure = failed;
      request_cancellation();
    }
  }
  stop_all();
  return failure;
}

/// Rank 0's ledger, as a follower sees it.
class RemoteLedger final : public search::Dispatcher {
 public:
  RemoteLedger(search::Record record, std::mutex& line) : plans_(std::move(record)), line_(line) {}

  [[nodiscard]] const search::Plan& plan(std::size_t row) const override {
    return plans_.plan(row);
  }

  std::optional<search::Task> take() override {
    std::unique_lock lock(line_);
    send(0, request);
    const std::string text = receive(0, task);
    lock.unlock();
    return text.empty() ? std::nullopt : std::optional(task_from_json(Json::parse(text), *this));
  }

  void hand_back(const search::Task& done) override {
    const std::string text = to_json(done).dump();
    const std::lock_guard lock(line_);
    send(0, result, text);
  }

 private:
  search::Ledger plans_;
  std::mutex& line_;
};

}  // namespace

void lead(search::Ledger& ledger, int threads, const Deadline& deadline) {
  const std::string orders =
      Json::object({{"threads", threads}, {"record", to_json(ledger.record())}}).dump();
  for (int rank = 1; rank < rank_count(); ++rank) {
    send(rank, start, orders);
  }
  auto others = std::async(std::launch::async, [&] { return serve(ledger, deadline); });
  try {
    work(ledger, threads, deadline);
  } catch (...) {
    request_cancellation();
    throw;  // The future waits for the followers to leave.
  }
  if (const std::string failure = others.get(); !failure.empty()) {
    rethrow(failure);
  }
}

void dismiss() {
  for (int rank = 1; rank < rank_count(); ++rank) {
    send(rank, start);
  }
}

void follow() {
  for (std::string text = receive(0, start); !text.empty(); text = receive(0, start)) {
    std::mutex line;
    auto working = std::async(std::launch::async, [&] {
      return failure_of([&] {
        const Json orders = Json::parse(text);
        RemoteLedger ledger(search::record_from_json(orders.at("record")), line);
        work(ledger, std::stoi(orders.at("threads").text()), {});
      });
    });
    while (working.wait_for(20ms) != std::future_status::ready) {
      const std::lock_guard lock(line);
      if (waiting(0, stop)) {
        request_cancellation();
      }
    }
    send(0, leave, working.get());
    receive(0, stop);
  }
}

}  // namespace proviso::mpi
