(** A delta that meets the assumption: output, references that hold functions, a conditional and
    a higher-order external function. *)

From Coq Require Import PeanoNat.
From Varelim Require Export Elimination Behaviour.

Inductive example_constant : Set :=
| Number (n : nat)
| Predecessor
| IsZero
| Output
| Compose
| Read (tag : nat)
| Write (tag : nat).

#[export] Instance example_signature : Signature := {| constant := example_constant |}.
Canonical example_signature.

Definition constant_value (a : example_constant) : value := Con a.
Coercion constant_value : example_constant >-> value.
Coercion Number : nat >-> example_constant.

Record memory : Type := { cells : nat -> option value; output : list shape }.

Definition empty : memory := {| cells := fun _ => None; output := [] |}.

Definition first : value := Lam (Lam (Var 1)).
Definition second : value := Lam (Lam (Var 0)).

Definition is_zero (V : value) : value :=
  match shape_of V with Constant (Number 0) => first | _ => second end.

Definition example_delta : externals memory := fun a V s =>
  match a with
  | Number _ => None
  | Predecessor =>
      match shape_of V with Constant (Number (S n)) => Some (Con (Number n), s) | _ => None end
  | IsZero => Some (is_zero V, s)
  | Output => Some (V, {| cells := cells s; output := output s ++ [shape_of V] |})
  | Compose => Some (substitute_value (bind V) (Lam (Lam (Var 2 @ (Var 1 @ Var 0)))), s)
  | Read tag => match cells s tag with Some W => Some (W, s) | None => None end
  | Write tag =>
      Some (V, {| cells := fun t => if t =? tag then Some V else cells s t; output := output s |})
  end.

Definition memory_alike (R : value -> value -> Prop) (s1 s2 : memory) : Prop :=
  output s1 = output s2 /\
  forall tag, match cells s1 tag, cells s2 tag with
              | Some V, Some W => R V W
              | None, None => True
              | _, _ => False
              end.

Lemma example_delta_blind : blind example_delta memory_alike.
Proof.
  intros R [Hreflexive Hshape Htemplate]; split.
  - split; trivial; intros tag; now destruct (cells s tag).
  - intros a V W s1 s2 HR Hs; pose proof Hs as [Houtput Hcells].
    destruct a; unfold example_delta, is_zero; rewrite ?(Hshape _ _ HR), ?Houtput.
    + exact I.
    + now destruct (shape_of W) as [[[|]| | | | | |] | |].
    + now split.
    + now repeat split.
    + split; trivial; apply Htemplate; now intros [|].
    + specialize (Hcells tag); now destruct (cells s1 tag), (cells s2 tag).
    + repeat split; trivial; intros t; simpl; destruct (t =? tag); [exact HR | apply Hcells].
Qed.

Lemma example_output_is_seen s1 s2 : indistinguishable memory_alike s1 s2 -> output s1 = output s2.
Proof. intros H; apply H; now intros R x y _ []. Qed.

(** Recursion through a reference:

      (\f. f 2) (r := \n. is_zero (output n) (\_. 7) (\_. compose !r predecessor n) 0) *)
Definition countdown : term :=
  Lam (Var 0 @ 2) @
  (Write 0 @ Lam (IsZero @ (Output @ Var 0) @ Lam 7
                    @ Lam (Compose @ (Read 0 @ 0) @ Predecessor @ Var 1) @ 0)).

Definition outputs (t : list call) : list shape :=
  flat_map (fun c => match c with Call Output argument _ => [argument] | _ => [] end) t.

Lemma countdown_runs :
  exists t, gives example_delta countdown empty t (Number 7) /\
            outputs t = map (fun n => Constant (Number n)) [2; 1; 0].
Proof. eexists; split; [apply (run_gives _ 100) |]; vm_compute; reflexivity. Qed.

(** Any delta, made to count its calls in the store. *)
Section Counting.
Context {signature : Signature} {store : Type} (delta : externals store).

Definition counting : externals (store * nat) := fun a V s =>
  match delta a V (fst s) with Some (W, s') => Some (W, (s', S (snd s))) | None => None end.

Lemma counting_leaves_a_mark (some_store : store) : leaves_a_mark counting.
Proof.
  intros a V W H; specialize (H (some_store, 0)); unfold counting in H; simpl in H.
  now destruct (delta a V some_store) as [[]|].
Qed.

Lemma counting_blind alike :
  blind delta alike -> blind counting (fun R x y => alike R (fst x) (fst y) /\ snd x = snd y).
Proof.
  intros Hblind R [Hreflexive Hcall]%Hblind; split; [auto |].
  intros a V W [s1 n] [s2 m] HR [Hs E]; specialize (Hcall a _ _ _ _ HR Hs).
  unfold counting; simpl in *.
  destruct (delta a V s1) as [[]|], (delta a W s2) as [[]|]; simpl in *; intuition congruence.
Qed.

End Counting.
