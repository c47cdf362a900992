#include "export/coq/library.hpp"

namespace proviso::coq {

const std::string_view law_lemmas = R"coq(
Lemma law_exp_sum a b : exp (a + b) = exp a * exp b.
Proof. apply exp_plus. Qed.

Lemma law_exp_negation a : exp (- a) = 1 / exp a.
Proof. rewrite exp_Ropp. lra. Qed.

Lemma law_exp_log a : 0 < a -> exp (ln a) = a.
Proof. apply exp_ln. Qed.

Lemma law_log_sum a b : 0 < a -> 0 < b -> ln a + ln b = ln (a * b).
Proof. intros. symmetry. now apply ln_mult. Qed.

Lemma law_log_negation a : 0 < a -> - ln a = ln (1 / a).
Proof. intros. rewrite <- ln_Rinv by assumption. f_equal. lra. Qed.

Lemma law_log_exp a : ln (exp a) = a.
Proof. apply ln_exp. Qed.

Lemma law_sin_sum a b : sin (a + b) = sin a * cos b + cos a * sin b.
Proof. apply sin_plus. Qed.

Lemma law_sin_negation a : sin (- a) = - sin a.
Proof. apply sin_neg. Qed.

Lemma law_cos_sum a b : cos (a + b) = cos a * cos b - sin a * sin b.
Proof. apply cos_plus. Qed.

Lemma law_cos_negation a : cos (- a) = cos a.
Proof. apply cos_neg. Qed.

Lemma hypotenuse a : power (1 + a ^ 2) (1 / 2) = sqrt (1 + Rsqr a).
Proof. now rewrite Rsqr_pow2, sqrt_unfolded. Qed.

Lemma law_sin_atan a : sin (atan a) = a / power (1 + a ^ 2) (1 / 2).
Proof. rewrite hypotenuse. apply sin_atan. Qed.

Lemma law_cos_atan a : cos (atan a) = 1 / power (1 + a ^ 2) (1 / 2).
Proof. rewrite hypotenuse. apply cos_atan. Qed.

Lemma law_atan_negation a : - atan a = atan (- a).
Proof. symmetry. apply atan_opp. Qed.

Lemma law_atan_tan a : 0 < a + PI / 2 -> 0 < PI / 2 - a -> atan (sin a / cos a) = a.
Proof. intros. apply atan_tan. lra. Qed.

Lemma law_atan_reciprocal a : 0 < a -> atan a = PI / 2 - atan (1 / a).
Proof. intros P. replace (1 / a) with (/ a) by lra. rewrite (atan_inv _ P). lra. Qed.

Lemma atan_legs a : 0 < cos (atan a) /\ sin (atan a) = a * cos (atan a).
Proof.
  pose proof (atan_bound a). split; [apply cos_gt_0; lra |]. rewrite sin_atan, cos_atan. lra.
Qed.

Lemma law_atan_sum a b : 0 < 1 - a * b -> atan a + atan b = atan ((a + b) / (1 - a * b)).
Proof.
  intros P. destruct (atan_legs a) as [A SA], (atan_legs b) as [B SB].
  pose proof (atan_bound a). pose proof (atan_bound b). set (s := atan a + atan b).
  assert (C : cos s = (1 - a * b) * (cos (atan a) * cos (atan b))).
  { unfold s. rewrite cos_plus, SA, SB. ring. }
  assert (0 < cos s) by (rewrite C; repeat apply Rmult_lt_0_compat; assumption).
  assert (I : - (PI / 2) < s < PI / 2).
  { split; apply Rnot_le_lt; intros O;
      [pose proof (cos_le_0 (- s)) as N | pose proof (cos_le_0 s) as N];
      rewrite ?cos_neg in N; unfold s in *; lra. }
  rewrite <- (atan_tan s I). f_equal. unfold tan. rewrite C. unfold s. rewrite sin_plus, SA, SB.
  field. lra.
Qed.
)coq";

}  // namespace proviso::coq
