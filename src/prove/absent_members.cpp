#include "prove/absent_members.hpp"

#include "expr/point_values.hpp"

namespace proviso {

void hide_absent_members(const BoundSystem& bound, const BoundCondition& condition,
                         Decision& decision) {
  const auto is_absent = [&](const std::string& name, const PointValues& point) {
    return point(bound.presence_of(name, condition.written->section)) == 0;
  };
  if (decision.witness) {
    Substitution values;
    for (const Coordinate& coordinate : decision.witness->point) {
      if (coordinate.exact) {
        values.emplace_back(Expr::variable(coordinate.name), *coordinate.exact);
      }
    }
    const PointValues point(values);
    std::erase_if(decision.witness->point,
                  [&](const Coordinate& coordinate) { return is_absent(coordinate.name, point); });
  }
  if (decision.margin) {
    Substitution values;
    for (const auto& [name, text] : decision.margin->at) {
      if (const std::optional<Rational> number = Rational::parse(text)) {
        values.emplace_back(Expr::variable(name), *number);
      }
    }
    const PointValues point(values);
    std::erase_if(decision.margin->at,
                  [&](const auto& coordinate) { return is_absent(coordinate.first, point); });
  }
}

}  // namespace proviso
