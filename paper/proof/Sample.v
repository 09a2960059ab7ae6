(** Seeded closed programs in varelim's syntax, each with what the proved functions make of it.
    Names come from a small pool, so that binders often shadow one another. *)

From Coq Require Import NArith String.
From Varelim Require Import Elimination.

Local Open Scope string_scope.

#[local] Instance spelled : Signature := {| constant := string |}.

Inductive source : Set :=
| Name (name : string)
| Function (parameter : string) (body : source)
| Application (M1 M2 : source).

Definition parameters : list string := ["x"; "y"; "z"; "f"].
Definition constants : list string := ["0"; "1"; "42"; "true"; "false"; "print"; "not"; "head"].

(** The Park-Miller generator: a number below [bound], and the next seed. *)
Definition draw (bound : nat) (seed : N) : nat * N :=
  let next := (seed * 48271 mod 2147483647)%N in (N.to_nat (next mod N.of_nat bound), next).

Definition pick (names : list string) (seed : N) : string * N :=
  let (index, seed) := draw (List.length names) seed in (nth index names "", seed).

Definition leaf (scope : list string) (seed : N) : source * N :=
  let (kind, seed) := draw 3 seed in
  let names := match kind, scope with S _, _ :: _ => scope | _, _ => constants end in
  let (name, seed) := pick names seed in
  (Name name, seed).

(** Code triples with each enclosing binder, so abstractions nest at most four deep. *)
Fixpoint generate (depth : nat) (scope : list string) (seed : N) : source * N :=
  let (kind, seed) := draw 10 seed in
  match depth with
  | 0 => leaf scope seed
  | S smaller =>
      if Nat.ltb kind 4 && Nat.ltb (List.length scope) 4 then
        let (parameter, seed) := pick parameters seed in
        let (body, seed) := generate smaller (parameter :: scope) seed in
        (Function parameter body, seed)
      else if Nat.ltb kind 8 || Nat.ltb 3 depth then
        let (M1, seed) := generate smaller scope seed in
        let (M2, seed) := generate smaller scope seed in
        (Application M1 M2, seed)
      else leaf scope seed
  end%bool.

Fixpoint look_up (name : string) (scope : list string) (index : nat) : value :=
  match scope with
  | [] => Con name
  | bound :: outer => if name =? bound then Var index else look_up name outer (S index)
  end.

Fixpoint resolve (scope : list string) (M : source) : term :=
  match M with
  | Name name => look_up name scope 0
  | Function parameter body => Lam (resolve (parameter :: scope) body)
  | Application M1 M2 => resolve scope M1 @ resolve scope M2
  end.

Fixpoint show_source (M : source) : string :=
  match M with
  | Name name => name
  | Function parameter body => "(\" ++ parameter ++ ". " ++ show_source body ++ ")"
  | Application M1 M2 => "(" ++ show_source M1 ++ " " ++ show_source M2 ++ ")"
  end.

Fixpoint show_code (M : code) : string :=
  match M with
  | CodeVar _ => "<unbound>"
  | CodeCon name => name
  | Comb Combinator.I => "I"
  | Comb Combinator.K => "K"
  | Comb Combinator.S => "S"
  | Comb Combinator.B => "B"
  | Comb Combinator.C => "C"
  | Comb Combinator.N => "N"
  | CodeApp M1 (CodeApp _ _ as M2) => show_code M1 ++ " (" ++ show_code M2 ++ ")"
  | CodeApp M1 M2 => show_code M1 ++ " " ++ show_code M2
  end.

Definition line (M : source) : string :=
  "sample|" ++ show_source M ++ "|" ++ show_code (C (resolve [] M))
            ++ "|" ++ show_code (C_bcn (resolve [] M)).

Fixpoint sample (count : nat) (seed : N) : list source :=
  match count with
  | 0 => []
  | S rest => let (M, seed) := generate 5 [] seed in M :: sample rest seed
  end.

Ltac print_each programs :=
  lazymatch programs with
  | [] => idtac
  | ?M :: ?rest => let text := eval vm_compute in (line M) in idtac text; print_each rest
  end.

Check ltac:(let programs := eval vm_compute in (sample 300 2010) in print_each programs; exact I).
