package dev.ridgelet.estimator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** A small synthetic panel with each estimator's result from an independent NumPy implementation. */
record ReferenceCase(String name, ReturnWindow window, JsonNode expected) {
    static final List<String> NAMES = List.of(
            "correlated-pairs",
            "long-history",
            "more-days-than-instruments",
            "one-more-instrument-than-days",
            "two-factors",
            "wide");

    static ReferenceCase load(String name) {
        try (InputStream csv = ReferenceCase.class.getResourceAsStream("/cases/" + name + ".csv");
                InputStream json = ReferenceCase.class.getResourceAsStream("/cases/" + name + ".json")) {
            JsonNode root = new ObjectMapper().readTree(json);
            double[][] returns = new String(csv.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .skip(1)
                            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                            .toArray())
                    .toArray(double[][]::new);
            return new ReferenceCase(
                    name, ReturnWindow.lastDaysOf(returns, root.get("window").asInt()), root.get("estimators"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
