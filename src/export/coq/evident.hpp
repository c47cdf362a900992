#pragma once

#include "export/coq/terms.hpp"

namespace proviso::coq {

/// Evaluates on intervals with rational ends and on signs, as the kernel's "evidently" does, and
/// proves as much of the result as is asked for. The Context must not change meanwhile.
class Evaluation {
 public:
  /// Closed bounds; a missing one is infinite.
  struct Bounds {
    std::optional<Rational> lower{};
    std::optional<Rational> upper{};

    [[nodiscard]] const std::optional<Rational>& at(proof::Edge edge) const {
      return edge == proof::Edge::lower ? lower : upper;
    }
  };
  struct Value {
    Bounds bounds;
    Signs signs = Signs::any;
  };

  Evaluation(const Context& context, Precision bits) : context_(context), bits_(bits) {}

  /// Throws Absurd if what is known leaves `expr` no value.
  const Value& value(const Expr& expr);
  /// Requires that the value's signs are within `wanted`.
  std::string sign_proof(const Expr& expr, Signs wanted);
  /// Proves lower <= expr, or expr <= upper. Requires that the value has that bound.
  std::string bound_proof(const Expr& expr, proof::Edge edge);

 private:
  /// The value of a node, and the two ways in which it follows from the operands' values.
  struct Node : Value {
    Bounds own_bounds;
    Signs own_signs = Signs::any;
    /// An equal expression that is evaluated in its place.
    std::optional<Expr> stand_in;
    std::map<Signs, std::string> sign_proofs;
    std::map<proof::Edge, std::string> bound_proofs;
    std::string stand_in_proof;
  };

  // In evident.cpp.
  std::optional<Expr> stand_in_for(const Expr& expr);
  std::string stand_in_proof(const Expr& expr);
  std::string own_sign_proof(const Expr& expr, Signs wanted);
  std::string give_sign(Step& step, const Expr& expr, Signs signs);

  // In bounds.cpp.
  Bounds own_bounds(const Expr& expr);
  Bounds power_bounds(const Expr& expr);
  Bounds wave_bounds(const Expr& expr);
  Bounds monotone_bounds(const Expr& expr);
  Bounds call_bounds(const Expr& expr);
  std::string own_bound_proof(const Expr& expr, proof::Edge edge);
  std::string arithmetic_tactic(Step& step, const Expr& expr, proof::Edge edge);
  std::string power_tactic(Step& step, const Expr& expr, proof::Edge edge);
  std::string wave_tactic(Step& step, const Expr& expr, proof::Edge edge);
  std::string monotone_tactic(Step& step, const Expr& expr, proof::Edge edge);
  std::string call_tactic(Step& step, const Expr& expr, proof::Edge edge);
  void give_bound(Step& step, const Expr& expr, proof::Edge edge);

  const Context& context_;
  Precision bits_;
  std::unordered_map<Expr, Node> nodes_;
};

/// The precisions to try, from the cheapest for Coq.
inline constexpr Precision precisions[] = {12, 24, 48, 96, 256, 1024};

/// A proof that `fact.expr` has the signs, if that is evident. It may have no value in Proviso's
/// sense. May throw Absurd.
std::optional<std::string> evident_sign(const Context& context, const Fact& fact);
/// The same, but throws Unsupported rather than give nothing.
std::string sign_proof(const Context& context, const Fact& fact);
/// Proves that term.text has the signs.
std::string sign_proof(const Context& context, const Term& term, Signs signs);

/// A proof of `integer expr`, if that follows from its form.
std::optional<std::string> evident_integer(const Context& context, const Expr& expr);
std::string integer_proof(const Context& context, const Expr& expr);

/// The operation of `node` on what stands for its operands in `step`.
std::string node_text(Step& step, const Expr& node);

}  // namespace proviso::coq
