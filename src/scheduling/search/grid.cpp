#include "scheduling/search/grid.hpp"

#include <algorithm>
#include <vector>

namespace proviso::search {

schedule::Job Grid::job(int level, int size) const {
  return {{time_of(level), has_eps(level) ? 1 : 0}, {size, 0}};
}

Rational count_multisets(std::int64_t kinds, int count) {
  Rational total = 1;
  for (int i = 1; i <= count; ++i) {
    total *= Rational(kinds + i - 1, i);
  }
  return total;
}

Rational count_instances(const Grid& grid, int jobs) {
  // One more kind, "no job", pads every multiset to `jobs` members.
  return count_multisets(std::int64_t{grid.levels()} * grid.largest_size + 1, jobs) - 1;
}

bool for_each_grid_instance(const Grid& grid, int jobs,
                            const std::function<bool(const schedule::Instance&)>& visit, int part,
                            int parts) {
  const std::int64_t last_kind = std::int64_t{grid.levels()} * grid.largest_size - 1;
  std::int64_t number = 0;
  schedule::Instance instance;
  for (int count = 1; count <= jobs; ++count) {
    std::vector<std::int64_t> kinds(count, 0);
    while (true) {
      if (number++ % parts == part) {
        instance.clear();
        for (const std::int64_t kind : kinds) {
          instance.push_back(grid.job(static_cast<int>(kind / grid.largest_size),
                                      static_cast<int>(kind % grid.largest_size) + 1));
        }
        if (!visit(instance)) {
          return false;
        }
      }
      const auto at_end = std::find(kinds.begin(), kinds.end(), last_kind);
      if (at_end == kinds.begin()) {
        break;
      }
      std::fill(at_end - 1, kinds.end(), *(at_end - 1) + 1);
    }
  }
  return true;
}

}  // namespace proviso::search
