#include "number/versions.hpp"

#include <flint/flint.h>
#include <gmp.h>
#include <mpfi.h>
#include <mpfr.h>

#include <boost/version.hpp>

namespace proviso {

std::vector<std::string> number_library_versions() {
  using namespace std::string_literals;
  return {"Boost " + std::to_string(BOOST_VERSION / 100'000) + "." +
              std::to_string(BOOST_VERSION / 100 % 1000),
          "GMP "s + gmp_version, "MPFR "s + mpfr_get_version(), "MPFI "s + mpfi_get_version(),
          "FLINT "s + flint_version};
}

}  // namespace proviso
