(* One run for varelim, of the code on standard input. harness/emit/hosted.c has the protocol. *)

external wall_ns : unit -> int = "probe_wall_ns" [@@noalloc]
external collection_ns : unit -> int = "probe_collection_ns" [@@noalloc]

(* In OCaml 5, Gc.quick_stat has the words only as of the last minor collection. *)
let readings () =
  let _, promoted, major = Gc.counters () in
  [ wall_ns (); int_of_float (Sys.time () *. 1e9); (Gc.quick_stat ()).minor_collections;
    collection_ns (); 8 * int_of_float (Gc.minor_words () +. major -. promoted) ]

(* Neither the garbage of loading nor the first page faults of the nursery are the run's. *)
let warm_up () =
  Gc.full_major ();
  for i = 1 to (Gc.get ()).minor_heap_size do
    ignore (Sys.opaque_identity (ref i))
  done;
  Gc.minor ()

let () =
  let report = open_out_bin Sys.argv.(1) in
  output := open_out_bin Sys.argv.(2);
  let figures = ref [] in
  let with_size v =
    match Sys.argv.(3) with
    | "never" -> v
    | "if-function" when not (is_function v) -> v
    | _ -> apply v (V_Int (int_of_string Sys.argv.(4)))
  in
  let compute () =
    let text = read_line () in
    let start = wall_ns () in
    let run = load text in
    let load_ns = wall_ns () - start in
    if Sys.argv.(3) <> "never" then warm_up ();
    let before = readings () in
    let answer = with_size (run ()) in
    let spent = List.map2 ( - ) (readings ()) before in
    let version = Scanf.sscanf Sys.ocaml_version "%d.%d" (fun major minor -> (100 * major) + minor) in
    figures := (load_ns :: spent) @ [ 8 * (Gc.get ()).minor_heap_size; version ];
    answer
  in
  let status, text = attempt ~heap_bytes:(int_of_string Sys.argv.(5)) compute in
  output_string report (String.concat " " (status :: List.map string_of_int !figures) ^ "\n" ^ text);
  close_out report
