#include "export/coq/library.hpp"

namespace proviso::coq {

const std::string_view vocabulary = R"coq(
Definition integer (x : R) : Prop := exists n : Z, x = IZR n.

Definition floor (x : R) : R := IZR (Int_part x).

Definition ceil (x : R) : R := - floor (- x).

Definition power_defined (x y : R) : Prop :=
  0 < x \/ (x = 0 /\ 0 <= y) \/ (x < 0 /\ integer y).

Definition power (x y : R) : R :=
  if Rlt_dec 0 x then Rpower x y
  else if Req_EM_T y (floor y) then powerRZ x (Int_part y) else 0.

Definition cbrt (x : R) : R := if Rle_dec 0 x then power x (1 / 3) else - power (- x) (1 / 3).

Definition log2 (x : R) : R := ln x / ln 2.

Definition log10 (x : R) : R := ln x / ln 10.
)coq";

const std::string_view arithmetic_lemmas = R"coq(
Ltac numbers := cbv [Z.of_nat Pos.of_succ_nat Pos.succ]; lra.

Lemma positive_integer n : 0 < IZR (Zpos n).
Proof. now apply IZR_lt. Qed.

Lemma positive_fraction n d : 0 < IZR (Zpos n) / IZR (Zpos d).
Proof. apply Rdiv_lt_0_compat; apply positive_integer. Qed.

Lemma integer_number n : integer (IZR n).
Proof. now exists n. Qed.

Lemma integer_add {x y} : integer x -> integer y -> integer (x + y).
Proof. intros [a ->] [b ->]. rewrite <- plus_IZR. apply integer_number. Qed.

Lemma integer_neg {x} : integer x -> integer (- x).
Proof. intros [a ->]. rewrite <- opp_IZR. apply integer_number. Qed.

Lemma integer_sub {x y} : integer x -> integer y -> integer (x - y).
Proof. intros a b. exact (integer_add a (integer_neg b)). Qed.

Lemma integer_mul {x y} : integer x -> integer y -> integer (x * y).
Proof. intros [a ->] [b ->]. rewrite <- mult_IZR. apply integer_number. Qed.

Lemma integer_pow n {x} : integer x -> integer (x ^ n).
Proof. intros [a ->]. rewrite pow_IZR. apply integer_number. Qed.

Lemma integer_abs {x} : integer x -> integer (Rabs x).
Proof. intros [a ->]. rewrite <- abs_IZR. apply integer_number. Qed.

Lemma integer_min {x y} : integer x -> integer y -> integer (Rmin x y).
Proof. now apply Rmin_case. Qed.

Lemma integer_max {x y} : integer x -> integer y -> integer (Rmax x y).
Proof. now apply Rmax_case. Qed.

Lemma integer_floor x : integer (floor x).
Proof. apply integer_number. Qed.

Lemma integer_ceil x : integer (ceil x).
Proof. apply integer_neg, integer_floor. Qed.

Lemma integer_gap {x y} : integer x -> integer y -> x <= y \/ y + 1 <= x.
Proof.
  intros [a ->] [b ->]. rewrite <- plus_IZR.
  destruct (Z_le_gt_dec a b); [left | right]; apply IZR_le; lia.
Qed.

Lemma integer_order {x} (i : integer x) n : x <= IZR n - 1 \/ x = IZR n \/ IZR n + 1 <= x.
Proof.
  pose proof (integer_gap i (integer_number n)). pose proof (integer_gap (integer_number n) i). lra.
Qed.

Lemma floor_near x : floor x <= x < floor x + 1.
Proof. unfold floor. pose proof (base_Int_part x). lra. Qed.

Lemma ceil_near x : ceil x - 1 < x <= ceil x.
Proof. unfold ceil. pose proof (floor_near (- x)). lra. Qed.

Lemma floor_is x {y} : integer y -> y <= x < y + 1 -> floor x = y.
Proof.
  intros i H. pose proof (floor_near x). pose proof (integer_gap i (integer_floor x)).
  pose proof (integer_gap (integer_floor x) i). lra.
Qed.

Lemma ceil_is x {y} : integer y -> y - 1 < x <= y -> ceil x = y.
Proof. intros i H. unfold ceil. rewrite (floor_is _ (integer_neg i)); lra. Qed.

Lemma integer_same {x y} : x = y -> integer y -> integer x.
Proof. now intros ->. Qed.

Lemma integer_nonnegative {x} : integer x -> 0 < x + 1 -> 0 <= x.
Proof. intros i. pose proof (integer_order i 0). lra. Qed.

Lemma floor_round {x y} : integer y -> 0 <= x - y -> 0 < 1 - (x - y) -> floor x = y.
Proof. intros. apply floor_is; [easy | lra]. Qed.

Lemma ceil_round {x y} : integer y -> 0 <= y - x -> 0 < 1 - (y - x) -> ceil x = y.
Proof. intros. apply ceil_is; [easy | lra]. Qed.

Lemma floor_fraction x : exists t, 0 <= t < 1 /\ floor x = x - t.
Proof. exists (x - floor x). pose proof (floor_near x). lra. Qed.

Lemma ceil_fraction x : exists t, 0 <= t < 1 /\ ceil x = x + t.
Proof. exists (ceil x - x). pose proof (ceil_near x). lra. Qed.

Fixpoint among x (first : Z) (more : nat) : Prop :=
  match more with O => x = IZR first | S n => x = IZR first \/ among x (first + 1) n end.

Lemma residues n {x} : integer x ->
  exists q, integer q /\ among (x - IZR (Z.of_nat (S n)) * q) 0 n.
Proof.
  intros [a ->]. exists (IZR (a / Z.of_nat (S n))). split; [apply integer_number |].
  rewrite <- mult_IZR, <- minus_IZR, <- Z.mod_eq by lia.
  assert (A : forall n k r, (k <= r <= k + Z.of_nat n)%Z -> among (IZR r) k n).
  { clear. induction n; intros; cbn [among]; [f_equal; lia |].
    destruct (Z.eq_dec r k) as [->|]; [now left | right; apply IHn; lia]. }
  apply A. pose proof (Z.mod_pos_bound a (Z.of_nat (S n))). lia.
Qed.

Lemma named (x : R) : exists t, t = x.
Proof. now exists x. Qed.

Lemma fraction_exists (p q : bool) {x a b} :
  (if p then Rlt else Rle) 0 (x - a) -> (if q then Rlt else Rle) 0 (b - x) ->
  exists t, ((if p then Rlt else Rle) 0 t /\ (if q then Rlt else Rle) t 1) /\ x = a + t * (b - a).
Proof.
  intros. destruct (Req_dec a b); [exists (1 / 2); destruct p, q; lra |].
  assert (exists t, x = a + t * (b - a)) as [t E] by (exists ((x - a) / (b - a)); field; lra).
  assert (0 < b - a) by (destruct p, q; lra). exists t. destruct p, q; repeat split; nra.
Qed.

Lemma abs_cases x : (0 <= x /\ Rabs x = x) \/ (x < 0 /\ Rabs x = - x).
Proof. unfold Rabs. destruct Rcase_abs; lra. Qed.

Lemma abs_nonzero {x} : Rabs x <> 0 -> x <> 0.
Proof. pose proof (abs_cases x). lra. Qed.

Lemma min_cases x y : (x <= y /\ Rmin x y = x) \/ (y < x /\ Rmin x y = y).
Proof. unfold Rmin. destruct Rle_dec; lra. Qed.

Lemma max_cases x y : (x <= y /\ Rmax x y = y) \/ (y < x /\ Rmax x y = x).
Proof. unfold Rmax. destruct Rle_dec; lra. Qed.

Lemma abs_above {x} : 0 <= x -> Rabs x = x.
Proof. pose proof (abs_cases x). lra. Qed.

Lemma abs_below {x} : x < 0 -> Rabs x = - x.
Proof. pose proof (abs_cases x). lra. Qed.

Lemma min_above {x y} : 0 <= x - y -> Rmin x y = y.
Proof. pose proof (min_cases x y). lra. Qed.

Lemma min_below {x y} : x - y < 0 -> Rmin x y = x.
Proof. pose proof (min_cases x y). lra. Qed.

Lemma max_above {x y} : 0 <= x - y -> Rmax x y = x.
Proof. pose proof (max_cases x y). lra. Qed.

Lemma max_below {x y} : x - y < 0 -> Rmax x y = y.
Proof. pose proof (max_cases x y). lra. Qed.

Definition same_sign x y := (x < 0 /\ y < 0) \/ (x = 0 /\ y = 0) \/ (0 < x /\ 0 < y).

Ltac signs := unfold same_sign in *; lra.

Lemma mul_cases x y :
  (y < 0 /\ same_sign (- x) (x * y)) \/ (y = 0 /\ x * y = 0) \/ (0 < y /\ same_sign x (x * y)).
Proof.
  destruct (Rtotal_order y 0) as [|[|]]; [left | right; left; nra | right; right];
    (split; [lra |]); (destruct (Rtotal_order x 0) as [|[|]]; unfold same_sign).
  all: first [left; split; [lra | nra] | right; left; split; [lra | nra] | right; right; nra].
Qed.

Lemma div_law x y : y <> 0 -> x / y * y = x.
Proof. intros. now field. Qed.

Ltac quotient x y := generalize (div_law x y ltac:(lra)); generalize (x / y); intros; nra.

Lemma div_cases x y :
  (y < 0 /\ same_sign (- x) (x / y)) \/ (y = 0 /\ x / y = 0) \/ (0 < y /\ same_sign x (x / y)).
Proof.
  unfold Rdiv. destruct (Rtotal_order y 0) as [H|[->|H]].
  - pose proof (Rinv_lt_0_compat y H). destruct (mul_cases x (/ y)) as [[]|[[]|[]]]; auto; lra.
  - rewrite Rinv_0. right; left. lra.
  - pose proof (Rinv_0_lt_compat y H). destruct (mul_cases x (/ y)) as [[]|[[]|[]]]; auto; lra.
Qed.

Lemma pow_increasing n x y : 0 <= x < y -> x ^ S n < y ^ S n.
Proof.
  intros. induction n; [lra |]. pose proof (pow_le x (S n)).
  change (x * x ^ S n < y * y ^ S n). assert (0 <= x ^ S n) by lra. nra.
Qed.

Lemma pow_order n x y : 0 <= x -> 0 <= y -> same_sign (x - y) (x ^ S n - y ^ S n).
Proof.
  intros. pose proof (pow_increasing n x y). pose proof (pow_increasing n y x).
  unfold same_sign. destruct (Rtotal_order x y) as [|[->|]]; lra.
Qed.

Lemma pow_opposite n x : (- x) ^ n = if Nat.even n then x ^ n else - x ^ n.
Proof.
  induction n; [easy |]. rewrite Nat.even_succ, <- Nat.negb_even. simpl.
  rewrite IHn. destruct (Nat.even n); simpl; lra.
Qed.

Lemma odd_order n x y : Nat.even (S n) = false -> same_sign (x - y) (x ^ S n - y ^ S n).
Proof.
  intros E. assert (I : forall a b, a < b -> a ^ S n < b ^ S n).
  { intros a b H. pose proof (pow_opposite (S n) a) as A. pose proof (pow_opposite (S n) b) as B.
    rewrite E in A, B. pose proof (pow_increasing n a b). pose proof (pow_increasing n (- b) (- a)).
    pose proof (pow_lt b (S n)). pose proof (pow_lt (- a) (S n)). lra. }
  pose proof (I x y). pose proof (I y x).
  unfold same_sign. destruct (Rtotal_order x y) as [|[->|]]; lra.
Qed.

Lemma even_order n x y : Nat.even (S n) = true -> same_sign (Rabs x - Rabs y) (x ^ S n - y ^ S n).
Proof.
  intros E. assert (A : forall a, a ^ S n = Rabs a ^ S n).
  { intros a. destruct (abs_cases a) as [[_ ->]|[_ ->]]; now rewrite ?pow_opposite, ?E. }
  rewrite (A x), (A y). apply pow_order; apply Rabs_pos.
Qed.

Lemma odd_power_sign n x : Nat.even (S n) = false -> same_sign x (x ^ S n).
Proof. intros E. generalize (odd_order n x 0 E). now rewrite pow_i, !Rminus_0_r by lia. Qed.

Lemma even_power_sign n x : Nat.even (S n) = true ->
  (x = 0 /\ x ^ S n = 0) \/ (x <> 0 /\ 0 < x ^ S n).
Proof.
  intros E. generalize (even_order n x 0 E). rewrite pow_i, Rabs_R0 by lia.
  pose proof (abs_cases x). signs.
Qed.

Lemma ends_positive n {u v p q} : 0 <= u -> 0 <= v -> 0 < p -> 0 < q -> 0 < u + v ->
  0 < p * v ^ n + q * u ^ n.
Proof.
  intros U V P Q H. pose proof (pow_le u n U). pose proof (pow_le v n V).
  destruct U as [U|U]; [pose proof (pow_lt u n U) | assert (0 < v ^ n) by (apply pow_lt; lra)]; nra.
Qed.

Lemma power_exp x y : 0 < x -> power x y = exp (y * ln x).
Proof. intros. unfold power. now destruct Rlt_dec. Qed.

Lemma power_integer x n : power x (IZR n) = powerRZ x n.
Proof.
  assert (E : floor (IZR n) = IZR n) by (apply floor_is; [apply integer_number | lra]).
  unfold power. destruct Rlt_dec; [now rewrite powerRZ_Rpower |].
  destruct Req_EM_T; [now rewrite (eq_IZR _ _ E) | congruence].
Qed.

Lemma power_natural n x y : y = IZR (Z.of_nat n) -> power x y = x ^ n.
Proof. intros ->. now rewrite power_integer, pow_powerRZ. Qed.

Lemma power_fraction x y : x <= 0 -> ~ integer y -> power x y = 0.
Proof.
  intros H N. unfold power. destruct Rlt_dec; [lra |]. destruct Req_EM_T as [E|]; [| easy].
  destruct N. rewrite E. apply integer_floor.
Qed.

Lemma integer_or_not x : integer x \/ ~ integer x.
Proof.
  destruct (Req_dec (floor x) x) as [<-|N]; [left; apply integer_floor | right].
  intros i. apply N, floor_is; [easy | lra].
Qed.

Lemma not_integer n x : IZR n < x < IZR n + 1 -> ~ integer x.
Proof. intros H i. pose proof (integer_gap i (integer_number n)). lra. Qed.

Lemma power_inverse x y z : y = - z -> power x y = 1 / power x z.
Proof.
  intros ->. unfold Rdiv. rewrite Rmult_1_l. destruct (integer_or_not z) as [[n ->]|N].
  - rewrite <- opp_IZR, !power_integer. apply powerRZ_neg'.
  - destruct (Rlt_le_dec 0 x).
    + rewrite !power_exp, <- exp_Ropp by easy. f_equal. lra.
    + rewrite !power_fraction, Rinv_0; try easy.
      intros i. apply N. rewrite <- Ropp_involutive. now apply integer_neg.
Qed.

Lemma power_zero y : y <> 0 -> power 0 y = 0.
Proof.
  intros H. destruct (integer_or_not y) as [[n ->]|N]; [| apply power_fraction; [lra | easy]].
  rewrite power_integer. destruct n; simpl; rewrite ?pow_i, ?Rinv_0 by lia; easy.
Qed.

Lemma power_cases x y :
  x < 0 \/ (x = 0 /\ y = 0 /\ power x y = 1) \/ (x = 0 /\ y <> 0 /\ power x y = 0) \/
  (0 < x /\ 0 < power x y).
Proof.
  destruct (Rtotal_order x 0) as [|[->|H]]; [now left | |].
  - destruct (Req_dec y 0) as [->|]; [rewrite power_integer; simpl | rewrite power_zero]; lra.
  - rewrite power_exp by easy. pose proof (exp_pos (y * ln x)). lra.
Qed.

Lemma power_pow n x y z : 0 <= x -> 0 < y -> z = IZR (Z.of_nat (S n)) * y ->
  power x y ^ S n = power x z.
Proof.
  rewrite <- INR_IZR_INZ. intros [H| <-] Y ->.
  - rewrite !power_exp, <- Rpower_pow by (easy || apply exp_pos).
    unfold Rpower. rewrite ln_exp. f_equal. lra.
  - pose proof (lt_0_INR (S n) (Nat.lt_0_succ n)). rewrite !power_zero by nra. simpl. lra.
Qed.

Lemma root_law p q x y : 0 <= x -> 0 < y -> IZR (Z.of_nat p) = IZR (Z.of_nat (S q)) * y ->
  power x y ^ S q = x ^ p.
Proof. intros X Y E. rewrite (power_pow q x y _ X Y E). now apply power_natural. Qed.

Lemma root_order p q x y a r : 0 <= x -> 0 < y ->
  IZR (Z.of_nat (S p)) = IZR (Z.of_nat (S q)) * y -> 0 <= a -> 0 <= r ->
  (a <= x -> r ^ S q <= a ^ S p -> r <= power x y) /\
  (x <= a -> a ^ S p <= r ^ S q -> power x y <= r).
Proof.
  intros X Y E A B. assert (P : 0 <= power x y) by (pose proof (power_cases x y); lra).
  pose proof (pow_order q _ _ P B) as O. rewrite (root_law _ _ _ _ X Y E) in O.
  pose proof (pow_order p _ _ X A). signs.
Qed.

Lemma power_power x y z w : 0 < x -> w = y * z -> power (power x y) z = power x w.
Proof.
  intros H ->. rewrite !(power_exp x), power_exp, ln_exp by (easy || apply exp_pos). f_equal. lra.
Qed.

Lemma power_defined_integer x {y} : integer y -> x <> 0 \/ 0 <= y -> power_defined x y.
Proof.
  intros i H. unfold power_defined. destruct (Rtotal_order x 0) as [|[|]]; auto. right; left. lra.
Qed.

Lemma power_defined_nonnegative x y : 0 <= x -> 0 <= y -> power_defined x y.
Proof. intros [H|H] ?; [left | right; left]; lra. Qed.

Lemma power_defined_same {x y a b} : x = a -> y = b -> power_defined x y <-> power_defined a b.
Proof. now intros -> ->. Qed.

Lemma log2_unfolded x : log2 x = ln x / ln 2.
Proof. reflexivity. Qed.

Lemma log10_unfolded x : log10 x = ln x / ln 10.
Proof. reflexivity. Qed.

Lemma tan_unfolded x : tan x = sin x / cos x.
Proof. reflexivity. Qed.

Lemma sinh_unfolded x : sinh x = (exp x - exp (- x)) / 2.
Proof. reflexivity. Qed.

Lemma cosh_unfolded x : cosh x = (exp x + exp (- x)) / 2.
Proof. reflexivity. Qed.

Lemma sqrt_unfolded x : sqrt x = power x (1 / 2).
Proof.
  destruct (Rlt_le_dec 0 x).
  - rewrite power_exp, <- Rpower_sqrt by easy. unfold Rpower. f_equal. lra.
  - rewrite sqrt_neg_0, power_fraction; try easy. apply (not_integer 0). lra.
Qed.

Lemma tanh_unfolded x : tanh x = 1 - 2 / (exp (2 * x) + 1).
Proof.
  unfold tanh, sinh, cosh. replace (2 * x) with (x + x) by lra.
  rewrite exp_plus, exp_Ropp. pose proof (exp_pos x). field. nra.
Qed.

Lemma cbrt_law x : cbrt x ^ 3 = x.
Proof.
  unfold cbrt. destruct Rle_dec; rewrite ?pow_opposite; simpl Nat.even; cbv iota;
    rewrite (root_law 1 2); numbers.
Qed.

Lemma cbrt_order x r : same_sign (cbrt x - r) (x - r ^ 3).
Proof. rewrite <- (cbrt_law x) at 2. now apply odd_order. Qed.

Lemma increasing_order f x y : (x < y -> f x < f y) -> (y < x -> f y < f x) ->
  same_sign (x - y) (f x - f y).
Proof. unfold same_sign. destruct (Rtotal_order x y) as [|[->|]]; lra. Qed.

Lemma exp_order x y : same_sign (x - y) (exp x - exp y).
Proof. apply increasing_order; apply exp_increasing. Qed.

Lemma atan_order x y : same_sign (x - y) (atan x - atan y).
Proof. apply increasing_order; apply atan_increasing. Qed.

Lemma log_order x y : 0 < x -> 0 < y -> same_sign (x - y) (ln x - ln y).
Proof. intros. apply increasing_order; now apply ln_increasing. Qed.

Lemma log_div x y : 0 < x -> 0 < y -> ln (x / y) = ln x - ln y.
Proof. intros. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

Lemma log_power x y : 0 < x -> ln (power x y) = y * ln x.
Proof. intros. now rewrite power_exp, ln_exp. Qed.

Lemma log_pow n x : 0 < x -> ln (x ^ n) = IZR (Z.of_nat n) * ln x.
Proof. intros. now rewrite <- log_power, (power_natural n). Qed.

Lemma log_cbrt x : 0 < x -> ln (cbrt x) = ln x / 3.
Proof. intros. unfold cbrt. destruct Rle_dec; rewrite ?log_power; lra. Qed.

Lemma log_factor y {a x} : 0 < a -> 0 < x ->
  0 < a * power x y /\ ln (a * power x y) = ln a + y * ln x.
Proof.
  intros. assert (0 < power x y) by (pose proof (power_cases x y); lra).
  split; [nra | now rewrite ln_mult, log_power].
Qed.

Lemma log_quotient x b k : 1 < b -> x = power b k -> ln x / ln b = k.
Proof.
  intros H ->. rewrite log_power by lra. field.
  pose proof (ln_increasing 1 b). pose proof ln_1. lra.
Qed.

Lemma sin_law x : sin x ^ 2 = 1 - cos x ^ 2.
Proof. pose proof (sin2_cos2 x). unfold Rsqr in *. lra. Qed.

Lemma pi_near : 3.14159265358979323846 <= PI <= 3.14159265358979323847.
Proof. interval with (i_prec 90). Qed.

Lemma cos_turned k x : cos (x + IZR k * PI) = if Z.even k then cos x else - cos x.
Proof.
  induction k using Z.peano_ind.
  - simpl. f_equal. lra.
  - rewrite Z.even_succ, <- Z.negb_even, succ_IZR.
    replace (x + (IZR k + 1) * PI) with (x + IZR k * PI + PI) by lra.
    rewrite neg_cos. destruct (Z.even k); simpl; lra.
  - rewrite Z.even_pred, <- Z.negb_even.
    replace (x + IZR k * PI) with (x + IZR (Z.pred k) * PI + PI) in IHk
      by (unfold Z.pred; rewrite plus_IZR; lra).
    rewrite neg_cos in IHk. destruct (Z.even k); simpl; lra.
Qed.

Lemma cos_quarter k (odd : bool) x : x = (if odd then PI / 2 else 0) + IZR k * PI ->
  cos x = if odd then 0 else if Z.even k then 1 else -1.
Proof. intros ->. rewrite cos_turned. destruct odd, (Z.even k); rewrite ?cos_0, ?cos_PI2; lra. Qed.

Lemma sin_quarter k (odd : bool) x : x - PI / 2 = (if odd then PI / 2 else 0) + IZR k * PI ->
  sin x = if odd then 0 else if Z.even k then 1 else -1.
Proof.
  intros E. rewrite <- (cos_quarter _ _ _ E), cos_minus, cos_PI2, sin_PI2. lra.
Qed.

Lemma cos_order k x y : IZR k * PI <= x <= IZR k * PI + PI -> IZR k * PI <= y <= IZR k * PI + PI ->
  same_sign (x - y) (if Z.even k then cos y - cos x else cos x - cos y).
Proof.
  intros. pose proof (cos_turned k (x - IZR k * PI)) as X.
  pose proof (cos_turned k (y - IZR k * PI)) as Y.
  replace (x - IZR k * PI + IZR k * PI) with x in X by lra.
  replace (y - IZR k * PI + IZR k * PI) with y in Y by lra.
  assert (O : same_sign (x - y) (- cos (x - IZR k * PI) - - cos (y - IZR k * PI))).
  { apply (increasing_order (fun t => - cos (t - IZR k * PI)));
      intros; apply Ropp_lt_contravar, cos_decreasing_1; lra. }
  destruct (Z.even k); signs.
Qed.

Lemma sin_order k x y :
  IZR k * PI - PI / 2 <= x <= IZR k * PI + PI / 2 ->
  IZR k * PI - PI / 2 <= y <= IZR k * PI + PI / 2 ->
  same_sign (x - y) (if Z.even k then sin x - sin y else sin y - sin x).
Proof.
  intros. rewrite !sin_cos. pose proof (cos_order k (PI / 2 + x) (PI / 2 + y)).
  destruct (Z.even k); signs.
Qed.

Ltac wave order :=
  let O := fresh in
  pose proof order as O; specialize (O ltac:(lra) ltac:(lra)); simpl Z.even in O; cbv iota in O; signs.
)coq";

}  // namespace proviso::coq
