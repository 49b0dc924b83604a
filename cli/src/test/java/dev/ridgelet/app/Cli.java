package dev.ridgelet.app;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.ridgelet.app.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A command run in this JVM. */
public record Cli(int status, String out, String err) {

    public static Cli run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
        return new Cli(status, out.toString(), err.toString());
    }

    public static Cli succeed(Object... args) {
        Cli result = run(args);
        assertThat(result.status).as(result.err).isZero();
        return result;
    }

    /** The rows of a CSV file, by heading. */
    public static List<Map<String, String>> rows(Path file) throws IOException {
        try (var reader = CsvReader.builder().ofNamedCsvRecord(file)) {
            return reader.stream()
                    .<Map<String, String>>map(NamedCsvRecord::getFieldsAsMap)
                    .toList();
        }
    }
}
