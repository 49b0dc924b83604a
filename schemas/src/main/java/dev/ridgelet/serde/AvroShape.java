package dev.ridgelet.serde;

import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;

/**
 * Walks an Avro value before building it. Avro's reader allocates whatever length the bytes claim, so a few damaged
 * bytes could otherwise exhaust the heap, again after every restart.
 */
final class AvroShape {
    private static final int DEEPEST = 16;

    private final BinaryDecoder in;
    /** Every real item takes at least a byte. */
    private long itemsLeft;
    /** A record takes no bytes of its own, so a small schema can nest a vast number of empty ones. */
    private long valuesLeft;

    private AvroShape(BinaryDecoder in, int bytes) {
        this.in = in;
        this.itemsLeft = bytes;
        valuesLeft = 64L * bytes + 1000;
    }

    /** @throws IOException unless the bytes from {@code offset} on are exactly one value of the schema that they were written with */
    static <T> T read(DatumReader<T> reader, Schema schema, byte[] bytes, int offset) throws IOException {
        BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
        new AvroShape(in, bytes.length).skip(schema, 0);
        if (!in.isEnd()) {
            throw new IOException("bytes are left over");
        }
        return reader.read(null, DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, in));
    }

    private void skip(Schema schema, int depth) throws IOException {
        if (depth > DEEPEST) {
            throw new IOException("the value is nested too deeply");
        }
        if (--valuesLeft < 0) {
            throw new IOException("far more values than bytes");
        }
        switch (schema.getType()) {
            case RECORD -> {
                for (Schema.Field field : schema.getFields()) {
                    skip(field.schema(), depth + 1);
                }
            }
            case ARRAY, MAP -> skipItems(schema, depth);
            case UNION -> skip(schema.getTypes().get(in.readIndex()), depth + 1);
            case STRING, BYTES -> skipText();
            default -> GenericDatumReader.skip(schema, in);
        }
    }

    private void skipItems(Schema schema, int depth) throws IOException {
        boolean map = schema.getType() == Schema.Type.MAP;
        for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
            itemsLeft -= count;
            if (itemsLeft < 0) {
                throw new IOException("more items than bytes");
            }
            for (long item = 0; item < count; item++) {
                if (map) {
                    skipText();
                }
                skip(map ? schema.getValueType() : schema.getElementType(), depth + 1);
            }
        }
    }

    private void skipText() throws IOException {
        long length = in.readLong();
        if (length < 0) {
            throw new IOException("a negative length");
        }
        in.skipFixed(Math.toIntExact(length));
    }
}
