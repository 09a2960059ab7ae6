/** Host functions. Each is curried, and does nothing until it has all its operands. */
final class Hosts {
    static final Map<String, Reference> STORE = new HashMap<>();

    /** A tag is resolved to its reference at load. */
    static Reference reference(String tag) {
        STORE.putIfAbsent(tag, new Reference(tag));
        return STORE.get(tag);
    }

    static Value store_get(Reference r) {
        if (r.content == null)
            throw Failure.unset(r.tag);
        return r.content;
    }

    static Value store_set(Reference r, Value v) { return r.content = v; }

    static boolean is_true(Value v) { return truth("if", "a boolean", v); }

    static boolean truth(String name, String expected, Value v) {
        if (v != ValBool.TRUE && v != ValBool.FALSE)
            throw Failure.type(name, expected, v);
        return v == ValBool.TRUE;
    }

    static long integer(String name, Value v) {
        if (!(v instanceof ValInt))
            throw Failure.type(name, "an integer", v);
        return ((ValInt) v).i;
    }

    static long divisor(String name, Value v) {
        if (integer(name, v) == 0)
            throw new Failure("division by zero: the right operand of `" + name + "` is 0");
        return ((ValInt) v).i;
    }

    static ValList list(String name, Value v) {
        if (!(v instanceof ValList))
            throw Failure.type(name, "a list", v);
        return (ValList) v;
    }

    static ValList pair(String name, Value v) {
        if (v == ValList.NIL)
            throw new Failure("empty list: cannot take the `" + name + "` of []");
        return list(name, v);
    }

    static Value result(String name, long i) {
        if (i << 1 >> 1 != i)
            throw Failure.overflow(name);
        return new ValInt(i);
    }

    static Value primitive_add(Value a, Value b) {
        return result("+", integer("+", a) + integer("+", b));
    }

    static Value primitive_subtract(Value a, Value b) {
        return result("-", integer("-", a) - integer("-", b));
    }

    static Value primitive_multiply(Value a, Value b) {
        long x = integer("*", a), y = integer("*", b);
        if (Math.multiplyHigh(x, y) != x * y >> 63)
            throw Failure.overflow("*");
        return result("*", x * y);
    }

    static Value primitive_divide(Value a, Value b) {
        return result("/", integer("/", a) / divisor("/", b));
    }

    static Value primitive_remainder(Value a, Value b) {
        return new ValInt(integer("%", a) % divisor("%", b));
    }

    static Value primitive_less(Value a, Value b) {
        return ValBool.of(integer("<", a) < integer("<", b));
    }

    static Value primitive_less_equal(Value a, Value b) {
        return ValBool.of(integer("<=", a) <= integer("<=", b));
    }

    static Value primitive_greater(Value a, Value b) {
        return ValBool.of(integer(">", a) > integer(">", b));
    }

    static Value primitive_greater_equal(Value a, Value b) {
        return ValBool.of(integer(">=", a) >= integer(">=", b));
    }

    static boolean equal(String name, Value a, Value b) {
        if (a instanceof ValInt)
            return ((ValInt) a).i == integer(name, b);
        return a.equal(new Comparison(name), b);
    }

    static Value primitive_equal(Value a, Value b) { return ValBool.of(equal("==", a, b)); }
    static Value primitive_unequal(Value a, Value b) { return ValBool.of(!equal("!=", a, b)); }
    static Value primitive_not(Value v) { return ValBool.of(!truth("not", "a boolean", v)); }
    static Value primitive_cons(Value a, Value b) { return new ValList(a, list("cons", b)); }
    static Value primitive_head(Value v) { return pair("head", v).head; }
    static Value primitive_tail(Value v) { return pair("tail", v).tail; }
    static Value primitive_null(Value v) { return ValBool.of(list("null", v) == ValList.NIL); }

    static PrintStream output = new PrintStream(System.out, true, StandardCharsets.UTF_8);

    static Value primitive_print(Value v) {
        output.println(v);
        return v;
    }

    static ValList reverse(ValList list) { return reverse(list, ValList.NIL); }

    static ValList reverse(ValList list, ValList later) {
        for (; list != ValList.NIL; list = list.tail)
            later = new ValList(list.head, later);
        return later;
    }

    static Value map(Value f, Value items) {
        ValList earlier = ValList.NIL;
        for (ValList rest = list("map", items); rest != ValList.NIL; rest = rest.tail)
            earlier = new ValList(f.apply(rest.head), earlier);
        return reverse(earlier);
    }

    static Value filter(Value test, Value items) {
        ValList earlier = ValList.NIL;
        for (ValList rest = list("filter", items); rest != ValList.NIL; rest = rest.tail)
            if (truth("filter", "a boolean from its test", test.apply(rest.head)))
                earlier = new ValList(rest.head, earlier);
        return reverse(earlier);
    }

    static Value fold(Value f, Value result, Value items) {
        for (ValList rest = list("fold", items); rest != ValList.NIL; rest = rest.tail)
            result = f.apply(result).apply(rest.head);
        return result;
    }

    static Value tie(Value cell, Value f, Value rest) {
        if (!(cell instanceof Cell))
            throw Failure.type("TIE", "a cell", cell);
        if (!(f instanceof ValFun))
            throw Failure.notFunction(f);
        ((Cell) cell).tied = f;
        return rest.apply(ValList.NIL);
    }

    @SuppressWarnings("serial")
    static final class Leave extends RuntimeException {
        boolean live = true;
        Value result;

        Leave() { super(null, null, false, false); }
    }

    static Value escape(Value body) {
        Leave own = new Leave();
        try {
            return body.apply(new ValFun() {
                Value apply(Value v) {
                    if (!own.live)
                        throw new Failure("expired escape: an escape function is applied after its "
                            + "expression has returned, which needs an evaluator with continuations");
                    own.result = v;
                    throw own;
                }
            });
        } catch (Leave leave) {
            if (leave != own)
                throw leave;
            return own.result;
        } finally {
            own.live = false;
        }
    }

    // Each partial application is made in a static method, so that it holds no outer object.

    static Value hold_add(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_add(a, b); } };
    }

    static Value hold_subtract(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_subtract(a, b); } };
    }

    static Value hold_multiply(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_multiply(a, b); } };
    }

    static Value hold_divide(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_divide(a, b); } };
    }

    static Value hold_remainder(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_remainder(a, b); } };
    }

    static Value hold_equal(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_equal(a, b); } };
    }

    static Value hold_unequal(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_unequal(a, b); } };
    }

    static Value hold_less(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_less(a, b); } };
    }

    static Value hold_less_equal(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_less_equal(a, b); } };
    }

    static Value hold_greater(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_greater(a, b); } };
    }

    static Value hold_greater_equal(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_greater_equal(a, b); } };
    }

    static Value hold_cons(Value a) {
        return new ValFun() { Value apply(Value b) { return primitive_cons(a, b); } };
    }

    static Value hold_map(Value f) {
        return new ValFun() { Value apply(Value items) { return map(f, items); } };
    }

    static Value hold_filter(Value test) {
        return new ValFun() { Value apply(Value items) { return filter(test, items); } };
    }

    static Value hold_compose(Value f) {
        return new ValFun() { Value apply(Value g) { return hold_compose(f, g); } };
    }

    static Value hold_compose(Value f, Value g) {
        return new ValFun() { Value apply(Value x) { return f.apply(g.apply(x)); } };
    }

    static Value hold_fold(Value f) {
        return new ValFun() { Value apply(Value first) { return hold_fold(f, first); } };
    }

    static Value hold_fold(Value f, Value first) {
        return new ValFun() { Value apply(Value items) { return fold(f, first, items); } };
    }

    static Value hold_if(Value p) {
        return new ValFun() { Value apply(Value a) { return hold_if(p, a); } };
    }

    static Value hold_if(Value p, Value a) {
        return new ValFun() { Value apply(Value b) { return resume(is_true(p) ? a : b); } };
    }

    static Value hold_tie(Value cell) {
        return new ValFun() { Value apply(Value f) { return hold_tie(cell, f); } };
    }

    static Value hold_tie(Value cell, Value f) {
        return new ValFun() { Value apply(Value rest) { return tie(cell, f, rest); } };
    }

    static Value getter(Reference r) {
        return new ValFun() { Value apply(Value v) { return store_get(r); } };
    }

    static Value setter(Reference r) {
        return new ValFun() { Value apply(Value v) { return store_set(r, v); } };
    }

    static Value resume(Value suspended) { return suspended.apply(ValList.NIL); }

    static final Value RESUME = new ValFun() { Value apply(Value rest) { return resume(rest); } };

    /** The names in capitals are what step P turns the constructs into (sections 2.2.3 and 3.2). */
    static Value constant(String word) {
        String[] parts = word.split(":", 2);
        return switch (parts[0]) {
        case "true" -> ValBool.TRUE;
        case "false" -> ValBool.FALSE;
        case "[]" -> ValList.NIL;
        case "not" -> new ValFun() { Value apply(Value v) { return primitive_not(v); } };
        case "head" -> new ValFun() { Value apply(Value v) { return primitive_head(v); } };
        case "tail" -> new ValFun() { Value apply(Value v) { return primitive_tail(v); } };
        case "null" -> new ValFun() { Value apply(Value v) { return primitive_null(v); } };
        case "print" -> new ValFun() { Value apply(Value v) { return primitive_print(v); } };
        case "+" -> new ValFun() { Value apply(Value v) { return hold_add(v); } };
        case "-" -> new ValFun() { Value apply(Value v) { return hold_subtract(v); } };
        case "*" -> new ValFun() { Value apply(Value v) { return hold_multiply(v); } };
        case "/" -> new ValFun() { Value apply(Value v) { return hold_divide(v); } };
        case "%" -> new ValFun() { Value apply(Value v) { return hold_remainder(v); } };
        case "==" -> new ValFun() { Value apply(Value v) { return hold_equal(v); } };
        case "!=" -> new ValFun() { Value apply(Value v) { return hold_unequal(v); } };
        case "<" -> new ValFun() { Value apply(Value v) { return hold_less(v); } };
        case "<=" -> new ValFun() { Value apply(Value v) { return hold_less_equal(v); } };
        case ">" -> new ValFun() { Value apply(Value v) { return hold_greater(v); } };
        case ">=" -> new ValFun() { Value apply(Value v) { return hold_greater_equal(v); } };
        case "cons" -> new ValFun() { Value apply(Value v) { return hold_cons(v); } };
        case "compose" -> new ValFun() { Value apply(Value v) { return hold_compose(v); } };
        case "map" -> new ValFun() { Value apply(Value v) { return hold_map(v); } };
        case "filter" -> new ValFun() { Value apply(Value v) { return hold_filter(v); } };
        case "fold" -> new ValFun() { Value apply(Value v) { return hold_fold(v); } };
        case "IF" -> new ValFun() { Value apply(Value v) { return hold_if(v); } };
        case "SEQ" -> new ValFun() { Value apply(Value v) { return RESUME; } };
        case "CELL" -> new ValFun() { Value apply(Value v) { return v.apply(new Cell()); } };
        case "TIE" -> new ValFun() { Value apply(Value v) { return hold_tie(v); } };
        case "ESCAPE" -> new ValFun() { Value apply(Value v) { return escape(v); } };
        case "GET" -> getter(reference(parts[1]));
        case "SET" -> setter(reference(parts[1]));
        case "fn" -> Library.named(parts[1]);
        case "new" -> Library.maker(Integer.parseInt(parts[1]));
        case "float" -> Library.floatOfWord(parts[1]);
        case "string" -> new ValString(Library.unescape(parts[1]));
        case "tag" -> Library.tagOfWord(parts[1]);
        case "only" -> new ValData(Library.tagOfWord(parts[1]));
        default -> new ValInt(Long.parseLong(word));
        };
    }
}
