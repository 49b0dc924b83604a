package dev.ridgelet.app.topology.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StoredKindTest {
    private static List<Map.Entry<String, byte[]>> releasedValues() throws IOException {
        List<Map.Entry<String, byte[]>> values = new ArrayList<>();
        try (Stream<Path> fixtures = Files.list(Path.of("src/test/resources/released"))) {
            for (Path fixture : fixtures.toList()) {
                Map<String, byte[]> stored = new HashMap<>();
                Files.readAllLines(fixture).stream()
                        .map(line -> line.split("\t", -1))
                        .filter(parts -> parts[0].endsWith("-state"))
                        .forEach(parts ->
                                stored.put(parts[1], Base64.getDecoder().decode(parts[3])));
                stored.keySet().stream()
                        .filter(key -> !SplitValues.isPiece(key))
                        .forEach(key ->
                                values.add(Map.entry(key, SplitValues.whole(key, stored.get(key), stored::get))));
            }
        }
        return values;
    }

    @Test
    void everyValueThatAReleaseWroteIsReadAndNoneOfALaterFormat() throws IOException {
        Set<StoredKind> met = EnumSet.noneOf(StoredKind.class);
        for (Map.Entry<String, byte[]> stored : releasedValues()) {
            met.add(StoredKind.check(stored.getKey(), stored.getValue()));

            stored.getValue()[0] = 99;
            assertThatThrownBy(() -> StoredKind.check(stored.getKey(), stored.getValue()))
                    .hasMessageContaining("format version 99");
        }

        assertThat(EnumSet.complementOf(EnumSet.copyOf(met))).containsOnly(StoredKind.MISROUTED);
        assertThatThrownBy(() -> StoredKind.check("later/us", new byte[] {1}))
                .hasMessageContaining("'later/us' is of a kind");
    }
}
