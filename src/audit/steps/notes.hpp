#pragma once

#include "audit/steps/context.hpp"

/// What an author adds in "% proviso:" comments, in a file beside the paper, and with --set.
namespace proviso::audit::steps {

/// Tells the reader which names the notes make numbers, and which functions. Returns whether that
/// is news to it. Throws InputError.
bool declare_noted_names(const latex::Paper& paper, const CheckOptions& options,
                         latex::Options& reading);

/// Throws InputError for a note that cannot be read, or that is about nothing in the paper.
void add_notes(const Outline& outline, const CheckOptions& options, Context& context);

}  // namespace proviso::audit::steps
