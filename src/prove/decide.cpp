#include "prove/decide.hpp"

#include <algorithm>
#include <atomic>

#include "prove/decide_one.hpp"
#include "prove/pointwise/pointwise.hpp"
#include "prove/search/method.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

void announce(const ProveOptions& options, std::size_t claim, const Decision& decision) {
  if (options.on_decision) {
    options.on_decision(claim, decision);
  }
}

// Each claim may take an equal share of the time that is left when its turn comes.
void decide_in_parallel(std::span<const Claim> claims, const std::vector<std::size_t>& open,
                        const ProveOptions& options, std::vector<Decision>& decisions) {
  Threads threads(open.size() == 1 ? 1 : options.threads);
  const std::size_t workers = std::min(open.size(), threads.count());
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> errors(open.size());
  const auto work = [&](std::size_t /*worker*/) {
    for (std::size_t turn = next++; turn < open.size(); turn = next++) {
      ProveOptions own = options;
      own.threads = workers == 1 ? options.threads : static_cast<int>(threads.count() / workers);
      own.deadline = options.deadline.share((open.size() - turn + workers - 1) / workers);
      try {
        const std::size_t i = open[turn];
        Decision better = decide_one(claims[i], i, own, Thoroughness::full);
        if (better.verdict != Verdict::unknown || decisions[i].verdict == Verdict::unknown) {
          decisions[i] = std::move(better);
          announce(options, i, decisions[i]);
        }
      } catch (...) {
        errors[turn] = std::current_exception();
      }
    }
  };
  threads.for_each(workers, work);
  // The first by position, so that the message does not depend on the threads.
  for (const std::exception_ptr& error : errors) {
    if (error) {
      std::rethrow_exception(error);
    }
  }
}

}  // namespace

std::vector<MethodDescription> method_descriptions() {
  std::vector<MethodDescription> descriptions;
  descriptions.reserve(proof::all_methods().size());
  for (const proof::Method& method : proof::all_methods()) {
    descriptions.push_back({method.name, method.meaning});
  }
  std::sort(descriptions.begin(), descriptions.end(),
            [](const MethodDescription& a, const MethodDescription& b) { return a.name < b.name; });
  return descriptions;
}

void require_methods(std::span<const std::string> names) {
  std::vector<std::string> known;
  for (MethodDescription& method : method_descriptions()) {
    known.push_back(std::move(method.name));
  }
  for (const std::string& name : names) {
    if (proof::method_named(name) == nullptr) {
      const std::string guess = did_you_mean(name, known);
      throw InputError("there is no method '" + name + "'", {},
                       guess.empty() ? "the methods are " + joined(known, ", ") : guess);
    }
  }
}

Decision decide(const Claim& claim, const ProveOptions& options) {
  return options.pointwise ? decide_pointwise({&claim, 1}, options).front()
                           : decide_one(claim, 0, options, Thoroughness::full);
}

std::vector<Decision> decide_all(std::span<const Claim> claims, const ProveOptions& options) {
  if (options.pointwise) {
    return decide_pointwise(claims, options);
  }
  // Most claims are settled in less time than it takes to start a thread.
  std::vector<Decision> decisions;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    ProveOptions own = options;
    own.deadline = options.deadline.share(std::min<std::size_t>(claims.size() - i, 8));
    decisions.push_back(decide_one(claims[i], i, own, Thoroughness::quick));
    const Decision& decision = decisions.back();
    announce(options, i, decision);
    if (decision.verdict == Verdict::unknown ||
        (decision.witness && decision.witness->smallest == false)) {
      open.push_back(i);
    }
  }
  for (int round = 0; round < 2 && !open.empty() && !options.deadline.passed(); ++round) {
    decide_in_parallel(claims, open, options, decisions);
    // Those that ran out of their share get the time that the others left.
    std::erase_if(open, [&](std::size_t i) {
      return !decisions[i].obstacle || decisions[i].obstacle->limit != Obstacle::Limit::time;
    });
  }
  for (const std::size_t i : open) {
    if (decisions[i].obstacle) {
      decisions[i].obstacle->limit = Obstacle::Limit::time;
    }
  }
  return decisions;
}

}  // namespace proviso
