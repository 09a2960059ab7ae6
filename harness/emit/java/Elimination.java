// An interpreter without variables, and one program for it, written by `varelim emit`. It follows
// Cohen, Giavitto and Michel, "Variable elimination for building interpreters", section 6.
//
//     java Main.java INTEGER...
//
// The JVM has no tail calls, so a loop of the program takes stack for each turn.
import java.io.*;
import java.math.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.function.*;

{{driver}}
{{Values.java}}
{{Data.java}}
/** Step E: constants and applications are all that is left of the program. */
abstract class Code {
    abstract Value run();

    static Code constant(Value value) {
        return new Code() { Value run() { return value; } };
    }

    static Code application(Code function, Code argument) {
        return new Code() { Value run() { return function.run().apply(argument.run()); } };
    }

    /**
     * Code is in postfix form. "@" is an application, and "@@" one that is evaluated here, in
     * advance, because its combinator still lacks an argument (section 2.3.2).
     */
    static Code load(String text) {
        Map<String, Value> named = new HashMap<>();
        for (Value combinator : Combinators.ALL)
            named.put(combinator.getClass().getSimpleName(), combinator);
        Deque<Code> stack = new ArrayDeque<>();
        for (String word : text.split(" ")) {
            if (word.equals("@") || word.equals("@@")) {
                Code argument = stack.pop();
                Code applied = application(stack.pop(), argument);
                stack.push(word.equals("@") ? applied : constant(applied.run()));
            } else {
                stack.push(constant(named.containsKey(word) ? named.get(word) : Hosts.constant(word)));
            }
        }
        return stack.pop();
    }
}

// The combinators. Each closure is made in a static method, so that it holds the arguments so far
// and not a chain of outer objects.

{{combinators}}
{{Hosts.java}}
{{Library.java}}
