package dev.ridgelet.app.files.layout;

import dev.ridgelet.app.files.source.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;

/** What a column's heading says it holds. The headings of each are in the {@link Vocabulary}. */
public enum Field {
    DATE,
    INSTRUMENT,
    /** An instrument's code, as some vendors repeat it in each row of that instrument's own file. */
    LISTING,
    /** Tells a company's shares from its bonds, which Indian exchanges list under the same symbol. */
    SERIES,
    RETURN,
    DELISTING_RETURN,
    ADJUSTED_PRICE,
    PLAIN_PRICE,
    FACTOR,
    DIVISOR,
    PREVIOUS_CLOSE,
    /** The day's change as a share of the previous close. */
    RELATIVE_CHANGE,
    /** The day's change, in a unit that the heading leaves open. */
    CHANGE,
    VALUE,
    MARKET_CAP,
    SECTOR,
    CURRENCY,
    MARKET,
    QUANTITY,
    LOT_SIZE,
    PORTFOLIO,
    BOOK_VALUE,
    UNUSED;

    @SuppressWarnings("ImmutableEnumChecker") // Unmodifiable.
    private final Map<String, Integer> ranks = Vocabulary.of(name());

    public boolean matches(String heading) {
        return ranks.containsKey(Vocabulary.key(heading));
    }

    public static Optional<Field> of(String heading) {
        String key = Vocabulary.key(heading);
        return Arrays.stream(values())
                .filter(field -> field.ranks.containsKey(key))
                .findFirst();
    }

    /** The best column for this field among those given; −1 if there is none. */
    public int find(List<String> headings, IntPredicate allowed) {
        return find(key -> ranks.getOrDefault(key, -1), headings, allowed);
    }

    /** The same for other words, which are in lower case and without punctuation. */
    public static int find(List<String> words, List<String> headings, IntPredicate allowed) {
        return find(words::indexOf, headings, allowed);
    }

    /** The same for the ranks of a field that only the {@link Vocabulary} knows. */
    public static int find(Map<String, Integer> ranks, List<String> headings) {
        return find((ToIntFunction<String>) key -> ranks.getOrDefault(key, -1), headings, column -> true);
    }

    private static int find(ToIntFunction<String> rankOf, List<String> headings, IntPredicate allowed) {
        int best = -1;
        int bestRank = Integer.MAX_VALUE;
        for (int column = 0; column < headings.size(); column++) {
            int rank = rankOf.applyAsInt(Vocabulary.key(headings.get(column)));
            if (rank >= 0 && rank < bestRank && allowed.test(column)) {
                best = column;
                bestRank = rank;
            }
        }
        return best;
    }

    /** The best column for the first of these fields that has one; −1 if none has. */
    static int findFirst(List<Field> fields, List<String> headings, IntPredicate allowed) {
        return fields.stream()
                .mapToInt(field -> field.find(headings, allowed))
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }
}
