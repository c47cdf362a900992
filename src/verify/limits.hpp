#pragma once

// The two ways in which checking stops early. Neither ever counts as verified.

#include <cstdint>
#include <functional>
#include <stdexcept>

namespace proviso::verify {

/// The certificate is malformed, or past a limit.
struct Unreadable : std::runtime_error {
  using std::runtime_error::runtime_error;
};
/// A step does not prove what it should.
struct Wrong : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void expect(bool is_well_formed, const char* complaint) {
  if (!is_well_formed) {
    throw Unreadable(complaint);
  }
}

inline void require(bool is_right, const char* flaw) {
  if (!is_right) {
    throw Wrong(flaw);
  }
}

/// Work is counted, in units of roughly a nanosecond, so every machine gives the same answer.
inline thread_local std::int64_t work_left = 0;
inline thread_local std::function<bool()> is_interrupted;

inline void allow_work(std::int64_t units, const std::function<bool()>& interrupted) {
  work_left = units;
  is_interrupted = interrupted;
}

inline void spend(std::uint64_t units) {
  const std::int64_t before = work_left;
  work_left -= static_cast<std::int64_t>(units);
  expect(work_left >= 0, "it needs more work than the limit for a file of its size");
  expect(before >> 22 == work_left >> 22 || !is_interrupted || !is_interrupted(), "time ran out");
}

/// Called with the size of each table that grows.
inline void limit_memory(std::uint64_t bytes) {
  expect(bytes <= 48U << 20U, "it needs a table larger than the limit of 48 MiB");
}

}  // namespace proviso::verify
