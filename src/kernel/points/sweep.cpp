#include "kernel/points/sweep.hpp"

#include <algorithm>

#include "kernel/evidence.hpp"
#include "kernel/points/scan.hpp"
#include "support/parallel.hpp"

namespace proviso::pointwise {
namespace {

// The range is cut into chunks, and these are scanned in waves. Neither depends on the number of
// threads, and tallies are joined in order, so no result does.
constexpr std::size_t chunk_size = 4096;
constexpr std::size_t max_wave_chunks = 128;
constexpr std::size_t max_wave_rows = 1 << 14;

// When every claim has a witness, only its margin and where it holds are left to find.
constexpr std::size_t max_chunks_once_decided = 256;

bool same_points(const Claim& a, const Claim& b) {
  const auto same_comparison = [](const Comparison& x, const Comparison& y) {
    return x.left == y.left && x.relation == y.relation && x.right == y.right;
  };
  return a.variables == b.variables &&
         std::equal(a.assumptions.begin(), a.assumptions.end(), b.assumptions.begin(),
                    b.assumptions.end(), same_comparison);
}

/// Claims that are scanned together.
struct Group {
  std::vector<const Claim*> claims;
  Walk walk;
};

std::vector<Group> groups_of(std::span<const Claim> claims, const Rational& limit) {
  constexpr std::size_t max_group_size = 256;
  std::vector<Group> groups;
  for (const Claim& claim : claims) {
    const auto group = std::find_if(groups.rbegin(), groups.rend(), [&](const Group& other) {
      return other.claims.size() < max_group_size && same_points(*other.claims.front(), claim);
    });
    if (group == groups.rend()) {
      groups.push_back({{&claim}, Walk(claim, limit)});
    } else {
      group->claims.push_back(&claim);
    }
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
          tally.note_stuck(rest.empty() ? Values() : rest.front().first, Lack::time);
        }
      }
      break;
    }
  }
  return totals;
}

}  // namespace

// The walk met every point of the range, with a value for each end and assumption that it needed,
// and found every link true. That is what these goals say.
std::vector<proof::Proof> Sweep::theorems(const Claim& claim) {
  const proof::Points rule{names_of(claim.variables)};
  std::vector<proof::Proof> proofs;
  for (const proof::Goal& goal : proof::goals_of(claim)) {
    proofs.push_back(proof::Step({goal, rule, point_precision}, {}).conclude({}));
  }
  return proofs;
}

std::vector<Swept> Sweep::of(std::span<const Claim> claims, const Rational& max_points,
                             const Deadline& deadline, int threads) {
  std::vector<Group> groups = groups_of(claims, max_points);
  Threads pool(threads);
  std::vector<Swept> results(claims.size());
  std::size_t groups_left = groups.size();
  for (Group& group : groups) {
    auto tallies = scan_range(group, Scanner(group.claims), deadline.share(groups_left--), pool);
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      Swept& result = results[static_cast<std::size_t>(group.claims[i] - claims.data())];
      result = {std::move(tallies[i]), group.walk.bad_end(), std::nullopt};
      if (result.bad_end) {
        result.tally.note_stuck(result.bad_end->point, Lack::precision);
      }
      if (!result.tally.offence && !result.tally.stuck_at) {
        result.proofs = theorems(*group.claims[i]);
      }
    }
  }
  return results;
}

}  // namespace proviso::pointwise
