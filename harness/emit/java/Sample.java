import java.lang.management.*;

/** One run for varelim, of the code on standard input. harness/emit/hosted.c has the protocol. */
public class Main {
    static final StringBuilder figures = new StringBuilder();

    /** The JVM gives the collector's time in whole milliseconds. */
    static long[] readings() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long collections = 0, milliseconds = 0;
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            collections += collector.getCollectionCount();
            milliseconds += collector.getCollectionTime();
        }
        // The collector has a thread of its own, which the running thread waits for.
        long cpu = threads.getCurrentThreadCpuTime() + milliseconds * 1000000;
        return new long[] {System.nanoTime(), cpu, collections, milliseconds * 1000000,
                           threads.getCurrentThreadAllocatedBytes()};
    }

    static Value run(Code code, String takesSize, Value size) {
        for (Reference reference : Hosts.STORE.values())
            reference.content = null;
        Value v = code.run();
        boolean takes = takesSize.equals("always") || !takesSize.equals("never") && v instanceof ValFun;
        return takes ? v.apply(size) : v;
    }

    /** Each line after the first has a size and the code of a program that is to run before. */
    static void runEarlierPrograms(String[] lines) {
        for (int i = 1; i < lines.length; i++) {
            String[] parts = lines[i].split(" ", 2);
            Code code = Code.load(parts[1]);
            for (int turn = Integer.getInteger("turns"); turn > 0; turn--)
                run(code, "always", new ValInt(Long.parseLong(parts[0])));
        }
    }

    static Value sample(String[] lines, String takesSize, Value size, long warmingNanoseconds) {
        long start = System.nanoTime();
        Code code = Code.load(lines[0]);
        long loading = System.nanoTime() - start;
        if (takesSize.equals("never"))
            return run(code, takesSize, size);
        runEarlierPrograms(lines);
        readings();
        for (start = System.nanoTime(); System.nanoTime() - start < warmingNanoseconds;)
            run(code, takesSize, size);
        long[] before = readings();
        Value answer = run(code, takesSize, size);
        long[] after = readings();
        figures.append(' ').append(loading);
        for (int i = 0; i < after.length; i++)
            figures.append(' ').append(after[i] - before[i]);
        figures.append(' ').append(Long.getLong("nursery"));
        figures.append(' ').append(100 * Runtime.version().feature());
        return answer;
    }

    static void write(String path, String text) {
        try (OutputStream file = new FileOutputStream(path)) {
            file.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String input = new String(System.in.readAllBytes(), StandardCharsets.ISO_8859_1);
        Value size = new ValInt(Long.parseLong(arguments[3]));
        Hosts.output = new PrintStream(new FileOutputStream(arguments[1]), true, StandardCharsets.UTF_8);
        Outcome outcome = new Outcome() {
            Value compute() {
                write(arguments[0], "");
                return sample(input.split("\n"), arguments[2], size, Long.getLong("warming"));
            }
        };
        outcome.await(Long.getLong("stack"));
        write(arguments[0], outcome.status + figures + "\n" + outcome.text);
    }
}
