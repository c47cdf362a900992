#pragma once

#include <vector>

#include "number/rational.hpp"
#include "scheduling/schedule/instance.hpp"

namespace proviso::search {

/// One job of a run whose jobs are listed in order of start.
template <typename Number>
struct SketchedJob {
  Number size{};
  Number start{};
  /// The job at whose start it is released, as in a ReleasePattern: itself if it starts on release.
  int anchor = 0;
};

/// A run as a linear program gives it: nearly right, and with its ties unbroken.
template <typename Number>
using Sketch = std::vector<SketchedJob<Number>>;

/// Appends a job, with the earliest release that leaves the run as it is.
void append_job(Sketch<double>& sketch, double size, double start, bool starts_on_release);

/// Leaves out the jobs of at most this size, and keeps the releases of the others.
template <typename Number>
[[nodiscard]] Sketch<Number> without_jobs_up_to(const Sketch<Number>& sketch, const Number& size) {
  Sketch<Number> kept;
  // The new place of each job, or for one that is left out, of the first that is released with it.
  std::vector<int> places(sketch.size(), -1);
  for (int job = 0; job < std::ssize(sketch); ++job) {
    const int anchor = sketch[job].anchor;
    if (sketch[job].size > size) {
      places[job] = static_cast<int>(kept.size());
      const bool leads = places[anchor] < 0;
      places[anchor] = leads ? places[job] : places[anchor];
      kept.push_back({sketch[job].size, sketch[leads ? anchor : job].start, places[anchor]});
    }
  }
  return kept;
}

/// With this many decimal places.
[[nodiscard]] Sketch<Rational> rounded(const Sketch<double>& sketch, int places);

/// An instance on which the jobs start in the sketch's order. Releases are tied to starts, so its
/// ratio depends continuously on the sketch's numbers. Requires positive sizes.
[[nodiscard]] schedule::Instance instance_of(Sketch<Rational> sketch);

}  // namespace proviso::search
