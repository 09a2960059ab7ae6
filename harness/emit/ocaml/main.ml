(* The program is data, so the OCaml compiler cannot optimise it. *)
let program =
  {{program}}

let quit code message =
  prerr_endline ("varelim: " ^ message);
  exit code

let integer text =
  let is_decimal = String.for_all (fun c -> c = '-' || ('0' <= c && c <= '9')) text in
  match int_of_string_opt text with
  | Some n when is_decimal -> V_Int n
  | _ -> quit 2 ("`" ^ text ^ "` is not an integer of 63 bits")

(* OCaml 4 recurses on the system's stack, which only a parent process can enlarge. *)
let restart_on_large_stack arguments =
  if Sys.unix && Sys.ocaml_version < "5" && Sys.getenv_opt "VARELIM_STACK_IS_SET" = None then
    exit
      (Sys.command
         ("ulimit -s {{stack_kilobytes}} 2>/dev/null; VARELIM_STACK_IS_SET=1 exec "
         ^ Filename.quote_command Sys.executable_name arguments))

let () =
  let arguments = List.tl (Array.to_list Sys.argv) in
  restart_on_large_stack arguments;
  Gc.set { (Gc.get ()) with stack_limit = {{stack_kilobytes}} * 128 };
  let integers = List.map integer arguments in
  let compute () = List.fold_left apply (load program ()) integers in
  match attempt ~heap_bytes:{{heap_bytes}} compute with
  | "ok", value -> print_endline value
  | "error", message -> quit 1 message
  | _, message -> quit 3 message
