package dev.ridgelet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StoredWriterTest {

    /** The same array is changed between writes, and a third of them repeat a recent one or a part of it. */
    @Test
    void bytesAreThoseOfJavasOwnStreamWhateverWasWrittenBefore() throws IOException {
        Random random = new Random(1);
        String[] names = IntStream.range(0, 40).mapToObj(i -> "Né" + i).toArray(String[]::new);
        for (int round = 0; round < 500; round++) {
            if (random.nextInt(3) > 0) {
                names[random.nextInt(names.length)] = "N" + random.nextInt(3);
            }
            String[] texts = random.nextBoolean() ? names : Arrays.copyOf(names, random.nextInt(names.length));
            double[] numbers = random.doubles(random.nextInt(4)).toArray();
            long whole = random.nextLong();
            StoredWriter out = new StoredWriter(1);
            out.writeDoubles(numbers);
            out.writeTexts(texts);
            out.writeLong(whole);

            assertThat(out.toBytes()).isEqualTo(expected(numbers, texts, whole));
            StoredReader in = new StoredReader(out.toBytes(), "value", 1);
            assertThat(in.readDoubles()).isEqualTo(numbers);
            assertThat(in.readTexts()).isEqualTo(texts);
            assertThat(in.readLong()).isEqualTo(whole);
        }
    }

    private static byte[] expected(double[] numbers, String[] texts, long whole) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeByte(1);
        out.writeInt(numbers.length);
        for (double number : numbers) {
            out.writeDouble(number);
        }
        out.writeInt(texts.length);
        for (String text : texts) {
            out.writeInt(text.getBytes(UTF_8).length);
            out.write(text.getBytes(UTF_8));
        }
        out.writeLong(whole);
        return bytes.toByteArray();
    }
}
