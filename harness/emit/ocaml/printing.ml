(* Values as text. *)

let point_count text = String.length text / 4
let point_at text i = Int32.to_int (String.get_int32_be text (4 * i))
let add_point out point = Buffer.add_int32_be out (Int32.of_int point)
let add_utf_8 out point = Buffer.add_utf_8_uchar out (Uchar.of_int point)

let iter_points visit text =
  for i = 0 to point_count text - 1 do
    visit (point_at text i)
  done

(* The fewest digits that read back as the positive [x], and the power of ten of the last. Above a
   power of two, the decimal after the nearest may read back where the nearest does not. *)
let rec shortest count x =
  let nearest, exponent =
    Scanf.sscanf (Printf.sprintf "%.*e" (count - 1) x) "%c%_[.]%[0-9]e%d" (fun first rest power ->
        (int_of_string (String.make 1 first ^ rest), power - count + 1))
  in
  let read digits = float_of_string (Printf.sprintf "%de%d" digits exponent) in
  let rec trim digits e = if digits mod 10 = 0 then trim (digits / 10) (e + 1) else (digits, e) in
  let digits = if read nearest < x then nearest + 1 else nearest in
  if read digits = x then trim digits exponent else shortest (count + 1) x

let show_positive x =
  let digits, exponent = shortest (if x < min_float then 1 else 15) x in
  let digits = string_of_int digits in
  let power = exponent + String.length digits - 1 in
  let split at = String.sub digits 0 at ^ "." ^ String.sub digits at (String.length digits - at) in
  if power < -4 || power > 15 then
    (if power = exponent then digits else split 1) ^ "e" ^ string_of_int power
  else if power < 0 then "0." ^ String.make (-power - 1) '0' ^ digits
  else if exponent >= 0 then digits ^ String.make exponent '0' ^ ".0"
  else split (power + 1)

let show_float x =
  let sign = if Float.sign_bit x then "-" else "" in
  if Float.is_nan x then "nan"
  else if Float.abs x = infinity then sign ^ "inf"
  else if x = 0. then sign ^ "0.0"
  else sign ^ show_positive (Float.abs x)

let add_escaped out = function
  | 0x0A -> Buffer.add_string out "\\n"
  | 0x09 -> Buffer.add_string out "\\t"
  | 0x0D -> Buffer.add_string out "\\r"
  | (0x22 | 0x5C) as point -> Printf.bprintf out "\\%c" (Char.chr point)
  | (0x2028 | 0x2029 | 0xFFFD) as point -> Printf.bprintf out "\\u{%x}" point
  | point when point < 0x20 || (0x7F <= point && point < 0xA0) -> Printf.bprintf out "\\u{%x}" point
  | point -> add_utf_8 out point

(* An operand stands after a constructor, where `-1` and `Some 1` need parentheses. *)
let show v =
  let out = Buffer.create 16 in
  let put = Buffer.add_string out in
  let rec add ~operand v =
    let number text = put (if operand && text.[0] = '-' then "(" ^ text ^ ")" else text) in
    match v with
    | V_Int n -> number (string_of_int n)
    | V_Float x -> number (show_float x)
    | V_Bool b -> put (string_of_bool b)
    | V_Nil -> put "[]"
    | V_Cons _ -> add_list "[" v
    | V_String text -> put "\""; iter_points (add_escaped out) text; put "\""
    | V_Vector { is_being_printed = true; _ } -> put "<cycle>"
    | V_Vector vector ->
      vector.is_being_printed <- true;
      add_all ~operand:false "[|" ", " "|]" vector.items;
      vector.is_being_printed <- false
    | V_Data ({ name = ""; _ }, fields) -> add_all ~operand:false "(" ", " ")" fields
    | V_Data (c, [||]) -> put c.name
    | V_Data (c, fields) when operand -> add_all ~operand ("(" ^ c.name ^ " ") " " ")" fields
    | V_Data (c, fields) -> add_all ~operand:true (c.name ^ " ") " " "" fields
    | V_Tag c -> put ("@" ^ if c.name = "" then string_of_int c.arity else c.name)
    | _ -> put "<fun>"
  and add_list before = function
    | V_Cons (head, tail) -> put before; add ~operand:false head; add_list ", " tail
    | _ -> put "]"
  and add_all ~operand first between last parts =
    put first;
    for i = 0 to Array.length parts - 1 do
      if i > 0 then put between;
      add ~operand parts.(i)
    done;
    put last
  in
  add ~operand:false v;
  Buffer.contents out
