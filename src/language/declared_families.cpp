// The members of declared families. A member with a declaration of its own takes it from there.

#include "language/lowering.hpp"

namespace proviso {
namespace {

void require_length(const syntax::Node& list, const Declaration& family, const FamilyShape& shape,
                    std::size_t place) {
  if (const std::size_t length = shape.length(place); list.children.size() != length) {
    throw InputError("this list has " + std::to_string(list.children.size()) + " values, but " +
                         family.name + to_text(family.indices) + " needs " + std::to_string(length),
                     list.position,
                     "brackets after a family's name hold one value for each member");
  }
  for (const syntax::Node& row : list.children) {
    if (row.kind == syntax::Kind::list) {
      require_length(row, family, shape, place + 1);
    }
  }
}

}  // namespace

void require_lengths(const Declaration& family, const FamilyShape& shape) {
  if (family.value && family.value->kind == syntax::Kind::list) {
    require_length(*family.value, family, shape, 0);
  }
}

const syntax::Node* written_value(const Declaration& family, const FamilyShape& shape,
                                  std::size_t member) {
  const syntax::Node* item = family.value ? &*family.value : nullptr;
  for (const std::size_t place : shape.places_of(member)) {
    item = item != nullptr && item->kind == syntax::Kind::list ? &item->children[place] : item;
  }
  return item;
}

const FamilyShape& Lowering::shape_of(std::size_t family) {
  if (const auto known = shapes_.find(family); known != shapes_.end()) {
    return known->second;
  }
  const Declaration& declared = system_->declarations[family];
  const Entered entered(*this, frame_for(family));
  const FamilyShape shape = shape_from(declared.indices, max_members);
  if ((member_count_ += shape.size()) > max_members) {
    throw TooLarge(
        "the families together are past the limit of " + std::to_string(max_members) + " members",
        declared.position);
  }
  require_lengths(declared, shape);
  return shapes_[family] = shape;
}

// Variables are made all at once, so that a claim lists them in order.
std::vector<std::optional<Expr>>& Lowering::members_of(std::size_t family) {
  if (const auto known = members_.find(family); known != members_.end()) {
    return known->second;
  }
  const Declaration& declared = system_->declarations[family];
  const FamilyShape& shape = shape_of(family);
  std::vector<std::optional<Expr>> members(shape.size());
  if (declared.range) {
    const Entered entered(*this, frame_for(family));
    Variable variable = declared_variable(family);
    for (std::size_t i = 0; i < members.size(); ++i) {
      variable.name = shape.name_of(declared.name, i);
      if (!scope_.find(variable.name, declared.section)) {
        add_variable(variable, declared.section, shape.presence_of(i));
        members[i] = Expr::variable(variable.name);
      }
    }
  }
  return members_[family] = std::move(members);
}

Expr Lowering::member_of(std::size_t family, std::size_t member) {
  std::optional<Expr>& value = members_of(family)[member];
  if (value) {
    return *value;
  }
  const Declaration& declared = system_->declarations[family];
  const std::string name = shape_of(family).name_of(declared.name, member);
  if (const std::optional<std::size_t> own = scope_.find(name, declared.section)) {
    return value.emplace(value_of(*own));
  }
  const syntax::Node* written = written_value(declared, shape_of(family), member);
  if (written == nullptr) {
    throw InputError("the parameter '" + name + "' has no value", declared.position,
                     "give its family values with --set '" + declared.name + "=[A, B, ...]'");
  }
  const Entered entered(*this, frame_for(family, name, height_of(*written) + 2));
  return value.emplace(FormulaLowering::lower(*written));
}

Expr Lowering::value_of_family(std::size_t declaration) {
  const Declaration& declared = system_->declarations[declaration];
  const FamilyShape& shape = shape_of(declaration);
  std::optional<Expr> first;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    if (!scope_.find(shape.name_of(declared.name, i), declared.section)) {
      first = first.value_or(member_of(declaration, i));
    }
  }
  return first && declared.is_variable() ? *first : Expr::variable(declared.name);
}

Expr Lowering::presence_of_member(const Declaration& member) {
  const std::string name = family_of(member.name);
  if (const std::optional<std::size_t> family = scope_.find(name, member.section)) {
    const FamilyShape& shape = shape_of(*family);
    if (const std::optional<std::size_t> found = shape.member_named(member.name)) {
      return shape.presence_of(*found);
    }
  }
  throw InputError("the family '" + name + "' has no member " + member.name, member.position);
}

Expr Lowering::select(const syntax::Node& node, std::span<const Expr> indices) {
  const std::optional<std::size_t> family = scope_.find(node.text, frames_.back().section);
  if (!family || system_->declarations[*family].indices.size() != indices.size()) {
    throw InputError("'" + node.text + "' is not a family with so many indices");
  }
  return pick(shape_of(*family), indices,
              [&](std::size_t member) { return member_of(*family, member); });
}

}  // namespace proviso
