#include "prove/caveats.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace proviso {

std::vector<std::string> integers_only(const BoundSystem& bound) {
  std::vector<std::string> names;
  for (const BoundName& name : bound.names) {
    if (name.declared->kind == Declaration::Kind::real &&
        name.written.kind == Declaration::Kind::integer &&
        std::ranges::count(names, name.written.name) == 0) {
      names.push_back(name.written.name);
    }
  }
  return names;
}

std::vector<std::string> caveats_of(const BoundSystem& bound) {
  std::vector<std::string> caveats;
  if (!bound.system->dropped.empty()) {
    caveats.push_back("Left out by 'except': " + joined(bound.system->dropped, ", ") + ".");
  }
  if (const std::vector<std::string> names = integers_only(bound); !names.empty()) {
    caveats.push_back("Left out by --set: the values of the real " + joined(names, ", ") +
                      " that are not integers.");
  }
  return caveats;
}

}  // namespace proviso
