(** What does not hold: the unrestricted rules, translation under a delta that inspects functions,
    and the reading of Definition 3 as "behaves alike" for every delta. *)

From Varelim Require Export Example.

(** * The unrestricted rules: U is any term without x *)

Inductive rule_a : term -> term -> Prop :=
| by_a U : rule_a (Lam (shift U)) (combinator Combinator.K @ U).

Inductive rule_d : term -> term -> Prop :=
| by_d U M : rule_d (Lam (shift U @ M)) (combinator Combinator.B @ U @ Lam M).

Inductive rule_e : term -> term -> Prop :=
| by_e U M : rule_e (Lam (M @ shift U)) (combinator Combinator.C @ Lam M @ U).

(** Some program that makes no call is rewritten to one that outputs 1. *)
Definition adds_output (rules : term -> term -> Prop) : Prop :=
  exists M N, rewrites rules M N /\
    gives example_delta M empty [] (Number 0) /\
    gives example_delta N empty
      [Call Output (Constant (Number 1)) (Constant (Number 1))] (Number 0).

Lemma adds_output_unsound rules : adds_output rules ->
  ~ (forall M N, rewrites rules M N -> same_behaviour example_delta memory_alike M N).
Proof.
  intros (M & N & Hrewrites & HM & HN) Hsound.
  apply (same_behaviour_gives _ _ _ _ _ _ _ (Hsound _ _ Hrewrites)) in HM.
  now destruct (gives_deterministic _ HM HN).
Qed.

(** The program is (\f. 0) F, where the function F is never called. *)
Local Ltac never_called instance :=
  exists (Lam 0 @ ltac:(match type of instance with _ ?F _ => exact F end));
  eexists; split;
  [ apply rewrites_application; [apply rewrites_none | apply rewrites_rule, instance]
  | split; now apply (run_gives _ 10) ].

Lemma rule_a_adds_output : adds_output rule_a.
Proof. never_called (by_a (Output @ 1)). Qed.

Lemma rule_d_adds_output : adds_output rule_d.
Proof. never_called (by_d (Output @ 1) (Var 0)). Qed.

Lemma rule_e_adds_output : adds_output rule_e.
Proof. never_called (by_e (Output @ 1) (Var 0)). Qed.

(** * A total delta that reads the body of its argument *)

Definition inspecting : externals unit := fun _ V s =>
  Some (Con (Number match V with Lam (Val (Var 0) @ Val (Var 0)) => 1 | _ => 0 end), s).

Lemma inspecting_sees_translation :
  exists M t, gives inspecting M tt (t 1) (Number 1) /\
              gives inspecting (term_of (C M)) tt (t 0) (Number 0).
Proof.
  exists (IsZero @ Lam (Var 0 @ Var 0)), (fun n => [Call IsZero Abstraction (Constant (Number n))]).
  split; now apply (run_gives _ 10).
Qed.

(** * A total, pure and blind delta under which Definition 3 relates all terms

    A variable is a value, so delta has an answer for it: is_zero x is equivalent to [second].
    The rule xi carries that under \x, and beta then puts 0 for x. *)

Definition testing : externals unit := fun _ V s => Some (is_zero V, s).

Lemma testing_blind : blind testing (fun _ _ _ => True).
Proof.
  intros R [Hreflexive Hshape _]; split; trivial.
  intros a V W s1 s2 HR _; simpl; unfold is_zero; now rewrite (Hshape _ _ HR).
Qed.

Lemma testing_call (V : value) : equivalent testing (IsZero @ V) (is_zero V).
Proof. apply equivalent_step; eexists; now apply step_delta. Qed.

Lemma testing_first_second : equivalent testing first second.
Proof.
  eapply equivalent_transitive; [apply equivalent_symmetric, (testing_call 0) |].
  apply equivalent_transitive with (Lam (IsZero @ Var 0) @ 0).
  { apply equivalent_symmetric, convertible_equivalent, (convertible_redex (IsZero @ Var 0)). }
  eapply equivalent_transitive; [apply equivalent_left, equivalent_xi, testing_call |].
  apply convertible_equivalent, (convertible_redex second).
Qed.

Lemma testing_relates_all M N : equivalent testing M N.
Proof.
  pose (choose (selector : value) := selector @ Lam (shift M) @ Lam (shift N) @ 0).
  assert (Hfirst : convertible (choose first) M).
  { unfold choose, first; rewrite two_arguments; cbn [substitute substitute_value lift].
    rewrite bind_shift_value; simpl; now rewrite convertible_redex, bind_shift. }
  assert (Hsecond : convertible (choose second) N).
  { unfold choose, second; rewrite two_arguments; simpl.
    now rewrite convertible_redex, bind_shift. }
  eapply equivalent_transitive; [apply convertible_equivalent; symmetry; exact Hfirst |].
  eapply equivalent_transitive; [| apply convertible_equivalent, Hsecond].
  do 3 apply equivalent_left; exact testing_first_second.
Qed.
