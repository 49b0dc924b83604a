package dev.ridgelet.app.results;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a run's portfolios are measured against.
 *
 * @param given for all of them
 * @param parents by the id of each portfolio that has one
 */
public record Benchmarks(List<Benchmark> given, Map<String, Benchmark> parents) {
    public static final Benchmarks NONE = new Benchmarks(List.of(), Map.of());

    /** The parents, each once, and then the others. */
    public List<Benchmark> all() {
        return Stream.concat(parents.values().stream().distinct(), given.stream())
                .toList();
    }
}
