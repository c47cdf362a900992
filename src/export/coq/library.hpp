#pragma once

// The fixed Coq text of an exported file, in paragraphs. A paragraph is named by its second word,
// and uses only those before it. A file gets just the paragraphs that it uses.

#include <string_view>

namespace proviso::coq {

/// The definitions that statements use.
extern const std::string_view vocabulary;
/// Lemmas on integers, signs, powers and the other functions; on ratios; on derivatives.
extern const std::string_view arithmetic_lemmas;
extern const std::string_view ratio_lemmas;
extern const std::string_view calculus_lemmas;
/// For the law "exp-sum" of a function's record there is law_exp_sum, and so on.
extern const std::string_view law_lemmas;

}  // namespace proviso::coq
