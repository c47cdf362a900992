// A block is infeasible if enclosures refute one instance on all of it. It is feasible if they
// confirm every instance of every requirement, and the prover confirms those that have more
// instances than were listed. Any other block is split.

#include <algorithm>
#include <deque>
#include <numeric>

#include "survey/grid.hpp"
#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

/// A requirement that is not yet proved on a block, and its instances that are not.
struct OpenRequirement {
  const Requirement* requirement = nullptr;
  std::vector<std::size_t> instances;
};

Truth truth_of_all(const std::vector<CellTest>& tests, const Cell& cell) {
  Truth all = Truth::everywhere;
  for (const CellTest& test : tests) {
    const Truth truth = test.on(cell);
    if (truth == Truth::nowhere) {
      return truth;
    }
    all = truth == Truth::unsettled ? truth : all;
  }
  return all;
}

class Classifier {
 public:
  Classifier(const Grid& grid, const std::vector<std::string>& axes, Proving proving,
             const ProveOptions& options)
      : grid_(grid),
        axes_(axes),
        deadline_(options.deadline),
        questioner_(options),
        attempts_left_(proving == Proving::with_prover ? attempts * options.effort : 0),
        cells_(static_cast<std::size_t>(grid.resolution * grid.resolution)) {}

  /// Large blocks come first, so that what a budget leaves undecided is spread evenly.
  std::vector<Feasibility> run(std::vector<OpenRequirement> all) {
    std::deque<std::pair<Block, std::shared_ptr<const std::vector<OpenRequirement>>>> queue;
    queue.emplace_back(grid_.whole(),
                       std::make_shared<std::vector<OpenRequirement>>(std::move(all)));
    for (; !queue.empty() && !deadline_.passed(); queue.pop_front()) {
      const Block block = queue.front().first;
      const auto open = std::make_shared<std::vector<OpenRequirement>>(*queue.front().second);
      const Feasibility found = examine(block, *open);
      if (found != Feasibility::undecided) {
        for (std::int64_t row = block.row; row < block.row + block.size; ++row) {
          std::fill_n(cells_.begin() + row * grid_.resolution + block.column, block.size, found);
        }
      } else if (block.size > 1 && may_progress(*open)) {
        for (const Block& quarter : block.quarters()) {
          queue.emplace_back(quarter, open);
        }
      }
    }
    return std::move(cells_);
  }

 private:
  /// An easy proof costs one attempt, and a hard one or a failure costs more.
  static constexpr std::int64_t attempts = 4000;
  static constexpr std::int64_t cost_of_trouble = 30;

  [[nodiscard]] bool may_progress(const std::vector<OpenRequirement>& open) const {
    return std::ranges::any_of(open, [&](const OpenRequirement& one) {
      return !one.instances.empty() || (attempts_left_ > 0 && !one.requirement->constant);
    });
  }

  Feasibility examine(const Block& block, std::vector<OpenRequirement>& open) {
    const Cell cell = grid_.cell(block);
    bool refuted = false;
    for (OpenRequirement& one : open) {
      const std::optional<Verdict>& constant = one.requirement->constant;
      refuted = refuted || (constant && *constant != Verdict::unknown);
      std::erase_if(one.instances, [&](std::size_t index) {
        const Requirement::Instance& instance = one.requirement->instances[index];
        const Truth guards = refuted ? Truth::nowhere : truth_of_all(instance.guards, cell);
        if (guards == Truth::nowhere) {
          return true;
        }
        const Truth links = truth_of_all(instance.links, cell);
        refuted = links == Truth::nowhere && guards == Truth::everywhere;
        return links == Truth::everywhere;
      });
    }
    if (refuted) {
      return Feasibility::infeasible;
    }
    std::erase_if(open, [&](const OpenRequirement& one) {
      const Requirement& requirement = *one.requirement;
      if (requirement.constant) {
        return false;
      }
      if (one.instances.empty()) {
        return requirement.exhaustive || proves(requirement, block);
      }
      // Enclosures never confirm an identity, or an inequality where it touches 0.
      return block.size == grid_.resolution && proves(requirement, block);
    });
    return open.empty() ? Feasibility::feasible : Feasibility::undecided;
  }

  bool proves(const Requirement& requirement, const Block& block) {
    const Cell cell = grid_.cell(block);
    // Otherwise the claim might hold at some points of the block for want of a range.
    const auto is_in_range = [&](const Requirement::Instance& instance) {
      return truth_of_all(instance.guards, cell) == Truth::everywhere;
    };
    if (attempts_left_ <= 0 || std::ranges::none_of(requirement.instances, is_in_range)) {
      return false;
    }
    Claim claim = requirement.claim;
    const auto side = [&](const std::string& name, const std::vector<Rational>& edges,
                          std::int64_t first) {
      return Variable{name, false, End{edges[first]}, End{edges[first + block.size]}, {}};
    };
    claim.variables.insert(claim.variables.begin(), {side(axes_[0], grid_.across, block.column),
                                                     side(axes_[1], grid_.up, block.row)});
    const std::int64_t hard_before = questioner_.hard_questions();
    const std::optional<Decision> decision = questioner_.ask(claim);
    const bool holds = decision && decision->verdict == Verdict::holds;
    attempts_left_ -= holds && questioner_.hard_questions() == hard_before ? 1 : cost_of_trouble;
    return holds;
  }

  const Grid& grid_;
  const std::vector<std::string>& axes_;
  Deadline deadline_;
  Questioner questioner_;
  std::int64_t attempts_left_;
  std::vector<Feasibility> cells_;
};

}  // namespace

std::vector<Feasibility> classify(const std::vector<Requirement>& requirements, const Grid& grid,
                                  const std::vector<std::string>& axes, Proving proving,
                                  const ProveOptions& options) {
  std::vector<OpenRequirement> open;
  for (const Requirement& requirement : requirements) {
    open.push_back({&requirement, std::vector<std::size_t>(requirement.instances.size())});
    std::iota(open.back().instances.begin(), open.back().instances.end(), 0);
  }
  return Classifier(grid, axes, proving, options).run(std::move(open));
}

}  // namespace proviso::survey
