(** Definition 3, the paper's equivalence, and conversion, the part of it that owes nothing to
    delta. Every rule of elimination is proved to be a conversion. *)

From Coq Require Export Setoid Morphisms.
From Varelim Require Export Reduction.

Section Equivalence.
Context {signature : Signature} {store : Type} (delta : externals store).

(** In the rule zeta', the fresh variable y is index 0, and both sides are shifted past it. *)
Inductive equivalent : term -> term -> Prop :=
| equivalent_reflexive M : equivalent M M
| equivalent_symmetric M N : equivalent M N -> equivalent N M
| equivalent_transitive M1 M2 M3 : equivalent M1 M2 -> equivalent M2 M3 -> equivalent M1 M3
| equivalent_left M1 M2 N : equivalent M1 M2 -> equivalent (M1 @ N) (M2 @ N)
| equivalent_right M1 M2 N : equivalent M1 M2 -> equivalent (N @ M1) (N @ M2)
| equivalent_step M1 M2 : (forall s, exists t, step delta M1 s t M2 s) -> equivalent M1 M2
| equivalent_xi M1 M2 : equivalent M1 M2 -> equivalent (Lam M1) (Lam M2)
| equivalent_zeta M1 M2 :
    equivalent (shift_value (Lam M1) @ Var 0) (shift_value (Lam M2) @ Var 0) ->
    equivalent (Lam M1) (Lam M2).

(** Definition 2 without the rule delta. *)
Inductive beta : term -> term -> Prop :=
| beta_redex M (V : value) : beta (Lam M @ V) (substitute (bind V) M)
| beta_left M1 M2 M : beta M1 M2 -> beta (M1 @ M) (M2 @ M)
| beta_right (V : value) M1 M2 : beta M1 M2 -> beta (V @ M1) (V @ M2).

Inductive convertible : term -> term -> Prop :=
| convertible_reflexive M : convertible M M
| convertible_symmetric M N : convertible M N -> convertible N M
| convertible_transitive M1 M2 M3 : convertible M1 M2 -> convertible M2 M3 -> convertible M1 M3
| convertible_left M1 M2 N : convertible M1 M2 -> convertible (M1 @ N) (M2 @ N)
| convertible_right M1 M2 N : convertible M1 M2 -> convertible (N @ M1) (N @ M2)
| convertible_beta M1 M2 : beta M1 M2 -> convertible M1 M2
| convertible_xi M1 M2 : convertible M1 M2 -> convertible (Lam M1) (Lam M2).

Global Instance convertible_equivalence : Equivalence convertible.
Proof. split; red; eauto using convertible. Qed.

Global Instance convertible_application : Proper (convertible ==> convertible ==> convertible) App.
Proof. intros ? ? ? ? ? ?; eauto using convertible. Qed.

Lemma convertible_redex (M : term) (V : value) : convertible (Lam M @ V) (substitute (bind V) M).
Proof. apply convertible_beta, beta_redex. Qed.

Lemma convertible_own_variable (M : term) : convertible (shift_value (Lam M) @ Var 0) M.
Proof. simpl; now rewrite convertible_redex, bind_own_variable. Qed.

Lemma beta_step M N s : beta M N -> step delta M s [] N s.
Proof. induction 1; auto using @step. Qed.

Lemma beta_substitute M N s : beta M N -> beta (substitute s M) (substitute s N).
Proof. induction 1; simpl; [rewrite substitute_bind | ..]; auto using beta. Qed.

Lemma convertible_equivalent M N : convertible M N -> equivalent M N.
Proof. induction 1; eauto using equivalent, beta_step. Qed.

(** No call returns one and the same value, and leaves the store as it was, in every store. *)
Definition leaves_a_mark : Prop := forall a V W, ~ (forall s, delta a V s = Some (W, s)).

Lemma silent_step_is_beta (some_store : store) M N :
  leaves_a_mark -> (forall s, exists t, step delta M s t N s) -> beta M N.
Proof.
  intros Hmark Hall; destruct (Hall some_store) as [t H].
  induction H; constructor || exfalso.
  - apply IHstep; trivial; intros s; destruct (Hall s) as [u E].
    inversion E; subst; eauto; easy.
  - apply IHstep; trivial; intros s; destruct (Hall s) as [u E].
    inversion E; subst; eauto; easy.
  - apply (Hmark a V1 V2); intros s; destruct (Hall s) as [u E].
    now inversion E.
Qed.

Lemma equivalent_convertible (some_store : store) M N :
  leaves_a_mark -> equivalent M N -> convertible M N.
Proof.
  intros Hmark; induction 1; eauto using convertible, silent_step_is_beta.
  apply convertible_xi; now rewrite !convertible_own_variable in IHequivalent.
Qed.

End Equivalence.
