#include "scheduling/search/sketch.hpp"

#include <algorithm>
#include <cstdint>

namespace proviso::search {
namespace {

/// Makes each job longer than those that it overtakes. An equal size will do only if it is not
/// released later.
void settle_overtaking(Sketch<Rational>& sketch) {
  const Rational trifle(1, 10'000'000'000);
  for (int job = static_cast<int>(sketch.size()) - 1; job > 0; --job) {
    for (int earlier = sketch[job].anchor + 1; earlier < job; ++earlier) {
      if (sketch[earlier].size <= sketch[job].size) {
        const bool is_later = sketch[earlier].anchor > sketch[job].anchor;
        sketch[earlier].size = sketch[job].size + (is_later ? trifle : Rational(0));
      }
    }
  }
}

}  // namespace

void append_job(Sketch<double>& sketch, double size, double start, bool starts_on_release) {
  int anchor = static_cast<int>(sketch.size());
  sketch.push_back({size, start, anchor});
  if (anchor > 0 && !starts_on_release) {
    do {
      --anchor;
    } while (sketch[anchor].anchor != anchor && sketch[anchor].size >= size);
    sketch.back().anchor = anchor;
  }
}

Sketch<Rational> rounded(const Sketch<double>& sketch, int places) {
  const Rational scale = pow(Rational(10), places);
  const auto round = [&](double value) {
    return floor(Rational::from_double(std::max(value, 0.0)) * scale + Rational(1, 2)) / scale;
  };
  Sketch<Rational> exact;
  for (const SketchedJob<double>& job : sketch) {
    exact.push_back({round(job.size), round(job.start), job.anchor});
  }
  return exact;
}

schedule::Instance instance_of(Sketch<Rational> sketch) {
  // A release nearer than this to the start before it might come before that start.
  const Rational safe_distance(1, 1000);
  settle_overtaking(sketch);
  schedule::Instance jobs;
  for (int job = 0; job < std::ssize(sketch); ++job) {
    const auto& [size, start, anchor] = sketch[job];
    schedule::Job made{{0, 1}, {size, 0}, static_cast<std::uint32_t>(anchor)};
    if (anchor == job && (job == 0 || start - sketch[job - 1].start > safe_distance)) {
      made = {{start, 0}, made.size};
    } else if (anchor == job) {
      made.release.at = std::max(start - sketch[job - 1].start, Rational(0));
      made.after = static_cast<std::uint32_t>(job - 1);
    } else if (sketch[anchor].anchor == anchor && size <= sketch[anchor].size) {
      made = {jobs[anchor].release, made.size, jobs[anchor].after};
    }
    jobs.push_back(std::move(made));
  }
  return jobs;
}

}  // namespace proviso::search
