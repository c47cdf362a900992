#pragma once

#include <string>

#include "cli/command.hpp"
#include "language/bind.hpp"
#include "prove/decide.hpp"

namespace proviso::cli {

/// The folder of the shipped systems, found from the executable; empty if there is none.
std::string shipped_folder();

/// The operand FILE, as every command that reads a system describes it.
Operand system_operand();

/// Loads FILE and binds it, with the invocation's settings before those of `options`.
BoundSystem load_bound(const Invocation& invocation, const std::string& file,
                       BindOptions options = {});

/// The ids that --only lists.
std::vector<std::string> only_ids(const Invocation& invocation);

/// The prover's options as --effort, --timeout and --threads set them.
ProveOptions prove_options(const Invocation& invocation);

ExitStatus exit_status_of(Verdict verdict);

}  // namespace proviso::cli
