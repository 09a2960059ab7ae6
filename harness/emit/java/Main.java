public class Main {
    /** The program is data, so the Java compiler cannot optimise it. A char stands for a byte. */
    static final String PROGRAM = String.join("",
        {{program}});

    static void quit(int code, String message) {
        System.err.writeBytes(("varelim: " + message + "\n").getBytes(StandardCharsets.UTF_8));
        System.exit(code);
    }

    static Value integer(String text) {
        if (!text.matches("-?[0-9]+") || new BigInteger(text).bitLength() > 62)
            quit(2, "`" + text + "` is not an integer of 63 bits");
        return new ValInt(Long.parseLong(text));
    }

    public static void main(String[] arguments) throws InterruptedException {
        List<Value> integers = Arrays.stream(arguments).map(Main::integer).toList();
        Outcome outcome = new Outcome() {
            Value compute() {
                Value result = Code.load(PROGRAM).run();
                for (Value integer : integers)
                    result = result.apply(integer);
                return result;
            }
        };
        outcome.await({{stack_kilobytes}}L << 10);
        if (!outcome.status.equals("ok"))
            quit(outcome.status.equals("error") ? 1 : 3, outcome.text);
        Hosts.output.println(outcome.text);
    }
}
