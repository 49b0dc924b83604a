package dev.ridgelet.app.files;

import dev.ridgelet.app.files.output.CsvOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A wide file of simulated returns on weekdays, which a test may spoil before it is written. */
final class SimulatedFile {
    final Map<LocalDate, Map<String, Double>> days = new TreeMap<>();

    /** The instruments are the prefix and a number of two digits, from 00. */
    SimulatedFile(String prefix, int instruments, String from, String to) {
        Panel panel = Panel.simulated(instruments, LocalDate.parse(from), LocalDate.parse(to), prefix.hashCode());
        for (LocalDate date : panel.dates()) {
            Map<String, Double> day = new TreeMap<>();
            panel.returns(days.size()).forEach(row -> day.put(prefix + "%02d".formatted(day.size()), row.value()));
            days.put(date, day);
        }
    }

    Path write(Path file) throws IOException {
        try (CsvOutput out = CsvOutput.to(file)) {
            out.row(Stream.concat(Stream.of("date"), days.values().iterator().next().keySet().stream())
                    .toArray());
            days.forEach((date, day) -> out.row(
                    Stream.concat(Stream.of(date), day.values().stream()).toArray()));
        }
        return file;
    }
}
