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

    static Value sample(String text, String takesSize, Value size, long warmingNanoseconds) {
        long start = System.nanoTime();
        Code code = Code.load(text);
        long loading = System.nanoTime() - start;
        if (takesSize.equals("never"))
            return run(code, takesSize, size);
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

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String text = new String(System.in.readAllBytes(), StandardCharsets.ISO_8859_1);
        Value size = new ValInt(Long.parseLong(arguments[2]));
        Outcome outcome = Outcome.of(() -> sample(text, arguments[1], size, Long.getLong("warming")),
                                     Long.getLong("stack"));
        try (Writer report = new FileWriter(arguments[0], StandardCharsets.ISO_8859_1)) {
            report.append(outcome.status()).append(figures).append('\n').append(outcome.text());
        }
    }
}
