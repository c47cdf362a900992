#include "export/certificate_replay.hpp"

#include "verify/verify.hpp"

namespace proviso {

bool certifies_all(std::string_view certificate) {
  return verify::verify_certificate(certificate, {}).exit_status() == 0;
}

}  // namespace proviso
