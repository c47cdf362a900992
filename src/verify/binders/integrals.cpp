#include "verify/binders.hpp"

namespace proviso::verify {

std::vector<Binder> integrals_binders() { return {{.name = "integral"}}; }

}  // namespace proviso::verify
