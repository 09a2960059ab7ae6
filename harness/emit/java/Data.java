final class ValFloat extends Value {
    final double x;

    ValFloat(double x) { this.x = x; }

    String describe() { return "a float"; }

    /** Before Java 19, Double.toString may give more digits than it needs. */
    static BigDecimal shortest(double positive) {
        for (int count = positive < Double.MIN_NORMAL ? 1 : 15;; count++) {
            MathContext context = new MathContext(count, RoundingMode.HALF_EVEN);
            BigDecimal decimal = new BigDecimal(positive).round(context);
            // Above a power of two, the next decimal may read back where the nearest does not.
            if (Double.parseDouble(decimal.toString()) < positive)
                decimal = decimal.add(decimal.ulp());
            if (Double.parseDouble(decimal.toString()) == positive)
                return decimal.stripTrailingZeros();
        }
    }

    static String text(double positive) {
        BigDecimal decimal = shortest(positive);
        int power = decimal.precision() - decimal.scale() - 1;
        if (power < -4 || power > 15)
            return decimal.scaleByPowerOfTen(-power).toPlainString() + "e" + power;
        return decimal.toPlainString() + (decimal.scale() > 0 ? "" : ".0");
    }

    void print(StringBuilder out, boolean operand) {
        String digits = x != x ? "nan" : Double.isInfinite(x) ? "inf" : x == 0 ? "0.0" : text(Math.abs(x));
        out.append(Double.compare(x, 0) >= 0 ? digits : operand ? "(-" + digits + ")" : "-" + digits);
    }

    boolean equal(Comparison comparison, Value b) { return x == Library.real(comparison.name, b); }
}

final class ValString extends Value {
    final int[] points;

    ValString(int[] points) { this.points = points; }

    ValString(String text) {
        points = new int[text.codePointCount(0, text.length())];
        for (int i = 0, at = 0; i < points.length; at += Character.charCount(points[i++]))
            points[i] = text.codePointAt(at);
    }

    String describe() { return "a string"; }

    void print(StringBuilder out, boolean operand) {
        out.append('"');
        for (int point : points) {
            int escape = "\n\t\r\"\\".indexOf(point);
            if (escape >= 0)
                out.append('\\').append("ntr\"\\".charAt(escape));
            else if (Character.isISOControl(point) || point == 0x2028 || point == 0x2029 || point == 0xFFFD)
                out.append('\\').append("u{").append(Integer.toHexString(point)).append('}');
            else
                out.appendCodePoint(point);
        }
        out.append('"');
    }

    boolean equal(Comparison comparison, Value b) {
        return Arrays.equals(points, Library.points(comparison.name, b));
    }
}

final class ValVector extends Value {
    final Value[] items;
    boolean isBeingPrinted;

    ValVector(Value[] items) { this.items = items; }

    String describe() { return "a vector"; }

    void print(StringBuilder out, boolean operand) {
        if (isBeingPrinted) {
            out.append("<cycle>");
            return;
        }
        isBeingPrinted = true;
        printAll(out.append("[|"), items, ", ", false).append("|]");
        isBeingPrinted = false;
    }

    boolean equal(Comparison comparison, Value b) {
        Value[] others = Library.items(comparison.name, b);
        return comparison.join(this, b) || items.length == others.length && comparison.all(items, others);
    }
}

/** A constructor's tag. That of a tuple has no name. `kind` is what a message calls its values. */
final class Tag extends Value {
    final long serial;
    final int arity;
    final String name, kind;

    Tag(long serial, int arity, String name, String kind) {
        this.serial = serial;
        this.arity = arity;
        this.name = name;
        this.kind = kind;
    }

    String describe() { return "a constructor's tag"; }

    void print(StringBuilder out, boolean operand) { out.append('@').append(name.isEmpty() ? arity : name); }

    boolean equal(Comparison comparison, Value b) { return this == Library.tag(comparison.name, b); }
}

final class ValData extends Value {
    final Tag tag;
    final Value[] fields;

    ValData(Tag tag, Value... fields) {
        this.tag = tag;
        this.fields = fields;
    }

    String describe() { return tag.kind; }

    void print(StringBuilder out, boolean operand) {
        if (tag.name.isEmpty())
            printAll(out.append('('), fields, ", ", false).append(')');
        else if (fields.length == 0)
            out.append(tag.name);
        else
            printAll(out.append(operand ? "(" : "").append(tag.name).append(' '), fields, " ", true)
                .append(operand ? ")" : "");
    }

    boolean equal(Comparison comparison, Value b) {
        if (!(b instanceof ValData other))
            throw Failure.type(comparison.name, tag.kind, b);
        return tag == other.tag && comparison.all(fields, other.fields);
    }
}

/** One `==`. Vectors that have met count as equal from then on, so that it ends on cycles. */
final class Comparison {
    final String name;
    Map<Value, Value> leaders; // from a vector to one of its class, or itself

    Comparison(String name) { this.name = name; }

    boolean all(Value[] left, Value[] right) {
        for (int i = 0; i < left.length; i++)
            if (!left[i].equal(this, right[i]))
                return false;
        return true;
    }

    Value leader(Value vector) {
        for (Value next; (next = leaders.getOrDefault(vector, vector)) != vector;) {
            leaders.put(vector, leaders.get(next));
            vector = leaders.get(next);
        }
        return vector;
    }

    /** Whether the two are of one class already. From now on they are. */
    boolean join(Value left, Value right) {
        if (leaders == null)
            leaders = new IdentityHashMap<>();
        Value first = leader(left), second = leader(right);
        boolean met = leaders.put(second, second) != null;
        leaders.put(first, second);
        return met && first == second;
    }
}
