#pragma once

// What each rule is called in an author's words.

#include <span>
#include <string>

#include "prove/explain/trace.hpp"
#include "prove/explanation.hpp"

namespace proviso::proof {

Sentence operator+(Sentence first, const Sentence& second);

/// "a >= b", a formula, or "a has a value".
Sentence sentence_of(const Fact& fact);

/// Whether the last premise carries the proof on, while the others are side conditions.
bool carries_on(const Spot& spot);

/// One step, without a full stop; empty for mere bookkeeping. `subject` stands for its claim.
Sentence step_sentence(const Spot& spot, std::span<const Spot> premises, const Sentence& subject);

/// What sets a case apart from the goal that was split: "x in [0, 1/2]", "a >= b".
Sentence case_sentence(const Goal& whole, const Goal& part);

/// How a step without a continuation ends its case: "by adding inequalities".
std::string closing_words(const Rule& rule);

/// A step by rule Linear. If `is_direct`, the supposition that the claim is false has not been
/// mentioned; the result is then nothing unless the other terms add up to the claim.
std::optional<Passage> sum_passage(const Spot& spot, const System& system, bool is_direct,
                                   const Sentence& subject);

}  // namespace proviso::proof
