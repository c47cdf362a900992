#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <mutex>

#include "report/duration.hpp"
#include "support/budget.hpp"

namespace proviso::cli {
namespace {

/// Quicker work shows nothing.
constexpr std::chrono::milliseconds quiet_time(500);

class ProgressBar {
 public:
  explicit ProgressBar(std::string label) : label_(std::move(label)) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() {
    if (was_drawn_) {
      wipe_status_line();
    }
  }

  void show(double fraction) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock || Clock::now() < next_) {
      return;
    }
    next_ = Clock::now() + std::chrono::milliseconds(100);
    constexpr int width = 20;
    const int percent = fraction > 0 ? static_cast<int>(std::min(fraction, 1.0) * 100) : 0;
    const std::string filled(static_cast<std::size_t>(percent * width / 100), '#');
    std::fprintf(stderr, "\r%s [%-*s] %d%%%s\x1b[K", label_.c_str(), width, filled.c_str(), percent,
                 time_left(fraction).c_str());
    was_drawn_ = true;
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string time_left(double fraction) const {
    if (!(fraction > 0 && fraction < 1)) {
      return "";
    }
    const double seconds =
        std::chrono::duration<double>(Clock::now() - start_).count() * (1 - fraction) / fraction;
    if (seconds >= 3600) {
      return ", " + report::rough_duration(seconds) + " left";
    }
    const bool in_minutes = seconds >= 90;
    return ", about " + std::to_string(std::lround(in_minutes ? seconds / 60 : seconds)) +
           (in_minutes ? " min left" : " s left");
  }

  std::string label_;
  Clock::time_point start_ = Clock::now();
  std::mutex mutex_;
  Clock::time_point next_ = start_ + quiet_time;
  bool was_drawn_ = false;
};

std::string environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

bool wants_decoration(Stream stream) {
  return isatty(static_cast<int>(stream)) == 1 && environment_value("NO_COLOR").empty() &&
         environment_value("TERM") != "dumb";
}

Progress progress_bar(const std::string& label) {
  if (!wants_decoration(Stream::error)) {
    return [](double /*fraction*/) {};
  }
  return [bar = std::make_shared<ProgressBar>(label)](double fraction) { bar->show(fraction); };
}

StatusLine::StatusLine(std::function<std::string()> doing) {
  if (!wants_decoration(Stream::error)) {
    return;
  }
  thread_ = std::jthread([doing = std::move(doing)](const std::stop_token& stop) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any nothing;
    bool was_drawn = false;
    while (!nothing.wait_for(lock, stop, quiet_time, [&] { return stop.stop_requested(); })) {
      const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
      std::fprintf(stderr, "\r%s, %.0f s\x1b[K", doing().c_str(), seconds);
      was_drawn = true;
    }
    if (was_drawn) {
      wipe_status_line();
    }
  });
}

void wipe_status_line() {
  if (wants_decoration(Stream::error)) {
    std::fputs("\r\x1b[K", stderr);
  }
}

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { request_cancellation(); };
  // Without SA_RESTART, Ctrl-C also ends a wait for standard input.
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace proviso::cli
