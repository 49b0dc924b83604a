package dev.ridgelet.app.files.source;

import java.nio.charset.Charset;
import java.util.Optional;

/** What a user has said about a file, in place of what would be detected. */
public record ReadOptions(
        Optional<ValueKind> values,
        Optional<String> dateFormat,
        Optional<DecimalMark> decimal,
        Optional<Charset> encoding) {

    /** Detect everything. */
    public static final ReadOptions DETECT =
            new ReadOptions(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    /** What the numbers in a file are. */
    public enum ValueKind {
        DECIMAL("decimal returns"),
        PERCENT("returns in percent"),
        PRICES("prices");

        public final String words;

        ValueKind(String words) {
            this.words = words;
        }
    }

    /** What separates a number's whole part from its fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }
}
