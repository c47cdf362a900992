#pragma once

#include <string>
#include <vector>

#include "prove/check.hpp"

namespace proviso {

/// A system's statement and the proofs of its verdicts; docs/certificates.md gives the format.
struct Certificate {
  /// A condition whose verdict has no proof in the certificate.
  struct Gap {
    std::string id;
    std::string reason;
  };
  std::string json;
  std::vector<Gap> gaps;
};

/// What a certificate of `bound` says that it leaves out: caveats_of, and what --only does.
[[nodiscard]] std::vector<std::string> certificate_caveats(const BoundSystem& bound);

/// Every proof in the result has been replayed by the checker; one that it would not accept is left
/// out. `options` are for the proofs that `check` did not keep.
/// Throws InputError if the statement itself is past the checker's limits.
[[nodiscard]] Certificate certificate_of(const SystemCheck& check, const ProveOptions& options);

/// How the statement of a certificate differs in meaning from `bound`, one sentence each. Layout,
/// order, titles and descriptions do not count. The proofs are not looked at.
/// Throws InputError if `certificate` is not one.
[[nodiscard]] std::vector<std::string> differences_from_certificate(
    const BoundSystem& bound, const std::shared_ptr<const Source>& certificate);

}  // namespace proviso
