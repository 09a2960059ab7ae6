public class Main {
    /** The program is data, so the Java compiler cannot optimise it. A char stands for a byte. */
    static final String PROGRAM = String.join("",
        {{program}});

    static void quit(int code, String message) {
        System.err.writeBytes(("varelim: " + message + "\n").getBytes(StandardCharsets.ISO_8859_1));
        System.exit(code);
    }

    static Value integer(String text) {
        if (!text.matches("-?[0-9]+") || new java.math.BigInteger(text).bitLength() > 62)
            quit(2, "`" + text + "` is not an integer of 63 bits");
        return new ValInt(Long.parseLong(text));
    }

    public static void main(String[] arguments) throws InterruptedException {
        List<Value> integers = Arrays.stream(arguments).map(Main::integer).toList();
        Outcome outcome = Outcome.of(() -> {
            Value result = Code.load(PROGRAM).run();
            for (Value integer : integers)
                result = result.apply(integer);
            return result;
        }, {{stack_kilobytes}}L << 10);
        if (!outcome.status().equals("ok"))
            quit(outcome.status().equals("error") ? 1 : 3, outcome.text());
        System.out.println(outcome.text());
    }
}
