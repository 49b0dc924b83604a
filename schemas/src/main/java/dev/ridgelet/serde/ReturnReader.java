package dev.ridgelet.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.ReturnBatch;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads the two events that carry returns, field by field. They are nearly all of the input, and this saves walking them
 * once with {@link AvroShape} and again with Avro's general reader.
 */
final class ReturnReader {
    /** The fingerprints of the layouts that the methods follow. Any other version of an event takes the general reader. */
    static final long DAILY_RETURN = 0x6026294CB33E9489L;

    static final long RETURN_BATCH = 0x6D3F6916A3BCD8B9L;

    private final BinaryDecoder in;
    private final int size;

    ReturnReader(byte[] bytes, int offset) {
        size = bytes.length - offset;
        in = DecoderFactory.get().binaryDecoder(bytes, offset, size, null);
    }

    DailyReturn dailyReturn() throws IOException {
        return whole(new DailyReturn(text(), date(), text(), in.readDouble(), optionalNumber(), optionalText()));
    }

    ReturnBatch returnBatch() throws IOException {
        String market = text();
        LocalDate date = date();
        List<BatchedReturn> rows = new ArrayList<>();
        for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
            for (long row = 0; row < count; row++) {
                rows.add(new BatchedReturn(text(), in.readDouble(), optionalNumber(), optionalText()));
            }
        }
        return whole(new ReturnBatch(market, date, rows));
    }

    private <T> T whole(T event) throws IOException {
        if (!in.isEnd()) {
            throw new IOException("bytes are left over");
        }
        return event;
    }

    private LocalDate date() throws IOException {
        return LocalDate.ofEpochDay(in.readInt());
    }

    private String text() throws IOException {
        long length = in.readLong();
        if (length < 0 || length > size) {
            throw new IOException("a text's length is impossible");
        }
        byte[] text = new byte[(int) length];
        in.readFixed(text);
        return new String(text, UTF_8);
    }

    private @Nullable Double optionalNumber() throws IOException {
        return isPresent() ? in.readDouble() : null;
    }

    private @Nullable String optionalText() throws IOException {
        return isPresent() ? text() : null;
    }

    private boolean isPresent() throws IOException {
        int branch = in.readIndex();
        if (branch != 0 && branch != 1) {
            throw new IOException("a union has no such branch");
        }
        return branch == 1;
    }
}
