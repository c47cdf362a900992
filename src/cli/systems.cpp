#include "cli/systems.hpp"

#ifdef __APPLE__
#include <mach-o/dyld.h>
#else
#include <sys/auxv.h>
#include <unistd.h>
#endif

#include <algorithm>

#include "cli/console.hpp"
#include "cli/watchdog.hpp"
#include "language/load.hpp"
#include "prove/termination.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

/// An unknown flag is read as a setting, so a misspelt one is found only here.
void refuse_misspelt_flags(const Invocation& invocation, const System& system) {
  std::vector<std::string> names;
  std::transform(system.declarations.begin(), system.declarations.end(), std::back_inserter(names),
                 [](const Declaration& declaration) { return declaration.name; });
  std::vector<std::string> flags = invocation.flag_names();
  for (std::string& flag : flags) {
    flag.insert(0, "--");
  }
  for (const Setting& setting : invocation.settings()) {
    const std::string close = did_you_mean("--" + setting.name, flags);
    if (setting.name.size() > 3 && !close.empty() && did_you_mean(setting.name, names).empty()) {
      throw InputError("'" + setting.name + "' is neither a flag nor a name in " + system.file, {},
                       close);
    }
  }
}

std::string own_program() {
#ifdef __APPLE__
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::string path(size, '\0');
  _NSGetExecutablePath(path.data(), &size);
  return path.c_str();
#else
  const char* const link = "/proc/self/exe";
  // A chroot may have no /proc. The path by which the program was started is the next best.
  // NOLINTNEXTLINE(performance-no-int-to-ptr): getauxval returns an address as an integer.
  return access(link, F_OK) == 0 ? link : reinterpret_cast<const char*>(getauxval(AT_EXECFN));
#endif
}

}  // namespace

std::string shipped_folder() { return shipped_near(own_program(), PROVISO_SHIPPED); }

Operand system_operand() {
  return {"FILE", "A condition file, - for standard input, or a shipped system such as 'general'."};
}

BoundSystem load_bound(const Invocation& invocation, const std::string& file, BindOptions options) {
  const Watchdog watchdog(invocation.deadline(), "reading '" + file + "'");
  BoundSystem bound = load_unwatched(invocation, file, std::move(options));
  require_recursions_end(bound, {.deadline = invocation.deadline()});
  return bound;
}

BoundSystem load_unwatched(const Invocation& invocation, const std::string& file,
                           BindOptions options) {
  std::shared_ptr<const System> system = load_system(file, shipped_folder());
  refuse_misspelt_flags(invocation, *system);
  options.settings.insert(options.settings.begin(), invocation.settings().begin(),
                          invocation.settings().end());
  return bind_system(std::move(system), std::move(options));
}

SystemCheck check_in_view(BoundSystem bound, const ProveOptions& options) {
  const StatusLine status([] { return "checking"; });
  return check_system(std::move(bound), options);
}

std::vector<std::string> only_ids(const Invocation& invocation) { return invocation.list("only"); }

ProveOptions prove_options(const Invocation& invocation) {
  ProveOptions options;
  options.effort = invocation.effort();
  options.deadline = invocation.deadline();
  options.threads = invocation.threads();
  if (invocation.is_given("without")) {
    options.without = invocation.list("without");
    require_methods(options.without);
  }
  return options;
}

ExitStatus exit_status_of(Verdict verdict) {
  if (verdict == Verdict::holds) {
    return ExitStatus::success;
  }
  return verdict == Verdict::unknown ? ExitStatus::unknown : ExitStatus::failure;
}

}  // namespace proviso::cli
