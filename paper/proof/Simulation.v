(** Convertible terms behave alike, if delta is blind.

    [expands M N] says that M is N with beta steps still to do, anywhere in it. The relation is a
    bisimulation: whatever one side does, the other does, give or take those steps. A conversion
    is a chain of expansions and their inverses, so it preserves behaviour link by link. *)

From Coq Require Import Relations.
From Varelim Require Export Behaviour.

Section Expansion.
Context {signature : Signature}.

Inductive expands_value : value -> value -> Prop :=
| expands_variable index : expands_value (Var index) (Var index)
| expands_constant a : expands_value (Con a) (Con a)
| expands_abstraction M N : expands M N -> expands_value (Lam M) (Lam N)
with expands : term -> term -> Prop :=
| expands_values V W : expands_value V W -> expands V W
| expands_application M1 M2 N1 N2 : expands M1 N1 -> expands M2 N2 -> expands (M1 @ M2) (N1 @ N2)
| expands_beta M1 M2 N : beta M1 M2 -> expands M2 N -> expands M1 N.

Scheme expands_value_induction := Minimality for expands_value Sort Prop
with expands_term_induction := Minimality for expands Sort Prop.
Combined Scheme expansion_induction from expands_value_induction, expands_term_induction.

Local Hint Constructors expands_value expands : core.

Lemma expands_reflexive : (forall V, expands_value V V) /\ (forall M, expands M M).
Proof. apply syntax_induction; auto. Qed.

Lemma expands_rename :
  (forall V W, expands_value V W -> forall r, expands_value (rename_value r V) (rename_value r W))
  /\ (forall M N, expands M N -> forall r, expands (rename r M) (rename r N)).
Proof.
  apply expansion_induction; intros; simpl; auto.
  apply expands_beta with (rename r M2); trivial.
  rewrite !(proj2 rename_as_substitute _ r (fun i => Var (r i))) by reflexivity.
  now apply beta_substitute.
Qed.

Lemma expands_substitute :
  (forall V W, expands_value V W -> forall f g, (forall i, expands_value (f i) (g i)) ->
     expands_value (substitute_value f V) (substitute_value g W)) /\
  (forall M N, expands M N -> forall f g, (forall i, expands_value (f i) (g i)) ->
     expands (substitute f M) (substitute g N)).
Proof.
  apply expansion_induction; intros; simpl; eauto using beta_substitute.
  constructor; apply H0; intros [|i]; simpl; [constructor | now apply expands_rename].
Qed.

Lemma expands_bind M N V W :
  expands M N -> expands_value V W -> expands (substitute (bind V) M) (substitute (bind W) N).
Proof. intros; apply expands_substitute; [| intros [|i]]; simpl; auto. Qed.

Lemma expands_shape V W : expands_value V W -> shape_of V = shape_of W.
Proof. now destruct 1. Qed.

Lemma expands_lookalike : lookalike expands_value.
Proof.
  split; [apply expands_reflexive | apply expands_shape |].
  intros; apply expands_substitute; [apply expands_reflexive | assumption].
Qed.

Lemma expands_convertible :
  (forall V W, expands_value V W -> convertible V W) /\
  (forall M N, expands M N -> convertible M N).
Proof. apply expansion_induction; eauto using @convertible. Qed.

Lemma expands_from_value (V : value) N : expands V N -> exists W, N = Val W /\ expands_value V W.
Proof. inversion 1; [eauto | easy]. Qed.

Notation chain := (clos_refl_sym_trans term expands).

Lemma chain_inside (context : term -> term) M N :
  chain M N -> (forall M N, expands M N -> expands (context M) (context N)) ->
  chain (context M) (context N).
Proof. induction 1; eauto using clos_refl_sym_trans. Qed.

Lemma convertible_chain M N : convertible M N -> chain M N.
Proof.
  pose proof (proj2 expands_reflexive) as Hreflexive.
  induction 1; [eauto using clos_refl_sym_trans .. | | | |].
  - apply (chain_inside (fun M => M @ N)); auto.
  - apply (chain_inside (App N)); auto.
  - apply rst_step; eauto.
  - apply (chain_inside (fun M => Lam M)); auto.
Qed.

Context {store : Type} (delta : externals store).
Context (alike : (value -> value -> Prop) -> store -> store -> Prop).
Context (delta_is_blind : blind delta alike).

Notation similar := (alike expands_value).

Local Hint Constructors step stuck : core.
Local Hint Resolve steps_none steps_one steps_left steps_right expands_bind beta_step : core.

Lemma delta_similar a {V W s1 s2} : expands_value V W -> similar s1 s2 ->
  answers_alike alike expands_value (delta a V s1) (delta a W s2).
Proof. apply delta_is_blind, expands_lookalike. Qed.

(** * From the expanded term to the other *)

Lemma forward_step M N : expands M N -> forall s1 s2 t M' s1',
  similar s1 s2 -> step delta M s1 t M' s1' ->
  exists N' s2', steps delta N s2 t N' s2' /\ expands M' N' /\ similar s1' s2'.
Proof.
  induction 1 as [| M1 M2 N1 N2 H1 IH1 H2 IH2 | M1 M2 N Hbeta H _];
    intros s1 s2 t M' s1' Hs Hstep; [easy | inversion Hstep; subst |].
  - apply expands_from_value in H1 as (F & -> & HF), H2 as (W & -> & HW).
    inversion HF; subst; eauto 7.
  - edestruct IH1 as (? & ? & ? & ? & ?); eauto 7.
  - destruct (expands_from_value _ _ H1) as (F & -> & HF).
    edestruct IH2 as (? & ? & ? & ? & ?); eauto 7.
  - apply expands_from_value in H1 as (F & -> & HF), H2 as (W & -> & HW).
    inversion HF; subst; generalize (delta_similar a HW Hs).
    replace (delta a V1 s1) with (Some (V2, s1')).
    destruct (delta a W s2) as [[W2 s2']|] eqn:E; [intros [HW2 ?] | easy].
    rewrite (expands_shape _ _ HW), (expands_shape _ _ HW2); exists W2, s2'; auto.
  - destruct (step_deterministic _ Hstep (beta_step delta _ _ s1 Hbeta)) as (-> & -> & ->); eauto.
Qed.

Lemma forward_steps M s1 t M' s1' : steps delta M s1 t M' s1' -> forall N s2,
  expands M N -> similar s1 s2 ->
  exists N' s2', steps delta N s2 t N' s2' /\ expands M' N' /\ similar s1' s2'.
Proof.
  induction 1; intros N r HN Hs; [eauto |].
  destruct (forward_step _ _ HN _ _ _ _ _ Hs H) as (N2 & r2 & ? & ? & ?).
  destruct (IHsteps N2 r2) as (? & ? & ? & ? & ?); eauto 6 using steps_append.
Qed.

Lemma forward_stuck M N s1 s2 :
  expands M N -> similar s1 s2 -> stuck delta s1 M -> stuck delta s2 N.
Proof.
  intros H Hs; induction H as [| M1 M2 N1 N2 H1 IH1 H2 IH2 | M1 M2 N Hbeta _ _]; intros Hstuck.
  - easy.
  - inversion Hstuck; subst; auto; apply expands_from_value in H1 as (F & -> & HF); auto.
    all: apply expands_from_value in H2 as (W & -> & HW); inversion HF; subst; constructor.
    generalize (delta_similar a HW Hs); rewrite H0; now destruct (delta a W s2).
  - apply stuck_iff in Hstuck as [_ []]; unfold reducible; eauto.
Qed.

(** * From the other term to the expanded one, which first catches up *)

Lemma catch_up M1 M2 M3 s t s' : beta M1 M2 -> steps delta M2 s t M3 s' -> steps delta M1 s t M3 s'.
Proof. eauto using steps_after. Qed.

Lemma backward_value M (W : value) s :
  expands M W -> exists V : value, steps delta M s [] V s /\ expands_value V W.
Proof.
  intros H; remember (Val W) as N eqn:E; induction H; [injection E as ->; eauto | easy |].
  destruct (IHexpands E) as (? & ? & ?); eauto using catch_up.
Qed.

Lemma backward_redex M1 M2 (F W : value) s : expands M1 F -> expands M2 W ->
  exists G V : value,
    steps delta (M1 @ M2) s [] (G @ V) s /\ expands_value G F /\ expands_value V W.
Proof.
  intros (G & ? & ?)%(backward_value _ _ s) (V & ? & ?)%(backward_value _ _ s); eauto 6.
Qed.

Lemma backward_step M N : expands M N -> forall s1 s2 t N' s2',
  similar s1 s2 -> step delta N s2 t N' s2' ->
  exists M' s1', steps delta M s1 t M' s1' /\ expands M' N' /\ similar s1' s2'.
Proof.
  induction 1 as [| M1 M2 N1 N2 H1 IH1 H2 IH2 | M1 M2 N Hbeta H IH];
    intros s1 s2 t N' s2' Hs Hstep; [easy | inversion Hstep; subst |].
  - destruct (backward_redex _ _ _ _ s1 H1 H2) as (G & U & Hredex & HG & HU).
    inversion HG; subst; do 2 eexists.
    split; [eapply steps_after; [exact Hredex | apply steps_one, step_beta] | auto].
  - edestruct IH1 as (? & ? & ? & ? & ?); eauto 7.
  - destruct (backward_value _ _ s1 H1) as (G & ? & ?).
    edestruct IH2 as (M' & s1' & ? & ? & ?); [eassumption .. | exists (G @ M'), s1'; auto 6].
  - destruct (backward_redex _ _ _ _ s1 H1 H2) as (G & U & Hredex & HG & HU).
    inversion HG; subst; generalize (delta_similar a HU Hs).
    replace (delta a V1 s2) with (Some (V2, s2')).
    destruct (delta a U s1) as [[U2 s1']|] eqn:E; [intros [HU2 ?] | easy].
    rewrite <- (expands_shape _ _ HU), <- (expands_shape _ _ HU2).
    exists U2, s1'; split; [eapply steps_after; [exact Hredex |] |]; auto.
  - edestruct IH as (? & ? & ? & ? & ?); eauto 6 using catch_up.
Qed.

Lemma backward_steps N s2 t N' s2' : steps delta N s2 t N' s2' -> forall M s1,
  expands M N -> similar s1 s2 ->
  exists M' s1', steps delta M s1 t M' s1' /\ expands M' N' /\ similar s1' s2'.
Proof.
  induction 1; intros N r HN Hs; [eauto |].
  destruct (backward_step _ _ HN _ _ _ _ _ Hs H) as (N2 & r2 & ? & ? & ?).
  destruct (IHsteps N2 r2) as (? & ? & ? & ? & ?); eauto 6 using steps_append.
Qed.

Lemma backward_stuck M N s1 s2 : expands M N -> similar s1 s2 -> stuck delta s2 N ->
  exists M', steps delta M s1 [] M' s1 /\ stuck delta s1 M'.
Proof.
  intros H Hs; induction H as [| M1 M2 N1 N2 H1 IH1 H2 IH2 | M1 M2 N Hbeta _ IH];
    intros Hstuck; [easy | inversion Hstuck; subst |].
  1, 2: destruct (backward_redex _ _ _ _ s1 H1 H2) as (G & U & Hredex & HG & HU).
  1, 2: exists (G @ U); split; trivial; inversion HG; subst; constructor.
  - generalize (delta_similar a HU Hs); rewrite H0; now destruct (delta a U s1) as [[]|].
  - destruct IH1 as (? & ? & ?); eauto.
  - destruct (backward_value _ _ s1 H1) as (G & ? & ?), IH2 as (? & ? & ?); eauto.
  - destruct IH as (? & ? & ?); eauto using catch_up.
Qed.

(** * Behaviour *)

Lemma similar_reflexive s : similar s s.
Proof. apply delta_is_blind, expands_lookalike. Qed.

Lemma similar_indistinguishable s1 s2 :
  similar s1 s2 -> indistinguishable alike s1 s2 /\ indistinguishable alike s2 s1.
Proof. split; intros T view Hview; [| symmetry]; eauto using expands_lookalike. Qed.

Lemma forward_imitated M N : expands M N -> imitated delta alike M N.
Proof.
  intros H s t e s1 (M' & Hsteps & Hend).
  destruct (forward_steps _ _ _ _ _ Hsteps N s H (similar_reflexive s)) as (N' & s2 & ? & H' & Hs).
  destruct (similar_indistinguishable _ _ Hs), e as [V | |]; simpl in Hend; subst.
  - apply expands_from_value in H' as (W & -> & HW).
    exists (Returns W), s2; repeat split; [now exists W | | trivial].
    constructor; [now apply expands_shape | now apply (proj1 expands_convertible)].
  - exists Stuck, s2; repeat split; [exists N' | ..]; simpl; eauto using forward_stuck, both_stuck.
  - exists Paused, s2; repeat split; [exists N' | ..]; simpl; auto using both_paused.
Qed.

Lemma backward_imitated M N : expands M N -> imitated delta alike N M.
Proof.
  intros H s t e s2 (N' & Hsteps & Hend).
  destruct (backward_steps _ _ _ _ _ Hsteps M s H (similar_reflexive s)) as (M' & s1 & ? & H' & Hs).
  rewrite <- (app_nil_r t).
  destruct (similar_indistinguishable _ _ Hs), e as [W | |]; simpl in Hend; subst.
  - destruct (backward_value _ _ s1 H') as (V & ? & HV).
    exists (Returns V), s1; repeat split; [exists V; simpl; eauto using steps_append | | trivial].
    constructor; symmetry; [now apply expands_shape | now apply (proj1 expands_convertible)].
  - destruct (backward_stuck _ _ _ _ H' Hs Hend) as (R & ? & ?).
    exists Stuck, s1; repeat split; [exists R | ..]; simpl; eauto using steps_append, both_stuck.
  - exists Paused, s1; repeat split; [exists M' | ..]; simpl; eauto using steps_append, both_paused.
Qed.

Lemma convertible_same_behaviour M N : convertible M N -> same_behaviour delta alike M N.
Proof.
  intros H%convertible_chain; induction H as [| | ? ? _ [] | ? ? ? _ [] _ []]; split;
    eauto using forward_imitated, backward_imitated, imitated_transitive, (proj2 expands_reflexive).
Qed.

End Expansion.
