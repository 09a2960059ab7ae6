// The classical interpreter, and one program for it, written by `varelim emit`. It follows Cohen,
// Giavitto and Michel, "Variable elimination for building interpreters", sections 2.1 and 3.1.
//
//     java Main.java INTEGER...
import java.io.*;
import java.math.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.function.*;

{{driver}}
{{Values.java}}
{{Data.java}}
final class Environment {
    /** Whether equal names are one string, so that comparing addresses is enough. */
    static final boolean INTERNED = "{{names}}" == "Interned";

    final String name;
    final Value value;
    final Environment outer;

    Environment(String name, Value value, Environment outer) {
        this.name = name;
        this.value = value;
        this.outer = outer;
    }

    static Value assoc(String name, Environment env) {
        while (INTERNED ? env.name != name : !env.name.equals(name))
            env = env.outer;
        return env.value;
    }
}

final class Closure extends ValFun {
    final Code abstraction;
    final Environment env;

    Closure(Code abstraction, Environment env) {
        this.abstraction = abstraction;
        this.env = env;
    }

    Environment bind(Value v) { return new Environment(abstraction.name, v, env); }

    Value apply(Value v) { return Code.eval(bind(v), abstraction.e1); }
}

/** An expression. One class and one loop, so that a tail call of the program takes no stack. */
final class Code {
    static final int CONST = 0, VAR = 1, ABS = 2, APP = 3, IF = 4, GET = 5, SET = 6;

    int kind;
    Value constant;
    String name;
    Reference reference;
    Code e1, e2, e3;

    Value run() { return eval(null, this); }

    /** A constant or a variable is evaluated in place, which saves a call. */
    static Value operand(Environment env, Code e) {
        return e.kind == CONST ? e.constant
             : e.kind == VAR ? Environment.assoc(e.name, env) : eval(env, e);
    }

    static Value eval(Environment env, Code e) {
        for (;;) {
            if (e.kind == APP) {
                Value f = operand(env, e.e1);
                Value v = operand(env, e.e2);
                if (!(f instanceof Closure))
                    return f.apply(v);
                env = ((Closure) f).bind(v);
                e = ((Closure) f).abstraction.e1;
            } else if (e.kind == IF) {
                e = Hosts.is_true(eval(env, e.e1)) ? e.e2 : e.e3;
            } else if (e.kind == ABS) {
                return new Closure(e, env);
            } else if (e.kind == GET) {
                return Hosts.store_get(e.reference);
            } else if (e.kind == SET) {
                return Hosts.store_set(e.reference, eval(env, e.e1));
            } else {
                return e.kind == CONST ? e.constant : Environment.assoc(e.name, env);
            }
        }
    }

    /** Code is in postfix form: "@" is an application, and a name follows its kind and a colon. */
    static Code load(String text) {
        Deque<Code> stack = new ArrayDeque<>();
        for (String word : text.split(" ")) {
            String[] parts = word.split(":", 2);
            Code e = new Code();
            if (parts.length > 1)
                e.name = Environment.INTERNED ? parts[1].intern() : parts[1];
            switch (parts[0]) {
            case "var" -> e.kind = VAR;
            case "abs" -> { e.kind = ABS; e.e1 = stack.pop(); }
            case "@" -> { e.kind = APP; e.e2 = stack.pop(); e.e1 = stack.pop(); }
            case "if" -> { e.kind = IF; e.e3 = stack.pop(); e.e2 = stack.pop(); e.e1 = stack.pop(); }
            case "get" -> { e.kind = GET; e.reference = Hosts.reference(e.name); }
            case "set" -> { e.kind = SET; e.reference = Hosts.reference(e.name); e.e1 = stack.pop(); }
            default -> { e.kind = CONST; e.constant = Hosts.constant(word); }
            }
            stack.push(e);
        }
        return stack.pop();
    }
}

{{Hosts.java}}
{{Library.java}}
