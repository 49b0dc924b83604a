package dev.ridgelet.app;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ConfigurationFile;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.ReadOptions;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.run.Backtest;
import dev.ridgelet.app.run.Feed;
import dev.ridgelet.app.run.Progress;
import dev.ridgelet.app.run.Run;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Output events, in the order read. */
public final class Output {
    public final List<SpecificRecord> events = new ArrayList<>();

    public <T> List<T> all(Class<T> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    public List<TargetWeights> weights() {
        return all(TargetWeights.class);
    }

    public List<String> asOfDates() {
        return weights().stream().map(weights -> weights.getAsOf().toString()).toList();
    }

    public TargetWeights weightsAsOf(String date) {
        return weights().stream()
                .filter(weights -> weights.getAsOf().toString().equals(date))
                .findFirst()
                .orElseThrow();
    }

    public List<Notice> notices(String code) {
        return all(Notice.class).stream()
                .filter(notice -> notice.getCode().equals(code))
                .toList();
    }

    /** Weights and risk by portfolio and type: everything that must be deterministic, in the orders that are promised. */
    public Map<String, List<SpecificRecord>> results() {
        return events.stream()
                .filter(event -> !(event instanceof Notice || event instanceof DeadLetter))
                .collect(Collectors.groupingBy(
                        event -> event.get(
                                        event.getSchema().getField("portfolio").pos()) + " "
                                + event.getSchema().getName(),
                        TreeMap::new,
                        Collectors.toList()));
    }

    public static Output of(Results results) {
        Output output = new Output();
        results.portfolios()
                .forEach(p -> Stream.of(p.weights(), p.rebalances(), p.days(), p.notices())
                        .forEach(output.events::addAll));
        return output;
    }

    /** What a backtest gives on these tapes. */
    public static Output backtest(Configuration configuration, Path folder, Tape... tapes) throws IOException {
        List<Feed> feeds = new ArrayList<>();
        for (Tape tape : tapes) {
            Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {})
                    .read(tape.write(Files.createTempFile(folder, tape.market, ".csv")));
            feeds.add(new Feed(tape.market, panel, LocalDate.MIN, LocalDate.MAX));
        }
        return of(Backtest.of(new Run(configuration, feeds), Progress.NONE));
    }

    public static Configuration configuration(String yaml) {
        return ConfigurationFile.parse("test.yaml", yaml, Map.of());
    }
}
