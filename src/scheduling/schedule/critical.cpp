#include "scheduling/schedule/critical.hpp"

#include <algorithm>

namespace proviso::schedule {
namespace {

/// For each machine in use, the place in the sequence of its last job before place `end`.
std::vector<std::size_t> last_on_each_machine(const Schedule& online, std::size_t end) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < end; ++place) {
    const auto machine = static_cast<std::size_t>(online.jobs[online.sequence[place]].machine);
    places.resize(std::max(places.size(), machine + 1));
    places[machine] = place;
  }
  return places;
}

}  // namespace

Explanation explain(const Instance& instance, const Schedule& online) {
  const std::vector<std::uint32_t>& sequence = online.sequence;
  const auto placement = [&](std::size_t place) -> const Placement& {
    return online.jobs[sequence[place]];
  };
  const auto end_of = [&](std::size_t place) {
    return placement(place).start + instance[sequence[place]].size;
  };

  std::size_t head = sequence.size() - 1;
  for (const std::size_t place : last_on_each_machine(online, sequence.size())) {
    const int later = order(end_of(place), end_of(head));
    head = later > 0 || (later == 0 && place > head) ? place : head;
  }
  Explanation explanation{{sequence[head]}, std::vector(instance.size(), Critical::no)};
  const Time last_release = release_of(instance[sequence[head]], online);
  const auto mark = [&](std::size_t place) {
    explanation.critical[sequence[place]] =
        order(placement(place).start, last_release) < 0 ? Critical::early : Critical::late;
  };
  mark(head);
  while (placement(head).waited_for == Wait::lock) {
    explanation.chain.push_back(sequence[--head]);
    mark(head);
  }
  for (const std::size_t place : last_on_each_machine(online, head)) {
    if (order(end_of(place), placement(head).start) >= 0) {
      mark(place);
    }
  }
  return explanation;
}

}  // namespace proviso::schedule
