package dev.ridgelet.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Selection;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A panel's returns by "date instrument", with what the reader said. */
record Reading(Map<String, Double> returns, Panel panel, List<String> remarks) {

    static Reading of(Path path) {
        return of(path, ReadOptions.DETECT);
    }

    static Reading of(Path path, ReadOptions options) {
        List<String> remarks = new ArrayList<>();
        Panel panel = new PanelReader(options, remarks::add).read(path);
        Map<String, Double> returns = new TreeMap<>();
        List<LocalDate> dates = panel.dates();
        IntStream.range(0, dates.size())
                .forEach(day -> panel.returns(day)
                        .forEach(row -> returns.put(dates.get(day) + " " + row.instrument(), row.value())));
        return new Reading(returns, panel, remarks);
    }

    /** With the texts of --columns and --where, either of which may be null. */
    static Reading of(Path path, String columns, String where) {
        return of(
                path,
                ReadOptions.DETECT.with(Selection.of(
                        Selection.OF_SERIES,
                        Stream.ofNullable(columns).toList(),
                        Stream.ofNullable(where)
                                .flatMap(text -> Stream.of(text.split(" ", -1)))
                                .toList())));
    }

    String said() {
        return String.join("\n", remarks);
    }

    void assertReturns(Map<String, Double> expected) {
        assertThat(returns.keySet().stream().filter(key -> !expected.containsKey(key)))
                .as("returns that were never written")
                .isEmpty();
        expected.forEach((key, value) -> assertThat(returns.get(key)).as(key).isCloseTo(value, within(1e-9)));
    }
}
