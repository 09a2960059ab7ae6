(** The results, each with all of its premises. *)

From Varelim Require Import Simulation Counterexamples.

(** * Theorem 1 of the paper, for every delta *)

Theorem theorem_1 (signature : Signature) (store : Type) (delta : externals store) :
  forall M, equivalent delta M (term_of (C M)).
Proof. intros; apply convertible_equivalent, C_convertible. Qed.

(** * What translation preserves, for a delta that does not inspect functions *)

Theorem favb_same_behaviour (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike -> forall M, same_behaviour delta alike M (term_of (C M)).
Proof. intros; now apply convertible_same_behaviour, C_convertible. Qed.

Theorem favb_same_answer (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike ->
  forall M s calls c, gives delta M s calls c <-> gives delta (term_of (C M)) s calls c.
Proof. intros; now apply (same_behaviour_gives delta alike), favb_same_behaviour. Qed.

Theorem favb_same_divergence
    (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike -> forall M s, diverges delta M s <-> diverges delta (term_of (C M)) s.
Proof. intros; now apply (same_behaviour_diverges delta alike), favb_same_behaviour. Qed.

(** * The same for (f), (a_v), (b), (d_v), (e_v) and (n_v), used anywhere and in any order *)

Theorem rules_equivalent (signature : Signature) (store : Type) (delta : externals store) :
  forall M N, rewrites rule M N -> equivalent delta M N.
Proof. intros; now apply convertible_equivalent, rewrites_convertible. Qed.

Theorem rules_same_behaviour
    (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike -> forall M N, rewrites rule M N -> same_behaviour delta alike M N.
Proof. intros; now apply convertible_same_behaviour, rewrites_convertible. Qed.

Theorem rules_same_answer (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike -> forall M N, rewrites rule M N ->
  forall s calls c, gives delta M s calls c <-> gives delta N s calls c.
Proof. intros; now apply (same_behaviour_gives delta alike), rules_same_behaviour. Qed.

Theorem bcn_same_behaviour (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike -> forall M, same_behaviour delta alike M (term_of (C_bcn M)).
Proof. intros; now apply convertible_same_behaviour, C_bcn_convertible. Qed.

(** * The assumption can be met, and cannot be dropped *)

Theorem assumption_is_met : blind example_delta memory_alike.
Proof. exact example_delta_blind. Qed.

Theorem translated_countdown_runs :
  exists calls, gives example_delta (term_of (C countdown)) empty calls (Number 7) /\
                outputs calls = map (fun n => Constant (Number n)) [2; 1; 0].
Proof.
  destruct countdown_runs as (calls & Hgives & Houtputs); exists calls; split; trivial.
  now apply -> (favb_same_answer _ _ _ _ assumption_is_met).
Qed.

Theorem assumption_is_needed :
  exists M calls, gives inspecting M tt (calls 1) (Number 1) /\
                  gives inspecting (term_of (C M)) tt (calls 0) (Number 0).
Proof. exact inspecting_sees_translation. Qed.

(** * The unrestricted rules are wrong under call by value *)

Theorem rule_a_is_unsound :
  ~ (forall M N, rewrites rule_a M N -> same_behaviour example_delta memory_alike M N).
Proof. apply adds_output_unsound, rule_a_adds_output. Qed.

Theorem rule_d_is_unsound :
  ~ (forall M N, rewrites rule_d M N -> same_behaviour example_delta memory_alike M N).
Proof. apply adds_output_unsound, rule_d_adds_output. Qed.

Theorem rule_e_is_unsound :
  ~ (forall M N, rewrites rule_e M N -> same_behaviour example_delta memory_alike M N).
Proof. apply adds_output_unsound, rule_e_adds_output. Qed.

(** * How much Definition 3 says depends on delta *)

Theorem equivalence_can_be_trivial :
  (forall a V s, testing a V s <> None) /\ blind testing (fun _ _ _ => True) /\
  forall M N, equivalent testing M N.
Proof. split; [discriminate | exact (conj testing_blind testing_relates_all)]. Qed.

Theorem equivalence_can_be_sound
    (signature : Signature) (store : Type) (delta : externals store) alike :
  blind delta alike -> leaves_a_mark delta ->
  forall M N, equivalent delta M N -> same_behaviour delta alike M N.
Proof.
  intros Hblind Hmark M N H; split; intros s.
  all: apply (convertible_same_behaviour _ _ Hblind M N (equivalent_convertible _ s _ _ Hmark H)).
Qed.

Theorem equivalence_can_separate : ~ equivalent (counting example_delta) 0 1.
Proof.
  intros H; eapply equivalence_can_be_sound in H;
    [| apply counting_blind, assumption_is_met | apply counting_leaves_a_mark, empty].
  assert (Hnumber : forall n : nat, gives (counting example_delta) n (empty, 0) [] (Number n))
    by (intros; now apply (run_gives _ 0)).
  pose proof (proj1 (same_behaviour_gives _ _ _ _ _ _ _ H) (Hnumber 0)) as Hwrong.
  now destruct (gives_deterministic _ Hwrong (Hnumber 1)).
Qed.
