/** The library. varelim takes a function to be here if `named` has a case of its name. */
final class Library {
    interface Ternary { Value apply(Value a, Value b, Value c); }

    static Value unary(UnaryOperator<Value> body) {
        return new ValFun() { Value apply(Value a) { return body.apply(a); } };
    }

    static Value binary(BinaryOperator<Value> body) {
        return new ValFun() { Value apply(Value a) { return hold(body, a); } };
    }

    static Value hold(BinaryOperator<Value> body, Value a) {
        return new ValFun() { Value apply(Value b) { return body.apply(a, b); } };
    }

    static Value ternary(Ternary body) { return binary((a, b) -> hold(body, a, b)); }

    static Value hold(Ternary body, Value a, Value b) {
        return new ValFun() { Value apply(Value c) { return body.apply(a, b, c); } };
    }

    static double real(String name, Value v) {
        if (!(v instanceof ValFloat number))
            throw Failure.type(name, "a float", v);
        return number.x;
    }

    static int[] points(String name, Value v) {
        if (!(v instanceof ValString string))
            throw Failure.type(name, "a string", v);
        return string.points;
    }

    static Value[] items(String name, Value v) {
        if (!(v instanceof ValVector vector))
            throw Failure.type(name, "a vector", v);
        return vector.items;
    }

    static Tag tag(String name, Value v) {
        if (!(v instanceof Tag tag))
            throw Failure.type(name, "a constructor's tag", v);
        return tag;
    }

    static int index(String name, Value v, int length) {
        long i = Hosts.integer(name, v);
        if (i < 0 || i >= length)
            throw new Failure("bad index: `" + name + "` is given " + i + ", and the length is " + length);
        return (int) i;
    }

    /** No array is longer than an int can say. */
    static int room(long length) { return (int) Math.min(length, Integer.MAX_VALUE); }

    static Value length(ValList list) {
        long count = 0;
        for (; list != ValList.NIL; list = list.tail)
            count++;
        return new ValInt(count);
    }

    static Value truncate(double x) {
        if (!(x >= -0x1p62 && x < 0x1p62))
            throw Failure.overflow("truncate");
        return new ValInt((long) x);
    }

    static Value stringOfCode(Value v) {
        if (!(v instanceof ValInt n) || n.i < 0 || n.i > 0x10FFFF || n.i >= 0xD800 && n.i < 0xE000)
            throw Failure.type("string_of_code", "a code point", v);
        return new ValString(new int[] {(int) n.i});
    }

    static int boundary(Value v, int length) {
        return Hosts.integer("substring", v) == length ? length : index("substring", v, length);
    }

    static Value substring(int[] points, Value from, Value to) {
        int first = boundary(from, points.length), last = boundary(to, points.length);
        if (last < first)
            throw new Failure("bad index: `substring` cannot go from " + first + " back to " + last);
        return new ValString(Arrays.copyOfRange(points, first, last));
    }

    static Value stringAppend(int[] left, int[] right) {
        int[] whole = Arrays.copyOf(left, room((long) left.length + right.length));
        System.arraycopy(right, 0, whole, left.length, right.length);
        return new ValString(whole);
    }

    static Value error(Value v) {
        if (!(v instanceof ValString s))
            throw new Failure("error: " + v);
        throw new Failure("error: " + new String(s.points, 0, s.points.length).replace('\0', (char) 0xFFFD));
    }

    static Value vector(Value length, Value item) {
        if (!(length instanceof ValInt n) || n.i < 0)
            throw Failure.type("vector", "a length of 0 or more", length);
        Value[] items = new Value[room(n.i)];
        Arrays.fill(items, item);
        return new ValVector(items);
    }

    // What `match` is lowered to. No test fails: to a value of another type it says no.

    static Value data(String name, Value t, Value... fields) {
        Tag tag = tag(name, t);
        if (tag.arity != fields.length)
            throw new Failure("type error: `" + name + "` is given " + tag + ", which has " + tag.arity + " fields");
        return new ValData(tag, fields);
    }

    static Value takeFields(String name, Value tag, int count, int taken, ValList earlier) {
        if (taken < count)
            return new ValFun() {
                Value apply(Value v) { return takeFields(name, tag, count, taken + 1, new ValList(v, earlier)); }
            };
        Value[] fields = new Value[count];
        int at = count;
        for (ValList rest = earlier; at > 0; rest = rest.tail)
            fields[--at] = rest.head;
        return data(name, tag, fields);
    }

    /** The function that takes a tag and then `count` fields. */
    static Value maker(int count) {
        String name = "new" + count;
        return count == 1 ? binary((t, a) -> data(name, t, a))
             : count == 2 ? ternary((t, a, b) -> data(name, t, a, b))
                          : unary(t -> takeFields(name, t, count, 0, ValList.NIL));
    }

    static Value field(Value i, Value v) {
        if (!(v instanceof ValData data))
            throw Failure.type("field", "data or a tuple", v);
        return data.fields[index("field", i, data.fields.length)];
    }

    static int rank(Value v) {
        return v instanceof ValInt ? 0 : v == ValBool.FALSE ? 1 : v == ValBool.TRUE ? 2
             : v == ValList.NIL ? 3 : v instanceof ValList ? 4
             : v instanceof ValFloat number && !Double.isNaN(number.x) ? 5 : v instanceof ValString ? 6
             : v instanceof ValData || v instanceof Tag ? 7 : 8;
    }

    static long serial(Value v) { return v instanceof ValData data ? data.tag.serial : ((Tag) v).serial; }

    static boolean sortsBefore(Value a, Value b) {
        int rank = rank(a);
        if (rank != rank(b))
            return rank < rank(b);
        if (a instanceof ValString x && b instanceof ValString y)
            return x.points.length == y.points.length ? Arrays.compare(x.points, y.points) < 0
                                                      : x.points.length < y.points.length;
        return rank == 0 ? ((ValInt) a).i < ((ValInt) b).i
             : rank == 5 ? ((ValFloat) a).x < ((ValFloat) b).x : rank == 7 && serial(a) < serial(b);
    }

    static boolean isLiteral(Value literal, Value v) {
        int rank = rank(literal);
        return rank == rank(v) && rank != 4 && rank < 7 && Hosts.equal("is_literal", literal, v);
    }

    static String outline(Value v) {
        if (v instanceof ValData data)
            return data.tag.name.isEmpty() ? "this tuple"
                                           : "`" + data.tag.name + (data.tag.arity > 0 ? " ...`" : "`");
        if (v instanceof ValFloat || v instanceof ValString s && s.points.length <= 60)
            return v.toString();
        return rank(v) == 4 ? "this list" : v.describe();
    }

    static Value named(String name) {
        return switch (name) {
        case "abs" -> unary(a -> Hosts.result(name, Math.abs(Hosts.integer(name, a))));
        case "min" -> binary((a, b) -> Hosts.integer(name, a) < Hosts.integer(name, b) ? a : b);
        case "max" -> binary((a, b) -> Hosts.integer(name, a) < Hosts.integer(name, b) ? b : a);
        case "length" -> unary(a -> length(Hosts.list(name, a)));
        case "reverse" -> unary(a -> Hosts.reverse(Hosts.list(name, a)));
        case "append" -> binary((a, b) -> Hosts.reverse(Hosts.reverse(Hosts.list(name, a)), Hosts.list(name, b)));
        case "+." -> binary((a, b) -> new ValFloat(real(name, a) + real(name, b)));
        case "-." -> binary((a, b) -> new ValFloat(real(name, a) - real(name, b)));
        case "*." -> binary((a, b) -> new ValFloat(real(name, a) * real(name, b)));
        case "/." -> binary((a, b) -> new ValFloat(real(name, a) / real(name, b)));
        case "<." -> binary((a, b) -> ValBool.of(real(name, a) < real(name, b)));
        case "<=." -> binary((a, b) -> ValBool.of(real(name, a) <= real(name, b)));
        case ">." -> binary((a, b) -> ValBool.of(real(name, a) > real(name, b)));
        case ">=." -> binary((a, b) -> ValBool.of(real(name, a) >= real(name, b)));
        case "sqrt" -> unary(a -> new ValFloat(Math.sqrt(real(name, a))));
        case "sin" -> unary(a -> new ValFloat(Math.sin(real(name, a))));
        case "cos" -> unary(a -> new ValFloat(Math.cos(real(name, a))));
        case "to_float" -> unary(a -> new ValFloat(Hosts.integer(name, a)));
        case "truncate" -> unary(a -> truncate(real(name, a)));
        case "string_length" -> unary(s -> new ValInt(points(name, s).length));
        case "string_get" -> binary((s, i) -> new ValInt(points(name, s)[index(name, i, points(name, s).length)]));
        case "string_of_code" -> unary(Library::stringOfCode);
        case "substring" -> ternary((s, from, to) -> substring(points(name, s), from, to));
        case "string_append" -> binary((a, b) -> stringAppend(points(name, a), points(name, b)));
        case "show" -> unary(v -> new ValString(v.toString()));
        case "error" -> unary(Library::error);
        case "vector" -> binary(Library::vector);
        case "vector_length" -> unary(v -> new ValInt(items(name, v).length));
        case "vector_get" -> binary((v, i) -> items(name, v)[index(name, i, items(name, v).length)]);
        case "vector_set" -> ternary((v, i, item) -> items(name, v)[index(name, i, items(name, v).length)] = item);
        case "is_a" -> binary((t, v) -> ValBool.of(tag(name, t) == (v instanceof ValData d ? d.tag : null)));
        case "field" -> binary(Library::field);
        case "is_cons" -> unary(v -> ValBool.of(v instanceof ValList && v != ValList.NIL));
        case "is_literal" -> binary((literal, v) -> ValBool.of(isLiteral(literal, v)));
        case "sorts_before" -> binary((a, b) -> ValBool.of(sortsBefore(a, b)));
        case "no_match" -> unary(v -> { throw new Failure("no matching arm: no pattern fits " + outline(v)); });
        default -> throw new IllegalArgumentException(name);
        };
    }

    static final Map<String, Tag> TAGS = new HashMap<>();

    /** %20 is a space. */
    static String unescape(String text) { return java.net.URLDecoder.decode(text, StandardCharsets.UTF_8); }

    static Tag tagOfWord(String text) {
        String[] parts = text.split(":");
        TAGS.putIfAbsent(text, new Tag(Long.parseLong(parts[0]), Integer.parseInt(parts[1]),
                                       unescape(parts[2]), unescape(parts[3])));
        return TAGS.get(text);
    }

    static Value floatOfWord(String text) {
        return new ValFloat(Double.parseDouble(text.replace("inf", "Infinity").replace("nan", "NaN")));
    }
}
