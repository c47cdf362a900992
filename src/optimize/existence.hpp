#pragma once

#include <optional>
#include <vector>

#include "optimize/model.hpp"

namespace proviso::optimize {

/// Some point of `box` meets the equations `rows`. Its unknowns outside `moved` are as given.
struct Root {
  Sides box;
  std::vector<bool> moved;
  Model::Rows rows;
};

/// Proves that the model's equations in the unknowns that are not `held` have a root right beside
/// `near`, by Krawczyk's test. Nothing if that fails, or if there is no such equation.
std::optional<Root> enclose_root(Model& model, const Guess& near, const std::vector<bool>& held);

}  // namespace proviso::optimize
