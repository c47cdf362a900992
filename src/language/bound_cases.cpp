// For reports: the values that binders give their names, which lowering otherwise forgets.

#include <array>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "language/lowering.hpp"

namespace proviso {

Lowering::Context Lowering::context_with(const Bindings& bindings) {
  Context context;
  for (auto next = bindings.begin(); next != bindings.end();) {
    const std::string name = family_of(next->first);
    if (name == next->first) {
      context.bound.push_back({name, next++->second});
      continue;
    }
    // The members of a family stand together, and their indices increase.
    const auto family = std::make_shared<BoundFamily>();
    const std::vector<Rational> first = indices_in(next->first);
    std::vector<Rational> last;
    for (; next != bindings.end() && next->first.starts_with(name + "[") &&
           last < indices_in(next->first);
         ++next) {
      last = indices_in(next->first);
      family->members.push_back(next->second);
    }
    for (std::size_t i = 0; i < first.size(); ++i) {
      family->shape.add_index(first[i], last[i], spans_, family->members.size());
    }
    context.bound.push_back({name, {}, family});
  }
  return context;
}

Lowering::Bindings Lowering::bound_numbers() const {
  Bindings numbers;
  for (const BoundValue& bound : context_.bound) {
    if (bound.family == nullptr && bound.value.is_number()) {
      numbers.emplace_back(bound.name, bound.value);
    }
  }
  return numbers;
}

void Lowering::unfolded(const syntax::Node& binder, const BoundFamily& family,
                        const Expr& formula) {
  if (case_listener_) {
    case_listener_(binder, family, formula);
  }
}

std::optional<Lowering::Bindings> Lowering::first_case(
    const syntax::Node& binder, SectionId section, const Bindings& bindings,
    const std::function<bool(const Expr&)>& is_wanted) {
  std::optional<Bindings> found;
  const auto hear = [&](const syntax::Node& node, const BoundFamily& family, const Expr& formula) {
    if (found || &node != &binder) {
      return;
    }
    std::vector<Expr> sizes;
    for (const auto& [variable, value] : context_.pinned) {
      sizes.push_back(truth_of({variable, Relation::equal, value}));
    }
    if (is_wanted(node.text == binders::forall.name ? implication(all_of(sizes), formula)
                                                    : all_of(std::array{all_of(sizes), formula}))) {
      found.emplace();
      for (std::size_t i = 0; i < family.members.size(); ++i) {
        found->emplace_back(family.shape.name_of(node.over->name, i), family.members[i]);
      }
    }
  };
  case_listener_ = hear;
  lower(binder, section, bindings);
  case_listener_ = nullptr;
  return found;
}

}  // namespace proviso
