#pragma once

#include "export/coq/terms.hpp"

namespace proviso::coq {

/// That a value is on the inner side of an end, as the kernel states it: by the sign of a distance.
struct Inside {
  proof::Edge edge = proof::Edge::lower;
  Rational end;
  bool open = false;
};

/// The finite ends of a range.
std::vector<Inside> ends_of(const proof::Range& range);

/// Makes the variable's range a premise of `step`, and returns what stands for it there.
std::string give_range(Step& step, const Context& context, const std::string& name);

/// Makes it a premise of `step` that `value` is inside an end, which must be evident.
void give_inside(Step& step, const Context& context, const Expr& value, const Inside& inside);

/// Proves that the variable is in one of `parts`, as a disjunction, from its range, its being an
/// integer, and its being inside `ends`.
std::string cover_proof(const Context& context, const std::string& name,
                        const std::vector<proof::Range>& parts,
                        const std::vector<Inside>& ends = {});

void set_range(Context& context, const std::string& name, const proof::Range& range,
               const std::string& proof);

/// Proves the claim of a goal to which rule Coefficients applies, and records it.
void prove_by_coefficients(Context& context, const Fact& claim);

}  // namespace proviso::coq
