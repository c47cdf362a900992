#include "prove/pointwise/pointwise.hpp"

#include <algorithm>

#include "prove/pointwise/scan.hpp"
#include "support/parallel.hpp"

namespace proviso {
namespace pointwise {
namespace {

constexpr std::int64_t default_point_limit = 1'000'000'000;

// The range is cut into chunks, and these are scanned in waves. Neither depends on the number of
// threads, and tallies are joined in order, so no result does.
constexpr std::size_t chunk_size = 4096;
constexpr std::size_t max_wave_chunks = 128;
constexpr std::size_t max_wave_rows = 1 << 14;

// When every claim has a witness, only its margin and where it holds are left to find.
constexpr std::size_t max_chunks_once_decided = 256;

bool same_end(const std::optional<End>& a, const std::optional<End>& b) {
  return a && b ? a->value == b->value && a->open == b->open : !a && !b;
}

bool same_points(const Claim& a, const Claim& b) {
  const auto same_variable = [](const Variable& x, const Variable& y) {
    return x.name == y.name && x.integer == y.integer && x.values == y.values &&
           same_end(x.lower, y.lower) && same_end(x.upper, y.upper);
  };
  const auto same_comparison = [](const Comparison& x, const Comparison& y) {
    return x.left == y.left && x.relation == y.relation && x.right == y.right;
  };
  return std::equal(a.variables.begin(), a.variables.end(), b.variables.begin(), b.variables.end(),
                    same_variable) &&
         std::equal(a.assumptions.begin(), a.assumptions.end(), b.assumptions.begin(),
                    b.assumptions.end(), same_comparison);
}

/// Claims that are scanned together.
struct Group {
  std::vector<const Claim*> claims;
  Walk walk;
};

// A claim that balls cannot evaluate goes last and alone, so that it does not hold up the others.
std::vector<Group> groups_of(std::span<const Claim> claims, const ProveOptions& options) {
  constexpr std::size_t max_group_size = 256;
  const Rational limit = Rational(default_point_limit) * options.effort;
  std::vector<Group> groups;
  std::vector<const Claim*> slow;
  for (const Claim& claim : claims) {
    const auto is_quick = [](const Comparison& link) { return BallTape::handles(link.margin()); };
    if (!std::all_of(claim.links.begin(), claim.links.end(), is_quick)) {
      slow.push_back(&claim);
      continue;
    }
    const auto group = std::find_if(groups.rbegin(), groups.rend(), [&](const Group& other) {
      return other.claims.size() < max_group_size && same_points(*other.claims.front(), claim);
    });
    if (group == groups.rend()) {
      groups.push_back({{&claim}, Walk(claim, limit)});
    } else {
      group->claims.push_back(&claim);
    }
  }
  for (const Claim* claim : slow) {
    groups.push_back({{claim}, Walk(*claim, limit)});
  }
  return groups;
}

std::vector<std::vector<Row>> next_wave(Walk& walk, std::size_t chunks, const Deadline& deadline) {
  std::vector<std::vector<Row>> wave;
  std::size_t rows = 0;
  do {
    rows += wave.emplace_back(walk.next(chunk_size)).size();
  } while (wave.size() < chunks && rows < max_wave_rows && !walk.finished() && !deadline.passed());
  return wave;
}

std::vector<Tally> scan_range(Group& group, const Scanner& scanner, const Deadline& deadline,
                              Threads& threads) {
  std::vector<Tally> totals(group.claims.size());
  for (std::size_t done = 0; !group.walk.finished();) {
    const auto wave =
        next_wave(group.walk, std::clamp<std::size_t>(8 * done, 2, max_wave_chunks), deadline);
    std::vector<std::vector<Tally>> parts(wave.size());
    const auto scan = [&](std::size_t i) { parts[i] = scanner(wave[i], totals, deadline); };
    threads.for_each(wave.size(), scan);
    for (const std::vector<Tally>& part : parts) {
      for (std::size_t i = 0; i < totals.size(); ++i) {
        totals[i].append(part[i]);
        if (done == 0) {
          totals[i].start = part[i].start;
        }
      }
      ++done;
    }
    const auto has_witness = [](const Tally& tally) { return tally.offence.has_value(); };
    const bool enough =
        done >= max_chunks_once_decided && std::all_of(totals.begin(), totals.end(), has_witness);
    if ((enough || deadline.passed()) && !group.walk.finished()) {
      const std::vector<Row> rest = group.walk.next(chunk_size);
      if (!rest.empty() || !group.walk.finished()) {
        for (Tally& tally : totals) {
          tally.note_stuck(rest.empty() ? Values() : rest.front().first, Obstacle::Limit::time);
        }
      }
      break;
    }
  }
  return totals;
}

Decision conclude(Tally tally, const Claim& claim, const PointJudge& judge,
                  const std::optional<BadEnd>& bad_end, bool with_margin) {
  if (bad_end) {
    tally.note_stuck(bad_end->point, Obstacle::Limit::precision);
  }
  Decision decision = decision_of(tally, claim, judge, with_margin);
  if (bad_end && !decision.witness) {
    if (Witness witness = judge.witness(*bad_end); witness.subexpression) {
      decision.verdict = Verdict::undefined;
      decision.witness = std::move(witness);
      decision.obstacle.reset();
    }
  }
  return decision;
}

}  // namespace
}  // namespace pointwise

std::vector<Decision> decide_pointwise(std::span<const Claim> claims, const ProveOptions& options) {
  std::vector<pointwise::Group> groups = pointwise::groups_of(claims, options);
  Threads threads(options.threads);
  std::vector<Decision> decisions(claims.size());
  std::size_t groups_left = groups.size();
  for (pointwise::Group& group : groups) {
    const pointwise::Scanner scanner(group.claims);
    const auto tallies = scan_range(group, scanner, options.deadline.share(groups_left--), threads);
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      const auto index = static_cast<std::size_t>(group.claims[i] - claims.data());
      decisions[index] = pointwise::conclude(tallies[i], claims[index], scanner.judge(i),
                                             group.walk.bad_end(), options.margins);
      if (decisions[index].verdict == Verdict::holds && !tallies[i].has_point) {
        throw EmptyRange(index);
      }
    }
  }
  return decisions;
}

}  // namespace proviso
