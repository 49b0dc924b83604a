package dev.ridgelet.app.topology.store;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.topology.message.ShardInput.Piece;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a value that is too large for one record of its changelog is stored: its pieces under keys of their own, and their number in
 * its place. One transaction writes them all.
 */
public final class SplitValues {
    /** No value has this format version, so a release that knows no pieces stops at one. */
    private static final int FORMAT = Byte.MAX_VALUE;

    /** No other key starts with this. */
    private static final String MARK = "#";

    private SplitValues() {}

    static String key(String whole, int index) {
        return MARK + index + "/" + whole;
    }

    public static boolean isPiece(String key) {
        return key.startsWith(MARK);
    }

    /** How many pieces a stored value stands for; 0 if it is whole. */
    public static int count(byte @Nullable [] stored) {
        return stored == null || stored.length == 0 || stored[0] != FORMAT
                ? 0
                : new StoredReader(stored, "number of pieces", FORMAT).readInt();
    }

    /** Writes a value, and tells in how many pieces; 0 if it is whole. */
    static int write(String key, byte[] value, int pieceBytes, BiConsumer<String, byte[]> store) {
        if (value.length <= pieceBytes) {
            store.accept(key, value);
            return 0;
        }
        List<byte[]> pieces = Piece.cut(value, pieceBytes);
        for (int index = 0; index < pieces.size(); index++) {
            store.accept(key(key, index), pieces.get(index));
        }
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeInt(pieces.size());
        store.accept(key, out.toBytes());
        return pieces.size();
    }

    /** The value for which this is stored. */
    public static byte[] whole(String key, byte[] stored, Function<String, byte @Nullable []> store) {
        int count = count(stored);
        if (count == 0) {
            return stored;
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int index = 0; index < count; index++) {
            whole.writeBytes(requireNonNull(
                    store.apply(key(key, index)), () -> "the stored value of " + key + " has lost a piece"));
        }
        return whole.toByteArray();
    }
}
