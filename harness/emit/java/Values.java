/** Section 6.1. Every value has `apply`, so that a call needs no cast. */
abstract class Value {
    Value apply(Value argument) { throw Failure.notFunction(this); }

    String describe() { return toString(); }

    /** An operand stands after a constructor, where `-1` and `Some 1` need parentheses. */
    abstract void print(StringBuilder out, boolean operand);

    abstract boolean equal(Comparison comparison, Value b);

    static StringBuilder printAll(StringBuilder out, Value[] parts, String between, boolean operand) {
        for (int i = 0; i < parts.length; i++)
            parts[i].print(out.append(i > 0 ? between : ""), operand);
        return out;
    }

    public String toString() {
        StringBuilder out = new StringBuilder();
        print(out, false);
        return out.toString();
    }
}

abstract class ValFun extends Value {
    abstract Value apply(Value argument);

    String describe() { return "a function"; }

    void print(StringBuilder out, boolean operand) { out.append("<fun>"); }

    boolean equal(Comparison comparison, Value b) {
        throw Failure.type(comparison.name, "an integer, a boolean or a list", this);
    }
}

final class ValInt extends Value {
    final long i;

    ValInt(long i) { this.i = i; }

    void print(StringBuilder out, boolean operand) { out.append(operand && i < 0 ? "(" + i + ")" : i); }

    boolean equal(Comparison comparison, Value b) { return i == Hosts.integer(comparison.name, b); }
}

final class ValBool extends Value {
    static final ValBool TRUE = new ValBool(), FALSE = new ValBool();

    static ValBool of(boolean truth) { return truth ? TRUE : FALSE; }

    void print(StringBuilder out, boolean operand) { out.append(this == TRUE); }

    boolean equal(Comparison comparison, Value b) {
        return (this == TRUE) == Hosts.truth(comparison.name, "a boolean", b);
    }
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

    void print(StringBuilder out, boolean operand) {
        out.append('[');
        for (ValList rest = this; rest != NIL; rest = rest.tail)
            rest.head.print(out.append(rest == this ? "" : ", "), false);
        out.append(']');
    }

    boolean equal(Comparison comparison, Value b) {
        ValList x = this, y = Hosts.list(comparison.name, b);
        for (; x != NIL && y != NIL; x = x.tail, y = y.tail)
            if (!x.head.equal(comparison, y.head))
                return false;
        return x == y;
    }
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

    /** In code a char stands for a byte. */
    static Failure unset(String tag) {
        String name = new String(tag.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        return new Failure("unset reference: `" + name + "` is read before it is set");
    }
}

/** How a computation ends: "ok" and its value, or else a status and a message. */
abstract class Outcome implements Runnable {
    String status = "ok", text;

    abstract Value compute();

    /** Computes on a stack of this size, or exits with 2. */
    void await(long stackBytes) throws InterruptedException {
        Thread thread = new Thread(null, this, "run", stackBytes);
        try {
            thread.start();
        } catch (OutOfMemoryError refused) {
            System.err.println("the JVM has no room for a stack of " + (stackBytes >> 20) + " MB");
            System.exit(2);
        }
        thread.join();
        if (text == null) // the JVM has said what was thrown
            System.exit(2);
    }

    void end(String status, String text) {
        this.status = status;
        this.text = text;
    }

    public void run() {
        try {
            text = compute().toString();
        } catch (Failure failure) {
            end("error", failure.getMessage());
        } catch (StackOverflowError full) {
            end("depth", "recursion too deep: the stack is full");
        } catch (OutOfMemoryError full) {
            end("memory", "out of memory: the heap is full");
        }
    }
}
