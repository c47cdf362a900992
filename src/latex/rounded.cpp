// Numbers that stand for their leading digits.

#include <algorithm>
#include <utility>

#include "language/constants.hpp"
#include "latex/links.hpp"
#include "latex/quantities.hpp"

namespace proviso::latex {
namespace {

using syntax::Kind;
using syntax::Node;

/// 1.58 * 10^-3 has the digits 158, and 2 places.
struct Decimal {
  Rational digits;
  std::size_t places = 0;
  bool is_negative = false;
  const Node* scale = nullptr;

  /// Nobody takes 1.5 or 300 for a rounded value, as they do 0.25 and 33.3.
  [[nodiscard]] bool is_short() const { return places == 0 || (places == 1 && digits < 100); }
};

std::optional<Decimal> decimal_of(const Node& number) {
  const bool is_scaled =
      number.kind == Kind::product && number.children.size() == 2 &&
      number.children[1].joint != syntax::Joint::divide && number.children[1].kind == Kind::power &&
      number.children[1].children[0].text == "10" && whole_number(number.children[1].children[1]);
  const Node& with_sign = is_scaled ? number.children[0] : number;
  const Node& literal = with_sign.kind == Kind::negate ? with_sign.children[0] : with_sign;
  std::string digits = literal.text;
  std::erase(digits, '.');
  const std::optional<Rational> value =
      literal.kind == Kind::number ? Rational::parse(digits) : std::nullopt;
  if (!value || value->is_zero()) {
    return std::nullopt;
  }
  return Decimal{*value, digits.size() - std::min(literal.text.find('.'), digits.size()),
                 &literal != &with_sign, is_scaled ? &number.children[1] : nullptr};
}

/// `number`, moved away from 0 by some tenths of its last digit.
Node moved(const Decimal& number, int tenths, const Position& position) {
  // The zeros at the end of a whole number need not be digits of its value.
  const std::string written = number.digits.to_string();
  const std::size_t zeros =
      number.places > 0 ? 0 : written.size() - 1 - written.find_last_not_of('0');
  std::string text =
      (number.digits * 10 + pow(Rational(10), static_cast<std::int64_t>(zeros)) * tenths)
          .to_string();
  text.insert(0, number.places + 2 - std::min(text.size(), number.places + 2), '0');
  text.insert(text.size() - number.places - 1, ".");
  text.resize(text.size() - (text.ends_with(".0") ? 2 : text.ends_with('0') ? 1 : 0));
  Node node = node_at(position, Kind::number, text);
  if (number.is_negative) {
    node = node_at(position, Kind::negate, "", nodes_of(std::move(node)));
  }
  return number.scale == nullptr ? node
                                 : node_at(position, Kind::product, "", {node, *number.scale});
}

Node between(const Decimal& number, int tenths_below, const Node& value) {
  constexpr int one_unit = 10;
  Node chain = node_at(value.position, Kind::chain, "",
                       {moved(number, -tenths_below, value.position), value,
                        moved(number, one_unit, value.position)});
  chain.relations = {tenths_below == one_unit ? Relation::less : Relation::less_equal,
                     Relation::less};
  if (number.is_negative) {
    std::ranges::reverse(chain.children);
    std::ranges::reverse(chain.relations);
  }
  return chain;
}

}  // namespace

bool is_constant(const Node& term) {
  return std::ranges::all_of(syntax::free_names(term), [](const Node* name) {
    return name->kind == Kind::name ? name->text == "e" || name->text == "pi" : !is_quantity(*name);
  });
}

std::optional<int> sign_of_difference(const Node& a, const Node& b) {
  if (!is_constant(a) || !is_constant(b)) {
    return std::nullopt;
  }
  try {
    constexpr Precision enough = 256;
    const Signs sign = sign_of(
        bind_settings({}).expression(to_text(a) + " - (" + to_text(b) + ")", "formula"), enough);
    return sign == Signs::positive   ? std::optional(1)
           : sign == Signs::negative ? std::optional(-1)
           : sign == Signs::zero     ? std::optional(0)
                                     : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool round_to(Link& link, const Node& value, const Node& number, bool is_marked) {
  const std::optional<Decimal> decimal = decimal_of(number);
  if (!decimal || (!is_marked && (decimal->is_short() || sign_of_difference(value, number) == 0))) {
    return false;
  }
  link.tolerated = between(*decimal, 10, value);
  if (!is_marked && !is_constant(value)) {
    return false;
  }
  link.form = Link::Form::rounded;
  link.formula = between(*decimal, 5, value);
  return true;
}

}  // namespace proviso::latex
