#pragma once

#include <cstdint>

namespace proviso {

/// SplitMix64 (Steele, Lea and Flood). The standard distributions differ between libraries, and a
/// seed has to mean the same everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }

  /// An integer in [low, high]. Requires low <= high.
  std::int64_t integer(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(next() % (static_cast<std::uint64_t>(high - low) + 1));
  }

  bool one_in(std::int64_t n) { return integer(1, n) == 1; }

 private:
  std::uint64_t state_;
};

}  // namespace proviso
