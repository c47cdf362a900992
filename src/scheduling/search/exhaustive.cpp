#include "scheduling/search/exhaustive.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <thread>

#include "scheduling/search/record_file.hpp"
#include "support/output.hpp"

namespace proviso::search {

Finding find_worst(const Problem& problem, int threads, const Deadline& deadline) {
  Ledger ledger({{Entry{problem}}});
  work(ledger, threads, deadline);
  return ledger.findings().front();
}

void supervise(const Ledger& ledger, const std::function<void()>& run,
               const std::string& checkpoint, const Progress& progress) {
  using namespace std::chrono_literals;
  using Clock = std::chrono::steady_clock;
  std::string saved;
  const auto save = [&] {
    std::string text = checkpoint.empty() ? "" : to_json(ledger.record()).dump();
    if (text != saved) {
      write_file(checkpoint, text);
      saved = std::move(text);
    }
  };
  save();

  const auto began = Clock::now();
  const double done_before = ledger.fraction_done();
  const auto watch = [&](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any nothing;
    auto next_save = began;
    while (!nothing.wait_for(lock, stop, 100ms, [&] { return stop.stop_requested(); })) {
      if (progress && done_before < 1) {
        progress((ledger.fraction_done() - done_before) / (1 - done_before));
      }
      if (const auto now = Clock::now(); now >= next_save) {
        next_save = now + std::min<Clock::duration>((now - began) / 20, 30s);
        try {
          save();
        } catch (const OutputError&) {
          // A disk that is full for a moment must not end a long run; the last save reports it.
          next_save += 1s;
        }
      }
    }
  };
  {
    const std::jthread watcher(watch);
    run();
  }
  save();
}

}  // namespace proviso::search
