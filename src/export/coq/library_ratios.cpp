#include "export/coq/library.hpp"

namespace proviso::coq {

const std::string_view ratio_lemmas = R"coq(
Definition ratio x n d := d <> 0 /\ n = x * d.

Lemma whole x : ratio x x 1.
Proof. split; lra. Qed.

Lemma ratio_neg {x a b} : ratio x a b -> ratio (- x) (- a) b.
Proof. intros [? ->]. split; lra. Qed.

Lemma ratio_add {x a b y c d} : ratio x a b -> ratio y c d -> ratio (x + y) (a * d + c * b) (b * d).
Proof. intros [? ->] [? ->]. split; [auto with real | lra]. Qed.

Lemma ratio_sub {x a b y c d} : ratio x a b -> ratio y c d -> ratio (x - y) (a * d - c * b) (b * d).
Proof. intros [? ->] [? ->]. split; [auto with real | lra]. Qed.

Lemma ratio_mul {x a b y c d} : ratio x a b -> ratio y c d -> ratio (x * y) (a * c) (b * d).
Proof. intros [? ->] [? ->]. split; [auto with real | lra]. Qed.

Lemma ratio_div {x a b y c d} : ratio x a b -> ratio y c d -> y <> 0 ->
  ratio (x / y) (a * d) (b * c).
Proof. intros [? ->] [? ->] ?. split; [auto with real | now field]. Qed.

Lemma ratio_pow n {x a b} : ratio x a b -> ratio (x ^ n) (a ^ n) (b ^ n).
Proof. intros [? ->]. split; [now apply pow_nonzero | apply Rpow_mult_distr]. Qed.

Lemma ratio_cancel g c d {x a b} : ratio x a b -> a = g * c -> b = g * d -> ratio x c d.
Proof.
  intros [N E] -> ->. apply Rmult_neq_0_reg in N. split; [easy |].
  apply (Rmult_eq_reg_l g); [lra | easy].
Qed.

Lemma by_ratio {x y n d} : ratio (x - y) n d -> n = 0 -> x = y.
Proof. intros [N ->] E. apply Rmult_integral in E. lra. Qed.

Lemma by_law k c {g x n d p} : ratio x n d -> g = x -> d ^ k * p - c * (g * d - n) = 0 -> p = 0.
Proof.
  intros [N ->] -> E. apply (Rmult_eq_reg_l (d ^ k)); [lra | now apply pow_nonzero].
Qed.

Ltac polynomials := ring.
(* Teaches ring that fractions are numbers. *)
Definition rational (q : Q) : R :=
  match Qden q with 1%positive => IZR (Qnum q) | d => IZR (Qnum q) / IZR (Zpos d) end.
Lemma rational_morphism :
  ring_morph 0 1 Rplus Rmult Rminus Ropp eq 0%Q 1%Q Qplus' Qmult' Qminus' Qopp Qeq_bool rational.
Proof.
  assert (E : forall q, rational q = Q2R q).
  { intros [n []]; try easy. unfold rational, Q2R. simpl. lra. }
  split; try easy; intros; rewrite !E.
  - rewrite <- Q2R_plus. apply Qeq_eqR, Qred_correct.
  - rewrite <- Q2R_minus. apply Qeq_eqR, Qred_correct.
  - rewrite <- Q2R_mult. apply Qeq_eqR, Qred_correct.
  - apply Q2R_opp.
  - now apply Qeq_eqR, Qeq_bool_eq.
Qed.
Ltac rational_constant t :=
  lazymatch t with
  | IZR ?n / IZR (Zpos ?d) => constr:(Qmake n d)
  | IZR ?n => constr:(Qmake n 1)
  | _ => constr:(NotConstant)
  end.
Add Ring rationals : RTheory
  (morphism rational_morphism, constants [rational_constant], power_tac R_power_theory [Rpow_tac]).
)coq";

}  // namespace proviso::coq
