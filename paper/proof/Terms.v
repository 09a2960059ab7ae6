(** Definition 1 of Cohen, Giavitto and Michel, "Variable elimination for building interpreters":

      V ::= x | \x. M | a        M ::= V | M M

    A variable is a de Bruijn index. The set of constants is abstract, and holds the base
    constants as well as the external functions. Only values are ever substituted. *)

Class Signature := { constant : Type }.

Inductive value {signature : Signature} : Type :=
| Var (index : nat)
| Lam (body : term)
| Con (name : constant)
with term {signature : Signature} : Type :=
| Val (V : value)
| App (M N : term).

Coercion Val : value >-> term.
Infix "@" := App (at level 20, left associativity).

Scheme value_induction := Induction for value Sort Prop
with term_induction := Induction for term Sort Prop.
Combined Scheme syntax_induction from value_induction, term_induction.

Definition lift_renaming (r : nat -> nat) (index : nat) : nat :=
  match index with 0 => 0 | S outer => S (r outer) end.

Fixpoint rename_value {signature : Signature} (r : nat -> nat) (V : value) : value :=
  match V with
  | Var index => Var (r index)
  | Lam body => Lam (rename (lift_renaming r) body)
  | Con a => Con a
  end
with rename {signature : Signature} (r : nat -> nat) (M : term) : term :=
  match M with
  | Val V => rename_value r V
  | M1 @ M2 => rename r M1 @ rename r M2
  end.

(** [shift M] is M as written under one more binder, whose variable it does not mention. *)
Notation shift := (rename S).
Notation shift_value := (rename_value S).

Definition lift {signature : Signature} (s : nat -> value) (index : nat) : value :=
  match index with 0 => Var 0 | S outer => shift_value (s outer) end.

Fixpoint substitute_value {signature : Signature} (s : nat -> value) (V : value) : value :=
  match V with
  | Var index => s index
  | Lam body => Lam (substitute (lift s) body)
  | Con a => Con a
  end
with substitute {signature : Signature} (s : nat -> value) (M : term) : term :=
  match M with
  | Val V => substitute_value s V
  | M1 @ M2 => substitute s M1 @ substitute s M2
  end.

(** [substitute (bind V) M] is the paper's [V/x]M, where M is the body of \x. M. *)
Definition bind {signature : Signature} (V : value) (index : nat) : value :=
  match index with 0 => V | S outer => Var outer end.

Section Laws.
Context {signature : Signature}.

(** Each law asks only that functions agree pointwise, so none needs extensionality. *)

Lemma rename_as_substitute :
  (forall V r s, (forall i, Var (r i) = s i) -> rename_value r V = substitute_value s V) /\
  (forall M r s, (forall i, Var (r i) = s i) -> rename r M = substitute s M).
Proof.
  apply syntax_induction; intros; simpl; auto; f_equal; auto.
  apply H; intros [|i]; simpl; [|rewrite <- H0]; reflexivity.
Qed.

Lemma substitute_identity :
  (forall V s, (forall i, s i = Var i) -> substitute_value s V = V) /\
  (forall M s, (forall i, s i = Var i) -> substitute s M = M).
Proof.
  apply syntax_induction; intros; simpl; auto; f_equal; auto.
  apply H; intros [|i]; simpl; [|rewrite H0]; reflexivity.
Qed.

Lemma substitute_rename :
  (forall V r s t, (forall i, s (r i) = t i) ->
     substitute_value s (rename_value r V) = substitute_value t V) /\
  (forall M r s t, (forall i, s (r i) = t i) -> substitute s (rename r M) = substitute t M).
Proof.
  apply syntax_induction; intros; simpl; auto; f_equal; auto.
  apply H; intros [|i]; simpl; [|rewrite H0]; reflexivity.
Qed.

Lemma rename_rename (V : value) (r q : nat -> nat) :
  rename_value q (rename_value r V) = substitute_value (fun i => Var (q (r i))) V.
Proof.
  rewrite (proj1 rename_as_substitute _ q (fun i => Var (q i))) by reflexivity.
  now apply substitute_rename.
Qed.

Lemma rename_substitute :
  (forall V r s t, (forall i, rename_value r (s i) = t i) ->
     rename_value r (substitute_value s V) = substitute_value t V) /\
  (forall M r s t, (forall i, rename_value r (s i) = t i) ->
     rename r (substitute s M) = substitute t M).
Proof.
  apply syntax_induction; intros; simpl; auto; f_equal; auto.
  apply H; intros [|i]; simpl; [|rewrite <- H0, !rename_rename]; reflexivity.
Qed.

Lemma lift_shift (s : nat -> value) (V : value) :
  substitute_value (lift s) (shift_value V) = shift_value (substitute_value s V).
Proof.
  transitivity (substitute_value (fun i => shift_value (s i)) V).
  - now apply substitute_rename.
  - symmetry; now apply rename_substitute.
Qed.

Lemma substitute_substitute :
  (forall V r s t, (forall i, substitute_value r (s i) = t i) ->
     substitute_value r (substitute_value s V) = substitute_value t V) /\
  (forall M r s t, (forall i, substitute_value r (s i) = t i) ->
     substitute r (substitute s M) = substitute t M).
Proof.
  apply syntax_induction; intros; simpl; auto; f_equal; auto.
  apply H; intros [|i]; simpl; [|rewrite lift_shift, H0]; reflexivity.
Qed.

Lemma bind_shift_value (V W : value) : substitute_value (bind W) (shift_value V) = V.
Proof.
  rewrite (proj1 substitute_rename V S _ Var) by reflexivity.
  now apply substitute_identity.
Qed.

Lemma bind_shift (M : term) (W : value) : substitute (bind W) (shift M) = M.
Proof.
  rewrite (proj2 substitute_rename M S _ Var) by reflexivity.
  now apply substitute_identity.
Qed.

Lemma bind_own_variable (M : term) : substitute (bind (Var 0)) (rename (lift_renaming S) M) = M.
Proof.
  rewrite (proj2 substitute_rename M _ _ Var) by now intros [|i].
  now apply substitute_identity.
Qed.

Lemma substitute_bind (s : nat -> value) (V : value) (M : term) :
  substitute s (substitute (bind V) M) =
  substitute (bind (substitute_value s V)) (substitute (lift s) M).
Proof.
  transitivity (substitute (fun i => substitute_value s (bind V i)) M).
  - now apply substitute_substitute.
  - symmetry; apply substitute_substitute.
    intros [|i]; simpl; [|rewrite bind_shift_value]; reflexivity.
Qed.

End Laws.
