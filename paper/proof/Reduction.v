(** Definition 2: call-by-value reduction with an abstract store and abstract external functions.
    Each step is labelled with the external call that it makes, if any. *)

From Coq Require Export List.
From Varelim Require Export Terms.
Export ListNotations.

(** The type of delta. [None] is a refusal: a base constant was applied, or the argument is wrong.
    The paper's total delta is the case in which it never occurs. *)
Definition externals {signature : Signature} (store : Type) : Type :=
  constant -> value -> store -> option (value * store).

(** What can be seen of a value from outside: everything but the body of a function. *)
Inductive shape {signature : Signature} : Type :=
| Constant (name : constant)
| Abstraction
| Free (index : nat).

Definition shape_of {signature : Signature} (V : value) : shape :=
  match V with Con a => Constant a | Lam _ => Abstraction | Var index => Free index end.

Inductive call {signature : Signature} : Type :=
| Call (callee : constant) (argument result : shape).

Section Reduction.
Context {signature : Signature} {store : Type} (delta : externals store).

Inductive step : term -> store -> list call -> term -> store -> Prop :=
| step_beta M (V : value) s : step (Lam M @ V) s [] (substitute (bind V) M) s
| step_left M1 M2 M s1 s2 t : step M1 s1 t M2 s2 -> step (M1 @ M) s1 t (M2 @ M) s2
| step_right (V : value) M1 M2 s1 s2 t : step M1 s1 t M2 s2 -> step (V @ M1) s1 t (V @ M2) s2
| step_delta a (V1 V2 : value) s1 s2 : delta a V1 s1 = Some (V2, s2) ->
    step (Con a @ V1) s1 [Call a (shape_of V1) (shape_of V2)] V2 s2.

Inductive steps : term -> store -> list call -> term -> store -> Prop :=
| steps_none M s : steps M s [] M s
| steps_more M1 M2 M3 s1 s2 s3 t u :
    step M1 s1 t M2 s2 -> steps M2 s2 u M3 s3 -> steps M1 s1 (t ++ u) M3 s3.

(** Neither a value nor reducible: see [stuck_iff]. *)
Inductive stuck (s : store) : term -> Prop :=
| stuck_free index (V : value) : stuck s (Var index @ V)
| stuck_refused a (V : value) : delta a V s = None -> stuck s (Con a @ V)
| stuck_left M N : stuck s M -> stuck s (M @ N)
| stuck_right (V : value) N : stuck s N -> stuck s (V @ N).

Definition reducible (M : term) (s : store) : Prop := exists t N s', step M s t N s'.

(** M evaluates to the constant c, and makes exactly the calls t on the way. *)
Definition gives (M : term) (s : store) (t : list call) (c : constant) : Prop :=
  exists s', steps M s t (Con c) s'.

Definition diverges (M : term) (s : store) : Prop :=
  forall t N s', steps M s t N s' -> reducible N s'.

(** Reduction as a function, with which Coq runs the examples. *)
Fixpoint next (M : term) (s : store) : option (list call * term * store) :=
  let inside (context : term -> term) (result : option (list call * term * store)) :=
    match result with Some (t, N, s') => Some (t, context N, s') | None => None end in
  match M with
  | Val _ | Val (Var _) @ Val _ => None
  | Val (Lam body) @ Val V => Some ([], substitute (bind V) body, s)
  | Val (Con a) @ Val V =>
      match delta a V s with
      | Some (W, s') => Some ([Call a (shape_of V) (shape_of W)], Val W, s')
      | None => None
      end
  | Val V @ N => inside (App V) (next N s)
  | M1 @ N => inside (fun M2 => M2 @ N) (next M1 s)
  end.

Fixpoint run (fuel : nat) (M : term) (s : store) : list call * term :=
  match fuel, next M s with
  | S rest, Some (t, N, s') => let (u, result) := run rest N s' in (t ++ u, result)
  | _, _ => ([], M)
  end.

Lemma step_next M s t N s' : step M s t N s' -> next M s = Some (t, N, s').
Proof.
  induction 1; simpl.
  - reflexivity.
  - rewrite IHstep; destruct M1; [discriminate | reflexivity].
  - rewrite IHstep; destruct M1; [discriminate | now destruct V].
  - now rewrite H.
Qed.

Lemma stuck_next M s : stuck s M -> next M s = None.
Proof.
  induction 1; simpl.
  - reflexivity.
  - now rewrite H.
  - rewrite IHstuck; destruct M; [inversion H | reflexivity].
  - rewrite IHstuck; destruct N; [inversion H | now destruct V].
Qed.

Lemma progress M s : (exists V, M = Val V) \/ stuck s M \/ reducible M s.
Proof.
  unfold reducible; induction M as [V | M IHM N IHN]; [eauto | right].
  destruct IHM as [[V ->] | [? | (? & ? & ? & ?)]]; [| eauto 6 using stuck, step ..].
  destruct IHN as [[W ->] | [? | (? & ? & ? & ?)]]; [| eauto 6 using stuck, step ..].
  destruct V as [| | a]; [eauto 6 using stuck, step .. |].
  destruct (delta a W s) as [[]|] eqn:?; eauto 6 using stuck, step.
Qed.

Lemma stuck_iff M s : stuck s M <-> (forall V, M <> Val V) /\ ~ reducible M s.
Proof.
  split.
  - intros H; split; [now destruct H |].
    intros (? & ? & ? & E%step_next); rewrite stuck_next in E; easy.
  - intros [Hvalue Hstep]; destruct (progress M s) as [[V E] | [|]]; try tauto.
    destruct (Hvalue V E).
Qed.

Lemma step_deterministic {M s t1 N1 s1 t2 N2 s2} :
  step M s t1 N1 s1 -> step M s t2 N2 s2 -> t1 = t2 /\ N1 = N2 /\ s1 = s2.
Proof. intros H1%step_next H2%step_next; repeat split; congruence. Qed.

Lemma gives_deterministic {M s t1 c1 t2 c2} :
  gives M s t1 c1 -> gives M s t2 c2 -> t1 = t2 /\ c1 = c2.
Proof.
  intros [s1 H1] [s2 H2]; remember (Val (Con c1)) as R; revert t2 H2.
  induction H1; intros t2 H2; subst.
  - inversion H2; [auto | easy].
  - inversion H2; subst; [easy |].
    destruct (step_deterministic H H0) as (-> & -> & ->).
    now destruct (IHsteps eq_refl _ H3) as [-> ->].
Qed.

Lemma next_step M s t N s' : next M s = Some (t, N, s') -> step M s t N s'.
Proof.
  intros E; destruct (progress M s) as [[V ->] | [H%stuck_next | (? & ? & ? & H)]].
  - discriminate.
  - congruence.
  - rewrite (step_next _ _ _ _ _ H) in E; now injection E as <- <- <-.
Qed.

Lemma run_gives fuel : forall M s t c, run fuel M s = (t, Val (Con c)) -> gives M s t c.
Proof.
  unfold gives; induction fuel; simpl; intros M s t c E.
  - injection E as <- ->; eauto using steps.
  - destruct (next M s) as [[[u N] s']|] eqn:H; [| injection E as <- ->; eauto using steps].
    destruct (run fuel N s') eqn:R; injection E as <- ->.
    destruct (IHfuel _ _ _ _ R); eauto using steps, next_step.
Qed.

Lemma steps_one M s t N s' : step M s t N s' -> steps M s t N s'.
Proof. intros; rewrite <- (app_nil_r t); eauto using steps. Qed.

Lemma steps_append M1 M2 M3 s1 s2 s3 t u :
  steps M1 s1 t M2 s2 -> steps M2 s2 u M3 s3 -> steps M1 s1 (t ++ u) M3 s3.
Proof. induction 1; intros; [| rewrite <- app_assoc]; eauto using steps. Qed.

Lemma steps_after M1 M2 M3 s s' t : steps M1 s [] M2 s -> steps M2 s t M3 s' -> steps M1 s t M3 s'.
Proof. exact (steps_append M1 M2 M3 s s s' [] t). Qed.

Lemma steps_left M1 M2 M s1 s2 t : steps M1 s1 t M2 s2 -> steps (M1 @ M) s1 t (M2 @ M) s2.
Proof. induction 1; eauto using steps, step. Qed.

Lemma steps_right M (V : value) M1 M2 s1 s2 t :
  steps M s1 [] V s1 -> steps M1 s1 t M2 s2 -> steps (M @ M1) s1 t (V @ M2) s2.
Proof.
  intros HM H; eapply steps_after; [apply steps_left, HM | clear HM].
  induction H; eauto using steps, step.
Qed.

End Reduction.
