package dev.ridgelet.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ConfigurationFile;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyRisk;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.events.TargetPosition;
import dev.ridgelet.events.TargetWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Output events, in the order read. */
public final class Output {
    public final List<SpecificRecord> events = new ArrayList<>();

    /** Kept apart, since they are the same Avro type as published weights. */
    public final List<TargetWeights> proposals = new ArrayList<>();

    /** Kept apart, since how many there are depends on the clock. */
    public final List<PortfolioBook> books = new ArrayList<>();

    public void add(OutputEvent event) {
        assertThat(OutputEvent.blanks())
                .as("kinds of event and their topics")
                .anyMatch(blank -> blank.topic() == event.topic()
                        && blank.avro().getClass() == event.avro().getClass());
        if (event.topic() == Topic.PROPOSALS) {
            proposals.add((TargetWeights) event.avro());
        } else if (event.avro() instanceof PortfolioBook book) {
            assertThat(book.getProblems())
                    .noneMatch(problem -> problem.getMessage().contains("could not be worked out"));
            books.add(book);
        } else {
            events.add(event.avro());
        }
    }

    public PortfolioBook lastBook() {
        return books.get(books.size() - 1);
    }

    public List<String> ids() {
        return weights().stream().map(TargetWeights::getRebalanceId).toList();
    }

    public TargetWeights lastWeights() {
        return weights().get(weights().size() - 1);
    }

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
                .filter(event ->
                        !(event instanceof Notice || event instanceof DeadLetter || event instanceof CommandAnswer))
                .collect(Collectors.groupingBy(
                        event -> event.get(
                                        event.getSchema().getField("portfolio").pos()) + " "
                                + event.getSchema().getName(),
                        TreeMap::new,
                        Collectors.toList()));
    }

    public static Configuration configuration(String yaml) {
        return ConfigurationFile.parse("test.yaml", yaml, Map.of());
    }

    public static TargetPosition position(TargetWeights weights, String instrument) {
        return weights.getPositions().stream()
                .filter(position -> position.getInstrument().equals(instrument))
                .findFirst()
                .orElseThrow();
    }

    /** The weights that are not 0, by instrument. */
    public static Map<String, Double> held(TargetWeights weights) {
        return weights.getPositions().stream()
                .filter(position -> position.getWeight() != 0)
                .collect(Collectors.toMap(TargetPosition::getInstrument, TargetPosition::getWeight));
    }

    public DailyRisk riskOn(String date) {
        return all(DailyRisk.class).stream()
                .filter(day -> day.getDate().toString().equals(date))
                .reduce((first, last) -> last)
                .orElseThrow();
    }
}
