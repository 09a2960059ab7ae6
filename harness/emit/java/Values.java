/** Section 6.1. Every value has `apply`, so that a call needs no cast. */
abstract class Value {
    Value apply(Value argument) { throw Failure.notFunction(this); }

    String describe() { return toString(); }
}

abstract class ValFun extends Value {
    abstract Value apply(Value argument);

    String describe() { return "a function"; }

    public String toString() { return "<fun>"; }
}

final class ValInt extends Value {
    final long i;

    ValInt(long i) { this.i = i; }

    public String toString() { return Long.toString(i); }
}

final class ValBool extends Value {
    static final ValBool TRUE = new ValBool(), FALSE = new ValBool();

    static ValBool of(boolean truth) { return truth ? TRUE : FALSE; }

    public String toString() { return this == TRUE ? "true" : "false"; }
}

final class ValList extends Value {
    static final ValList NIL = new ValList(null, null);

    final Value head;
    final ValList tail;

    ValList(Value head, ValList tail) {
        this.head = head;
        this.tail = tail;
    }

    String describe() { return this == NIL ? "[]" : "a list"; }

    StringBuilder appendTo(StringBuilder out) {
        out.append('[');
        for (ValList rest = this; rest != NIL; rest = rest.tail) {
            out.append(rest == this ? "" : ", ");
            if (rest.head instanceof ValList)
                ((ValList) rest.head).appendTo(out);
            else
                out.append(rest.head);
        }
        return out.append(']');
    }

    public String toString() { return appendTo(new StringBuilder()).toString(); }
}

/** A name of a let rec: it acts as the function tied to it. */
final class Cell extends ValFun {
    Value tied;

    Value apply(Value argument) {
        if (tied == null)
            throw Failure.unset("let rec");
        return tied.apply(argument);
    }
}

final class Reference {
    final String tag;
    Value content;

    Reference(String tag) { this.tag = tag; }
}

/** A run-time error of the program. */
@SuppressWarnings("serial")
final class Failure extends RuntimeException {
    Failure(String message) { super(message, null, false, false); }

    static Failure notFunction(Value v) {
        return new Failure("type error: cannot apply " + v.describe() + ", which is not a function");
    }

    static Failure type(String name, String expected, Value v) {
        return new Failure("type error: `" + name + "` needs " + expected + ", not " + v.describe());
    }

    static Failure overflow(String name) {
        return new Failure("overflow: the result of `" + name + "` does not fit in 63 bits");
    }

    static Failure unset(String tag) {
        return new Failure("unset reference: `" + tag + "` is read before it is set");
    }
}

/** How a computation ends: "ok" and its value, or else a status and a message. */
record Outcome(String status, String text) {
    static Outcome of(Supplier<Value> compute, long stackBytes) throws InterruptedException {
        Outcome[] outcome = {null};
        Thread thread = new Thread(null, () -> outcome[0] = attempt(compute), "run", stackBytes);
        thread.start();
        thread.join();
        return outcome[0];
    }

    private static Outcome attempt(Supplier<Value> compute) {
        try {
            return new Outcome("ok", compute.get().toString());
        } catch (Failure failure) {
            return new Outcome("error", failure.getMessage());
        } catch (StackOverflowError full) {
            return new Outcome("depth", "recursion too deep: the stack is full");
        } catch (OutOfMemoryError full) {
            return new Outcome("memory", "out of memory: the heap is full");
        }
    }
}
