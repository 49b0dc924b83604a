package dev.ridgelet.app.topology.message;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Part of a message that is too large for one record.
 *
 * @param source the first stage's partition. Its pieces come in order, but others' may come between them.
 * @param shards those that get the whole message. They only route the piece, and are not written.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Piece(int source, int index, int count, byte[] bytes, Set<Integer> shards) implements ShardInput {
    /** The message itself if it fits, and otherwise its pieces. */
    public static List<ShardInput> of(ShardInput message, int pieceBytes, int source, Supplier<Set<Integer>> shards) {
        byte[] whole = message.toBytes();
        if (whole.length <= pieceBytes) {
            return List.of(message);
        }
        List<byte[]> parts = cut(whole, pieceBytes);
        return IntStream.range(0, parts.size())
                .<ShardInput>mapToObj(index -> new Piece(source, index, parts.size(), parts.get(index), shards.get()))
                .toList();
    }

    public static List<byte[]> cut(byte[] whole, int pieceBytes) {
        return IntStream.iterate(0, from -> from < whole.length, from -> from + pieceBytes)
                .mapToObj(from -> Arrays.copyOfRange(whole, from, Math.min(whole.length, from + pieceBytes)))
                .toList();
    }
}
