#pragma once

#include <string>
#include <vector>

namespace proviso {

/// A condition that an exported file says nothing about.
struct Omission {
  std::string id;
  /// A clause: "it uses exp, which has no exact encoding".
  std::string reason;
};

/// A file for another program. It names its omissions too.
struct Exported {
  std::string text;
  std::vector<Omission> omissions;
};

}  // namespace proviso
