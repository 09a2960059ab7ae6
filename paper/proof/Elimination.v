(** The rules of the paper's figures 1 and 2, and Definition 4: the algorithm (fa_vb). *)

From Varelim Require Export Equivalence.

Module Combinator.
Inductive name : Set := I | K | S | B | C | N.
End Combinator.

Section Elimination.
Context {signature : Signature}.

Definition combinator (name : Combinator.name) : value :=
  match name with
  | Combinator.I => Lam (Var 0)
  | Combinator.K => Lam (Lam (Var 1))
  | Combinator.S => Lam (Lam (Lam (Var 2 @ Var 0 @ (Var 1 @ Var 0))))
  | Combinator.B => Lam (Lam (Lam (Var 2 @ (Var 1 @ Var 0))))
  | Combinator.C => Lam (Lam (Lam (Var 2 @ Var 0 @ Var 1)))
  | Combinator.N => Lam (Lam (Lam (Var 2 @ Var 1)))
  end.

(** The paper's c is a constant or a variable other than x. Here it is any value without x, which
    takes in the combinators too. *)
Inductive rule : term -> term -> Prop :=
| rule_b : rule (Lam (Var 0)) (combinator Combinator.I)
| rule_f M N : rule (Lam (M @ N)) (combinator Combinator.S @ Lam M @ Lam N)
| rule_av c : rule (Lam (shift_value c)) (combinator Combinator.K @ c)
| rule_dv c M : rule (Lam (shift_value c @ M)) (combinator Combinator.B @ c @ Lam M)
| rule_ev c M : rule (Lam (M @ shift_value c)) (combinator Combinator.C @ Lam M @ c)
| rule_nv c1 c2 : rule (Lam (shift_value c1 @ shift_value c2)) (combinator Combinator.N @ c1 @ c2).

(** Any number of uses of a set of rules, anywhere in a term and in any order. *)
Inductive rewrites (rules : term -> term -> Prop) : term -> term -> Prop :=
| rewrites_none M : rewrites rules M M
| rewrites_rule M N : rules M N -> rewrites rules M N
| rewrites_then M1 M2 M3 : rewrites rules M1 M2 -> rewrites rules M2 M3 -> rewrites rules M1 M3
| rewrites_application M1 M2 N1 N2 :
    rewrites rules M1 M2 -> rewrites rules N1 N2 -> rewrites rules (M1 @ N1) (M2 @ N2)
| rewrites_abstraction M N : rewrites rules M N -> rewrites rules (Lam M) (Lam N).

Local Hint Resolve rewrites_none rewrites_application : core.

(** The terms that C returns and D takes: no abstraction but the combinators, known by name. *)
Inductive code : Type :=
| CodeVar (index : nat)
| CodeCon (name : constant)
| Comb (name : Combinator.name)
| CodeApp (M N : code).

Infix "$" := CodeApp (at level 20, left associativity).

Fixpoint term_of (M : code) : term :=
  match M with
  | CodeVar index => Var index
  | CodeCon a => Con a
  | Comb name => combinator name
  | M1 $ M2 => term_of M1 @ term_of M2
  end.

(** [D M] is the paper's D(x, M), where x is index 0. *)
Fixpoint D (M : code) : code :=
  match M with
  | CodeVar 0 => Comb Combinator.I
  | M1 $ M2 => Comb Combinator.S $ D M1 $ D M2
  | CodeVar (S outer) => Comb Combinator.K $ CodeVar outer
  | CodeCon _ | Comb _ => Comb Combinator.K $ M
  end.

Fixpoint translate (abstract : code -> code) (M : term) : code :=
  match M with
  | Val (Var index) => CodeVar index
  | M1 @ M2 => translate abstract M1 $ translate abstract M2
  | Val (Lam body) => abstract (translate abstract body)
  | Val (Con a) => CodeCon a
  end.

Definition C : term -> code := translate D.

(** M as seen from outside the binder of x, if it is an atom other than x. *)
Definition atom (M : code) : option code :=
  match M with
  | CodeVar (S outer) => Some (CodeVar outer)
  | CodeCon _ | Comb _ => Some M
  | CodeVar 0 | _ $ _ => None
  end.

(** The first of (n_v), (d_v), (e_v) and (f) that fits an application, given each operand as an
    atom, if it is one, and abstracted. *)
Definition select (atom1 atom2 : option code) (abstracted1 abstracted2 : code) : code :=
  match atom1, atom2 with
  | Some c1, Some c2 => Comb Combinator.N $ c1 $ c2
  | Some c, None => Comb Combinator.B $ c $ abstracted2
  | None, Some c => Comb Combinator.C $ abstracted1 $ c
  | None, None => Comb Combinator.S $ abstracted1 $ abstracted2
  end.

Fixpoint D_bcn (M : code) : code :=
  match M with
  | M1 $ M2 => select (atom M1) (atom M2) (D_bcn M1) (D_bcn M2)
  | _ => D M
  end.

Definition source_atom (M : term) : option code :=
  match M with
  | Val (Var index) => atom (CodeVar index)
  | Val (Con a) => atom (CodeCon a)
  | _ => None
  end.

(** λx.M, outermost abstraction first as in a rule file: the rule is chosen on the source, where an
    inner abstraction is no atom even if its code is one. *)
Fixpoint abstract_bcn (M : term) : code :=
  match M with
  | M1 @ M2 => select (source_atom M1) (source_atom M2) (abstract_bcn M1) (abstract_bcn M2)
  | Val (Lam body) => D_bcn (abstract_bcn body)
  | Val (Var index) => D (CodeVar index)
  | Val (Con a) => D (CodeCon a)
  end.

Fixpoint C_bcn (M : term) : code :=
  match M with
  | M1 @ M2 => C_bcn M1 $ C_bcn M2
  | Val (Lam body) => abstract_bcn body
  | Val (Var index) => CodeVar index
  | Val (Con a) => CodeCon a
  end.

Lemma two_arguments (M : term) (V W : value) :
  convertible (Lam (Lam M) @ V @ W) (substitute (bind W) (substitute (lift (bind V)) M)).
Proof. rewrite convertible_redex; simpl; now rewrite convertible_redex. Qed.

Lemma rule_convertible M N : rule M N -> convertible M N.
Proof.
  destruct 1; unfold combinator; [reflexivity | | now rewrite convertible_redex | ..].
  all: rewrite two_arguments; cbn [substitute substitute_value lift bind].
  all: rewrite !lift_shift, !bind_shift_value; cbn [substitute_value bind].
  all: apply convertible_xi.
  all: now rewrite ?convertible_own_variable.
Qed.

Lemma rewrites_convertible M N : rewrites rule M N -> convertible M N.
Proof. induction 1; eauto using @convertible, rule_convertible. Qed.

Definition names_atom (M : term) (found : option code) : Prop :=
  forall c, found = Some c -> exists V : value, term_of c = V /\ M = shift_value V.

Lemma atom_is_value M : names_atom (term_of M) (atom M).
Proof.
  destruct M as [[|]| |[]|]; intros c [= <-]; eexists; split; reflexivity.
Qed.

Lemma source_atom_is_value M : names_atom M (source_atom M).
Proof.
  destruct M as [V|]; [destruct V|]; try discriminate.
  all: apply (atom_is_value (CodeVar _)) || apply (atom_is_value (CodeCon _)).
Qed.

Lemma D_rewrites M : rewrites rule (Lam (term_of M)) (term_of (D M)).
Proof.
  induction M as [[|index] | a | name | M1 IH1 M2 IH2]; simpl.
  - apply rewrites_rule, rule_b.
  - apply rewrites_rule, (rule_av (Var index)).
  - apply rewrites_rule, (rule_av (Con a)).
  - generalize (rule_av (combinator name)); destruct name; apply rewrites_rule.
  - eapply rewrites_then; [apply rewrites_rule, rule_f | auto].
Qed.

Lemma select_rewrites M1 M2 atom1 atom2 abstracted1 abstracted2 :
  names_atom M1 atom1 -> names_atom M2 atom2 ->
  rewrites rule (Lam M1) (term_of abstracted1) -> rewrites rule (Lam M2) (term_of abstracted2) ->
  rewrites rule (Lam (M1 @ M2)) (term_of (select atom1 atom2 abstracted1 abstracted2)).
Proof.
  intros H1 H2 IH1 IH2; destruct atom1, atom2; simpl.
  all: try destruct (H1 _ eq_refl) as (V1 & -> & ->).
  all: try destruct (H2 _ eq_refl) as (V2 & -> & ->).
  - apply rewrites_rule, rule_nv.
  - eapply rewrites_then; [apply rewrites_rule, rule_dv | auto].
  - eapply rewrites_then; [apply rewrites_rule, rule_ev | auto].
  - eapply rewrites_then; [apply rewrites_rule, rule_f | auto].
Qed.

Lemma D_bcn_rewrites M : rewrites rule (Lam (term_of M)) (term_of (D_bcn M)).
Proof.
  induction M; [apply D_rewrites .. | apply select_rewrites; auto using atom_is_value].
Qed.

Lemma abstract_bcn_rewrites M : rewrites rule (Lam M) (term_of (abstract_bcn M)).
Proof.
  revert M; apply (term_induction _ (fun V => rewrites rule (Lam V) (term_of (abstract_bcn V)))).
  all: intros; try assumption.
  all: try solve [apply select_rewrites; auto using source_atom_is_value].
  all: try solve [apply (D_rewrites (CodeVar _)) | apply (D_rewrites (CodeCon _))].
  eapply rewrites_then; [apply rewrites_abstraction; eassumption | apply D_bcn_rewrites].
Qed.

Lemma C_bcn_rewrites M : rewrites rule M (term_of (C_bcn M)).
Proof. induction M as [[]|]; simpl; auto using abstract_bcn_rewrites. Qed.

Lemma translate_rewrites (abstract : code -> code) :
  (forall M, rewrites rule (Lam (term_of M)) (term_of (abstract M))) ->
  forall M, rewrites rule M (term_of (translate abstract M)).
Proof.
  intros Habstract.
  apply (term_induction _ (fun V => rewrites rule V (term_of (translate abstract V))));
    simpl; eauto using rewrites.
Qed.

Lemma C_convertible M : convertible M (term_of (C M)).
Proof. apply rewrites_convertible, translate_rewrites, D_rewrites. Qed.

Lemma C_bcn_convertible M : convertible M (term_of (C_bcn M)).
Proof. apply rewrites_convertible, C_bcn_rewrites. Qed.

End Elimination.
