#include "scheduling/search/plan.hpp"

#include <algorithm>

namespace proviso::search {

void Plan::add_stage(std::int64_t pieces, double work) {
  const std::int64_t begin = stages_.empty() ? 0 : stages_.back().end;
  stages_.push_back({begin, begin + pieces, work});
}

double Plan::share_before(std::int64_t piece) const {
  double before = 0;
  double all = 0;
  for (const Stage& stage : stages_) {
    const std::int64_t inside = std::clamp(piece, stage.begin, stage.end) - stage.begin;
    before +=
        stage.work * static_cast<double>(inside) / static_cast<double>(stage.end - stage.begin);
    all += stage.work;
  }
  return before / all;
}

bool Plan::run(std::int64_t piece, SearchTally& tally, const Deadline& deadline) const {
  int jobs = 1;
  while (stages_[jobs - 1].end <= piece) {
    ++jobs;
  }
  const Stage& stage = stages_[jobs - 1];
  // Neighbours cost about the same, so they are scattered to keep the time left honest.
  // Multiplying by a prime above their number permutes them.
  constexpr std::int64_t prime = 2'654'435'761;
  const std::int64_t index = (piece - stage.begin) * prime % (stage.end - stage.begin);
  try {
    cover({piece, jobs, index}, tally, deadline);
  } catch (const schedule::OutOfTime&) {
    return false;
  }
  return true;
}

std::unique_ptr<Plan> make_plan(const Problem& problem) {
  return problem.method == Method::continuous ? make_continuous_plan(problem)
                                              : make_grid_plan(problem);
}

}  // namespace proviso::search
