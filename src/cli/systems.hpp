#pragma once

#include <string>

#include "cli/command.hpp"
#include "language/bind.hpp"
#include "prove/check.hpp"

namespace proviso::cli {

/// The folder of the shipped systems, found from the executable; empty if there is none.
std::string shipped_folder();

/// The operand FILE, as every command that reads a system describes it.
Operand system_operand();

/// Loads FILE and binds it, with the invocation's settings before those of `options`.
BoundSystem load_bound(const Invocation& invocation, const std::string& file,
                       BindOptions options = {});

/// The same for a caller with a Watchdog of its own.
BoundSystem load_unwatched(const Invocation& invocation, const std::string& file,
                           BindOptions options);

/// check_system, with a status line on a terminal.
SystemCheck check_in_view(BoundSystem bound, const ProveOptions& options);

/// The ids that --only lists.
std::vector<std::string> only_ids(const Invocation& invocation);

/// The prover's options as --effort, --timeout, --threads and --without set them.
ProveOptions prove_options(const Invocation& invocation);

ExitStatus exit_status_of(Verdict verdict);

}  // namespace proviso::cli
