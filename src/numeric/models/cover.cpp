#include "numeric/models/cover.hpp"

#include <algorithm>
#include <atomic>

namespace proviso::numeric {
namespace {

// Far more than the search allows itself, so that whatever it found is confirmed.
constexpr std::int64_t most_boxes_in_leaf = 1 << 14;
// Bounds the memory for the leaves that are waiting to be tested.
constexpr std::size_t leaves_at_once = 4096;

}  // namespace

std::pair<FastBox, FastBox> halves_of(const FastBox& box, std::size_t side) {
  const double lower = box[side].lower_double();
  const double upper = box[side].upper_double();
  const double middle = std::clamp(lower / 2 + upper / 2, lower, upper);
  std::pair halves{box, box};
  halves.first[side] = FastInterval::between(lower, middle);
  halves.second[side] = FastInterval::between(middle, upper);
  return halves;
}

TesterPool::TesterPool(const Clause& clause, int threads) : clause_(clause), threads_(threads) {}

void TesterPool::for_each(std::size_t count,
                          const std::function<void(ClauseTester&, std::size_t)>& test) {
  const std::size_t workers = std::min(count, threads_.count());
  while (testers_.size() < workers) {
    testers_.emplace_back(clause_);
  }
  std::atomic<std::size_t> next = 0;
  threads_.for_each(workers, [&](std::size_t worker) {
    for (std::size_t index = next++; index < count; index = next++) {
      test(testers_[worker], index);
    }
  });
}

std::int64_t TesterPool::work() const {
  std::int64_t total = 0;
  for (const ClauseTester& tester : testers_) {
    total += tester.work();
  }
  return total;
}

std::int64_t TesterPool::boxes() const {
  std::int64_t total = 0;
  for (const ClauseTester& tester : testers_) {
    total += tester.boxes();
  }
  return total;
}

bool covers(const Clause& clause, const FastBox& box, std::string_view cuts, TesterPool& testers) {
  std::vector<FastBox> open{box};
  std::vector<FastBox> leaves;
  std::atomic<bool> holds = true;
  for (const char cut : cuts) {
    const auto side = static_cast<std::size_t>(cut - first_side);
    if (open.empty() || !holds || (cut != uncut && side >= clause.monomials.variables())) {
      return false;
    }
    FastBox next = std::move(open.back());
    open.pop_back();
    if (cut == uncut) {
      leaves.push_back(std::move(next));
    } else {
      auto [lower, upper] = halves_of(next, side);
      open.push_back(std::move(upper));
      open.push_back(std::move(lower));
    }
    if (open.empty() || leaves.size() == leaves_at_once) {
      testers.for_each(leaves.size(), [&](ClauseTester& tester, std::size_t i) {
        if (tester.doubt(leaves[i], 1, most_boxes_in_leaf)) {
          holds = false;
        }
      });
      leaves.clear();
    }
  }
  return open.empty() && holds;
}

}  // namespace proviso::numeric
