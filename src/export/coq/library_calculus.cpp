#include "export/coq/library.hpp"

namespace proviso::coq {

const std::string_view calculus_lemmas = R"coq(
Definition slope := derivable_pt_lim.

Lemma slope_constant c x : slope (fun _ => c) x 0.
Proof. apply derivable_pt_lim_const. Qed.

Lemma slope_variable x : slope (fun t => t) x 1.
Proof. apply derivable_pt_lim_id. Qed.

Lemma slope_is {f x a b} : slope f x a -> a = b -> slope f x b.
Proof. now intros ? <-. Qed.

Lemma slope_neg {f x a} : slope f x a -> slope (fun t => - f t) x (- a).
Proof. apply derivable_pt_lim_opp. Qed.

Lemma slope_add {f g x a b} : slope f x a -> slope g x b -> slope (fun t => f t + g t) x (a + b).
Proof. apply derivable_pt_lim_plus. Qed.

Lemma slope_sub {f g x a b} : slope f x a -> slope g x b -> slope (fun t => f t - g t) x (a - b).
Proof. apply derivable_pt_lim_minus. Qed.

Lemma slope_mul {f g x a b} : slope f x a -> slope g x b ->
  slope (fun t => f t * g t) x (g x * a + f x * b).
Proof. rewrite (Rmult_comm (g x)). apply derivable_pt_lim_mult. Qed.

Lemma slope_div {f g x a b} : slope f x a -> slope g x b -> g x <> 0 ->
  slope (fun t => f t / g t) x ((a - f x / g x * b) / g x).
Proof.
  intros A B N. apply (slope_is (derivable_pt_lim_div _ _ _ _ _ A B N)). unfold Rsqr. now field.
Qed.

Lemma slope_compose h {f x a b} : slope f x a -> slope h (f x) b -> slope (fun t => h (f t)) x (b * a).
Proof. apply derivable_pt_lim_comp. Qed.

Lemma slope_exp {f x a} : slope f x a -> slope (fun t => exp (f t)) x (exp (f x) * a).
Proof. intros A. exact (slope_compose _ A (derivable_pt_lim_exp _)). Qed.

Lemma slope_log {f x a} : slope f x a -> 0 < f x -> slope (fun t => ln (f t)) x (a / f x).
Proof. intros A P. apply (slope_is (slope_compose _ A (derivable_pt_lim_ln _ P))). lra. Qed.

Lemma slope_sin {f x a} : slope f x a -> slope (fun t => sin (f t)) x (cos (f x) * a).
Proof. intros A. exact (slope_compose _ A (derivable_pt_lim_sin _)). Qed.

Lemma slope_cos {f x a} : slope f x a -> slope (fun t => cos (f t)) x (- sin (f x) * a).
Proof. intros A. exact (slope_compose _ A (derivable_pt_lim_cos _)). Qed.

Lemma slope_atan {f x a} : slope f x a -> slope (fun t => atan (f t)) x (a / (1 + f x ^ 2)).
Proof. intros A. apply (slope_is (slope_compose _ A (derivable_pt_lim_atan _))). lra. Qed.

Lemma slope_pow n {f x a} : slope f x a ->
  slope (fun t => f t ^ n) x (IZR (Z.of_nat n) * f x ^ pred n * a).
Proof. intros A. rewrite <- INR_IZR_INZ. exact (slope_compose _ A (derivable_pt_lim_pow _ n)). Qed.

Definition steady := continuity_pt.

Lemma slope_steady {f x a} : slope f x a -> steady f x.
Proof. intros A. apply derivable_continuous_pt. now exists a. Qed.

Lemma stays_positive {f x} : steady f x -> 0 < f x ->
  exists r, 0 < r /\ forall t, Rabs (t - x) < r -> 0 < f t.
Proof.
  intros C P. destruct (C _ P) as [r [? N]]. exists r. split; [easy |]. intros t T.
  destruct (Req_dec x t) as [<-|D]; [easy |].
  pose proof (N t (conj (conj I D) T)) as A. apply Rabs_def2 in A. lra.
Qed.

Lemma slope_power {f g x a b} : slope f x a -> slope g x b -> 0 < f x ->
  slope (fun t => power (f t) (g t)) x (power (f x) (g x) * (g x / f x * a + ln (f x) * b)).
Proof.
  intros A B P. destruct (stays_positive (slope_steady A) P) as [r [? N]].
  rewrite power_exp by easy.
  apply (derivable_pt_lim_locally_ext (fun t => exp (g t * ln (f t))) _ x (x - r) (x + r)).
  - lra.
  - intros. symmetry. apply power_exp, N, Rabs_def1; lra.
  - apply (slope_is (slope_exp (slope_mul B (slope_log A P)))). lra.
Qed.

Lemma slope_same {f g x a} : (forall t, g t = f t) -> slope f x a -> slope g x a.
Proof. intros E. apply derivable_pt_lim_ext. now intros. Qed.

Lemma slope_abs {f x a} : slope f x a -> f x <> 0 ->
  slope (fun t => Rabs (f t)) x (f x / Rabs (f x) * a).
Proof.
  intros A N. apply (slope_compose _ A). destruct (abs_cases (f x)) as [[? ->]|[? ->]].
  - apply (@slope_is _ _ 1); [apply Rabs_derive_1; lra | now field].
  - apply (@slope_is _ _ (-1)); [now apply Rabs_derive_2 | now field].
Qed.

Lemma min_unfolded x y : Rmin x y = (x + y - Rabs (x - y)) / 2.
Proof. pose proof (min_cases x y). pose proof (abs_cases (x - y)). lra. Qed.

Lemma max_unfolded x y : Rmax x y = (x + y + Rabs (x - y)) / 2.
Proof. pose proof (max_cases x y). pose proof (abs_cases (x - y)). lra. Qed.

Lemma slope_half {f x a} : slope f x a -> slope (fun t => f t / 2) x (a / 2).
Proof. intros A. apply (slope_is (slope_div A (slope_constant 2 x) ltac:(lra))). lra. Qed.

Lemma slope_min {f g x a b} : slope f x a -> slope g x b -> f x - g x <> 0 ->
  slope (fun t => Rmin (f t) (g t)) x ((a + b - (f x - g x) / Rabs (f x - g x) * (a - b)) / 2).
Proof.
  intros A B N. apply (slope_same (fun t => min_unfolded _ _)).
  exact (slope_half (slope_sub (slope_add A B) (slope_abs (slope_sub A B) N))).
Qed.

Lemma slope_max {f g x a b} : slope f x a -> slope g x b -> f x - g x <> 0 ->
  slope (fun t => Rmax (f t) (g t)) x ((a + b + (f x - g x) / Rabs (f x - g x) * (a - b)) / 2).
Proof.
  intros A B N. apply (slope_same (fun t => max_unfolded _ _)).
  exact (slope_half (slope_add (slope_add A B) (slope_abs (slope_sub A B) N))).
Qed.

Lemma power_lowered x y : 0 < x \/ (x <> 0 /\ integer y) -> power x (y - 1) = power x y / x.
Proof.
  intros [P|[N [n ->]]].
  - rewrite !power_exp by easy. replace (y * ln x) with ((y - 1) * ln x + ln x) by lra.
    rewrite exp_plus, exp_ln by easy. field. lra.
  - rewrite <- minus_IZR, !power_integer. unfold Z.sub. rewrite powerRZ_add by easy. simpl. now field.
Qed.

Lemma slope_fixed_power y {f x a} : slope f x a -> 0 < f x \/ (f x <> 0 /\ integer y) ->
  slope (fun t => power (f t) y) x (y * power (f x) (y - 1) * a).
Proof.
  intros A H. rewrite (power_lowered _ _ H). destruct H as [P|[N [n ->]]].
  { apply (slope_is (slope_power A (slope_constant y x) P)). lra. }
  assert (U : forall k, slope (fun t => f t ^ k) x (IZR (Z.of_nat k) * (f x ^ k / f x) * a)).
  { intros k. apply (slope_is (slope_pow k A)). destruct k; simpl; now field. }
  apply (slope_same (fun t => power_integer (f t) n)). rewrite power_integer.
  destruct n as [|p|p]; [exact (U O) | generalize (U (Pos.to_nat p)) |].
  { now rewrite positive_nat_Z. }
  pose proof (pow_nonzero _ (Pos.to_nat p) N) as K.
  apply (slope_same (fun t => eq_sym (Rmult_1_l _))).
  apply (slope_is (slope_div (slope_constant 1 x) (U _) K)).
  rewrite positive_nat_Z, IZR_NEG. simpl. now field.
Qed.

Lemma steady_constant c x : steady (fun _ => c) x.
Proof. exact (slope_steady (slope_constant c x)). Qed.

Lemma steady_variable x : steady (fun t => t) x.
Proof. exact (slope_steady (slope_variable x)). Qed.

Lemma steady_neg {f x} : steady f x -> steady (fun t => - f t) x.
Proof. apply continuity_pt_opp. Qed.

Lemma steady_add {f g x} : steady f x -> steady g x -> steady (fun t => f t + g t) x.
Proof. apply continuity_pt_plus. Qed.

Lemma steady_sub {f g x} : steady f x -> steady g x -> steady (fun t => f t - g t) x.
Proof. apply continuity_pt_minus. Qed.

Lemma steady_mul {f g x} : steady f x -> steady g x -> steady (fun t => f t * g t) x.
Proof. apply continuity_pt_mult. Qed.

Lemma steady_div {f g x} : steady f x -> steady g x -> g x <> 0 -> steady (fun t => f t / g t) x.
Proof. apply continuity_pt_div. Qed.

Lemma steady_compose h {f x} : steady f x -> steady h (f x) -> steady (fun t => h (f t)) x.
Proof. apply continuity_pt_comp. Qed.

Lemma steady_exp {f x} : steady f x -> steady (fun t => exp (f t)) x.
Proof. intros C. exact (steady_compose _ C (slope_steady (derivable_pt_lim_exp _))). Qed.

Lemma steady_log {f x} : steady f x -> 0 < f x -> steady (fun t => ln (f t)) x.
Proof. intros C P. exact (steady_compose _ C (slope_steady (derivable_pt_lim_ln _ P))). Qed.

Lemma steady_sin {f x} : steady f x -> steady (fun t => sin (f t)) x.
Proof. intros C. exact (steady_compose _ C (continuity_sin _)). Qed.

Lemma steady_cos {f x} : steady f x -> steady (fun t => cos (f t)) x.
Proof. intros C. exact (steady_compose _ C (continuity_cos _)). Qed.

Lemma steady_atan {f x} : steady f x -> steady (fun t => atan (f t)) x.
Proof. intros C. exact (steady_compose _ C (slope_steady (derivable_pt_lim_atan _))). Qed.

Lemma steady_abs {f x} : steady f x -> steady (fun t => Rabs (f t)) x.
Proof. intros C. exact (steady_compose _ C (Rcontinuity_abs _)). Qed.

Lemma steady_min {f g x} : steady f x -> steady g x -> steady (fun t => Rmin (f t) (g t)) x.
Proof.
  intros A B. eapply (continuity_pt_locally_ext _ _ 1 _ Rlt_0_1 (fun t _ => eq_sym (min_unfolded _ _))).
  exact (steady_mul (steady_sub (steady_add A B) (steady_abs (steady_sub A B))) (steady_constant _ x)).
Qed.

Lemma steady_max {f g x} : steady f x -> steady g x -> steady (fun t => Rmax (f t) (g t)) x.
Proof.
  intros A B. eapply (continuity_pt_locally_ext _ _ 1 _ Rlt_0_1 (fun t _ => eq_sym (max_unfolded _ _))).
  exact (steady_mul (steady_add (steady_add A B) (steady_abs (steady_sub A B))) (steady_constant _ x)).
Qed.

Lemma steady_pow n {f x} : steady f x -> steady (fun t => f t ^ n) x.
Proof. intros C. exact (steady_compose _ C (slope_steady (derivable_pt_lim_pow _ n))). Qed.

Lemma steady_power {f g x} : steady f x -> steady g x -> 0 < f x ->
  steady (fun t => power (f t) (g t)) x.
Proof.
  intros A B P. destruct (stays_positive A P) as [r [? N]].
  apply (continuity_pt_locally_ext (fun t => exp (g t * ln (f t))) _ r); [easy | |].
  - intros. symmetry. now apply power_exp, N.
  - exact (steady_exp (steady_mul B (steady_log A P))).
Qed.

Lemma steady_fixed_power y {f x} : steady f x -> 0 < f x \/ (f x <> 0 /\ integer y) ->
  steady (fun t => power (f t) y) x.
Proof.
  intros C H. exact (steady_compose _ C (slope_steady (slope_fixed_power y (slope_variable _) H))).
Qed.

Lemma steady_root y {f x} : steady f x -> 0 <= f x -> 0 < y -> ~ integer y ->
  steady (fun t => power (f t) y) x.
Proof.
  intros C [P|Z] Y N; [exact (steady_power C (steady_constant y x) P) |].
  apply (steady_compose (fun u => power u y) C). rewrite <- Z. intros e E.
  exists (exp (ln e / y)). split; [apply exp_pos |]. simpl. unfold R_dist. intros u [_ U].
  rewrite power_zero, Rminus_0_r in * by lra. destruct (Rlt_le_dec 0 u) as [L|].
  - rewrite power_exp, Rabs_pos_eq in * by (try left; (easy || apply exp_pos)).
    rewrite <- (exp_ln e E). apply exp_increasing. apply (ln_increasing _ _ L) in U.
    rewrite ln_exp in U. pose proof (div_law (ln e) y). assert (ln e / y * y = ln e) by lra. nra.
  - now rewrite power_fraction, Rabs_R0.
Qed.

Lemma mean_value_upward f g a b : a < b ->
  (forall x, a <= x <= b -> steady f x) -> (forall x, a < x < b -> slope f x (g x)) ->
  exists x, a < x < b /\ f b = f a + g x * (b - a).
Proof.
  intros L C D.
  destruct (MVT f id a b (fun x X => exist _ (g x) (D x X)) (fun x _ => derivable_pt_id x) L C)
    as [x [X E]].
  - intros. apply steady_variable.
  - exists x. rewrite derive_pt_id in E. unfold id in E. simpl in E. lra.
Qed.

Lemma mean_value (P : R -> Prop) f g a b :
  (forall x, a <= x <= b \/ b <= x <= a -> steady f x) ->
  (forall x, a < x < b \/ b < x < a -> slope f x (g x) /\ P (g x)) ->
  (b = a /\ f b = f a) \/ exists d, P d /\ f b = f a + d * (b - a).
Proof.
  intros C D. destruct (Rtotal_order a b) as [L|[->|L]]; [right | now left | right].
  all: destruct (mean_value_upward f g _ _ L) as [x [X E]]; [auto | intros; apply D; auto |].
  all: exists (g x); split; [apply D; auto | lra].
Qed.

Fixpoint factorial (n : nat) : Z := match n with O => 1 | S k => Z.of_nat n * factorial k end.

Fixpoint slopes (f : nat -> R -> R) n x : Prop :=
  slope (f n) x (f (S n) x) /\ match n with O => True | S k => slopes f k x end.

Fixpoint taylor_sum (f : nat -> R -> R) n c h : R :=
  match n with O => f O c | S k => taylor_sum f k c h + f n c / IZR (factorial n) * h ^ n end.

Lemma factorial_positive n : 0 < IZR (factorial n).
Proof. apply IZR_lt. induction n; cbn [factorial]; lia. Qed.

Lemma slope_taylor_sum f n x t : slopes f n t ->
  slope (fun c => taylor_sum f n c (x - c)) t (f (S n) t / IZR (factorial n) * (x - t) ^ n).
Proof.
  induction n; intros [A B]; [apply (slope_is A); simpl; lra |].
  pose proof (factorial_positive n). pose proof (factorial_positive (S n)) as F.
  apply (slope_is (slope_add (IHn B) (slope_mul
    (slope_div A (slope_constant _ t) (Rgt_not_eq _ _ F))
    (slope_pow (S n) (slope_sub (slope_constant x t) (slope_variable t)))))).
  cbn [factorial pred] in *. rewrite mult_IZR in *. field. nra.
Qed.

Lemma taylor (P : R -> Prop) f n c x :
  (forall t, c <= t <= x \/ x <= t <= c -> slopes f n t /\ P (f (S n) t / IZR (factorial (S n)))) ->
  exists r, P r /\ f O x = taylor_sum f n c (x - c) + r * (x - c) ^ S n.
Proof.
  intros H. assert (T : taylor_sum f n x (x - x) = f O x).
  { clear. induction n; simpl; [easy | rewrite IHn; ring]. }
  destruct (Req_dec c x) as [->|N].
  { eexists. split; [apply (H x); lra | rewrite T; simpl; ring]. }
  assert (exists r, f O x = taylor_sum f n c (x - c) + r * (x - c) ^ S n) as [r E].
  { exists ((f O x - taylor_sum f n c (x - c)) / (x - c) ^ S n). field. apply pow_nonzero. lra. }
  pose proof (fun t I => slope_add (slope_taylor_sum f n x t (proj1 (H t I))) (slope_mul
    (slope_constant r t) (slope_pow (S n) (slope_sub (slope_constant x t) (slope_variable t))))) as D.
  exists r. split; [| easy].
  edestruct (mean_value (fun d => d = 0 -> P r)) with (a := c) (b := x) as [[]|[d [Q M]]].
  - intros t I. exact (slope_steady (D t I)).
  - intros t I. split; [apply (D t); lra |]. cbv beta. cbn [pred]. intros Z.
    replace r with (f (S n) t / IZR (factorial (S n))); [apply H; lra |].
    pose proof (factorial_positive n). pose proof (factorial_positive (S n)).
    cbn [factorial] in *. rewrite mult_IZR in *.
    apply (Rmult_eq_reg_r (IZR (Z.of_nat (S n)) * (x - t) ^ n)).
    + apply Rminus_diag_uniq. rewrite <- Z. field. nra.
    + apply Rmult_integral_contrapositive_currified; [nra | apply pow_nonzero; lra].
  - lra.
  - apply Q, (Rmult_eq_reg_r (x - c)); [| lra]. cbv beta in M. rewrite T, <- E in M.
    simpl in M. lra.
Qed.
)coq";

}  // namespace proviso::coq
