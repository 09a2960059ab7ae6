(** What is assumed of delta, and what it means for two programs to behave alike. *)

From Varelim Require Export Equivalence.

Section Behaviour.
Context {signature : Signature} {store : Type}.

(** A relation that may swap one function for another, and nothing else. *)
Record lookalike (R : value -> value -> Prop) : Prop := {
  lookalike_reflexive : forall V, R V V;
  lookalike_shape : forall V W, R V W -> shape_of V = shape_of W;
  lookalike_template : forall template f g, (forall i, R (f i) (g i)) ->
    R (substitute_value f template) (substitute_value g template)
}.

(** Stores are abstract, yet may hold functions. [alike R s1 s2] is supplied with delta, and
    reads: s1 and s2 are the same, except that the values in them are related by R. *)
Context (delta : externals store) (alike : (value -> value -> Prop) -> store -> store -> Prop).

Definition answers_alike (R : value -> value -> Prop) (x y : option (value * store)) : Prop :=
  match x, y with
  | Some (V, s1), Some (W, s2) => R V W /\ alike R s1 s2
  | None, None => True
  | _, _ => False
  end.

(** The one assumption: delta does not inspect functions. It may tell a function from a constant,
    store it, return it or wrap it in a new function, but cannot tell two functions apart. *)
Definition blind : Prop :=
  forall R, lookalike R ->
    (forall s, alike R s s) /\
    (forall a V W s1 s2, R V W -> alike R s1 s2 -> answers_alike R (delta a V s1) (delta a W s2)).

(** Equal under every view of a store that does not inspect functions, such as its output. *)
Definition indistinguishable (s1 s2 : store) : Prop :=
  forall (T : Type) (view : store -> T),
    (forall R x y, lookalike R -> alike R x y -> view x = view y) -> view s1 = view s2.

(** A run may be [Paused] anywhere, which accounts for the calls of a run that never ends. *)
Inductive ending : Type := Returns (V : value) | Stuck | Paused.

Definition ends (M : term) (s : store) (e : ending) : Prop :=
  match e with Returns V => M = V | Stuck => stuck delta s M | Paused => True end.

Definition runs (M : term) (s : store) (t : list call) (e : ending) (s' : store) : Prop :=
  exists N, steps delta M s t N s' /\ ends N s' e.

Inductive same_ending : ending -> ending -> Prop :=
| both_return (V W : value) :
    shape_of V = shape_of W -> convertible V W -> same_ending (Returns V) (Returns W)
| both_stuck : same_ending Stuck Stuck
| both_paused : same_ending Paused Paused.

(** From any store, whatever M does, N does: the same calls, ending and final store. *)
Definition imitated (M N : term) : Prop :=
  forall s t e1 s1, runs M s t e1 s1 ->
    exists e2 s2, runs N s t e2 s2 /\ same_ending e1 e2 /\ indistinguishable s1 s2.

Definition same_behaviour (M N : term) : Prop := imitated M N /\ imitated N M.

Lemma imitated_transitive M1 M2 M3 : imitated M1 M2 -> imitated M2 M3 -> imitated M1 M3.
Proof.
  intros H12 H23 s t e1 s1 (e2 & s2 & (e3 & s3 & Hrun & E23 & S23)%H23 & E12 & S12)%H12.
  exists e3, s3; repeat split; trivial.
  - destruct E12; inversion E23; constructor; etransitivity; eassumption.
  - intros T view Hview; now rewrite (S12 T view), (S23 T view).
Qed.

Lemma imitated_gives M N s t c : imitated M N -> gives delta M s t c -> gives delta N s t c.
Proof.
  intros H [s1 Hsteps].
  destruct (H s t (Returns (Con c)) s1) as (e & s2 & (R & HR & Hend) & E & _);
    [now exists (Con c) |].
  inversion E as [? W Hshape | |]; subst; simpl in Hend; subst.
  destruct W; inversion Hshape; subst; now exists s2.
Qed.

Lemma imitated_diverges M N s : imitated M N -> diverges delta N s -> diverges delta M s.
Proof.
  intros H Hforever t R s1 Hsteps.
  destruct (progress delta R s1) as [[V ->] | [Hstuck |]]; [exfalso .. | assumption].
  - destruct (H s t (Returns V) s1) as (e & s2 & (R & HR%Hforever & Hend) & E & _);
      [now exists V |].
    inversion E; subst; simpl in Hend; subst; now destruct HR as (? & ? & ? & ?).
  - destruct (H s t Stuck s1) as (e & s2 & (R' & HR%Hforever & Hend) & E & _);
      [now exists R |].
    inversion E; subst; now apply stuck_iff in Hend.
Qed.

Lemma same_behaviour_gives M N s t c :
  same_behaviour M N -> gives delta M s t c <-> gives delta N s t c.
Proof. intros []; split; now apply imitated_gives. Qed.

Lemma same_behaviour_diverges M N s :
  same_behaviour M N -> diverges delta M s <-> diverges delta N s.
Proof. intros []; split; now apply imitated_diverges. Qed.

End Behaviour.
