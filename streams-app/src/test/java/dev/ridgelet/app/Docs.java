package dev.ridgelet.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Holds the manual to the code. */
public final class Docs {
    private Docs() {}

    public static String page(String name) throws IOException {
        return Files.readString(Path.of("../docs", name));
    }

    /** The rows under every table with this header must be exactly these. */
    public static void assertTable(String page, String header, List<String> rows) throws IOException {
        List<String> found = Arrays.stream(page(page).split("\n\n", -1))
                .filter(block -> block.startsWith(header))
                .flatMap(block -> block.lines().skip(2))
                .toList();
        assertThat(String.join("\n", found)).isEqualTo(String.join("\n", rows));
    }
}
