package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.Remedy;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.topology.internal.Bookmarks;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.serde.EventSerializer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each record is used once, and a command comes after the returns that were sent before it. */
class InputOrderTest {
    private final Tape tape = Tape.weekdays("US", 12, "2024-01-15", "2024-03-04");

    private static Headers after(long offset) {
        return new RecordHeaders().add(Commands.AFTER, Long.toString(offset).getBytes(UTF_8));
    }

    private static byte[] bytes(SpecificRecord event) {
        return new EventSerializer<>().serialize("", event);
    }

    private static byte[] forMarket(String action, String date) {
        return bytes(OperatorCommand.newBuilder()
                .setCommandId(action + date)
                .setAction(action)
                .setIssuedBy("desk")
                .setMarket("US")
                .setDate(date(date))
                .build());
    }

    @Remedy("Offsets")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void readingEverythingAgainChangesNothing(int seed) {
        String yaml = "portfolios: {us: {markets: [US], window: 10, book: reported, schedule: weekly}}";
        List<Rig> rigs = List.of(new Rig(yaml), new Rig(yaml));
        Random random = new Random(seed);
        List<LocalDate> dates = List.copyOf(tape.days.keySet());
        for (int t = 0; t < dates.size(); t++) {
            String today = dates.get(t).toString();
            LocalDate past = dates.get(random.nextInt(t + 1));
            double amount = random.nextDouble();
            int kind = t == 0 ? 0 : random.nextInt(7);
            for (Rig rig : rigs) {
                rig.send(tape.events(today, today));
                switch (kind) {
                    case 0 -> rig.report(ReportedBookTest.book(past.toString(), 10, Map.of("US00", 50 + amount)));
                    case 1 -> rig.ask("retract", "market", "US", "date", past.toString());
                    case 2 -> rig.send(List.of(new DailyReturn("US", past, "US03", amount / 50, null, null)));
                    case 3 ->
                        rig.send(List.of(new InstrumentFacts(
                                "US", dates.get(0), "score", Map.of("US01", amount), amount < 0.3)));
                    case 4 -> rig.sendJson("US", "junk");
                    case 5 -> rig.ask("rebalance");
                    default -> rig.ask("preview");
                }
                rig.output();
            }
            if (random.nextInt(3) == 0) {
                if (random.nextBoolean()) {
                    rigs.get(0).forgetBookmarks();
                }
                rigs.forEach(Rig::restart);
                rigs.get(0).readAgain();
            }
        }

        assertThat(rigs.get(1).output().weights()).isNotEmpty();
        assertThat(rigs.get(0).output().events).isEqualTo(rigs.get(1).output().events);
        assertThat(rigs.get(0).dump()).isEqualTo(rigs.get(1).dump());
    }

    /** One service gets everything in order and at once. At the other, commands overtake a day, restarts come between, and updates queue up. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void overtakingChangesNothingAmongActionsRestrictionsAndRestarts(int seed) {
        String yaml = "close-by-command: true\nportfolios: {us: {markets: [US], window: 10, schedule: weekly}}";
        Rig orderly = new Rig(yaml);
        Rig overtaken = new Rig(yaml);
        overtaken.backlog = Duration.ofSeconds(1);
        Quotes quotes = new Quotes(tape, 0.05, seed);
        Random random = new Random(seed);
        Instant time = Driver.NOW;
        for (LocalDate date : quotes.closes.keySet()) {
            List<SpecificRecord> day = new ArrayList<>(quotes.actions.stream()
                    .filter(action -> action.getExDate().equals(date))
                    .toList());
            day.add(quotes.batch(date));
            String action = List.of("close", "retract", "rebalance", "none").get(random.nextInt(4));
            if (!action.equals("close")) {
                day.add(quotes.close(date));
            }
            time = time.plusSeconds(60);
            String syncTime = time.toString();
            byte[] command = action.equals("rebalance") || action.equals("none")
                    ? Commands.sync(time)
                    : forMarket(action, date.toString());
            Consumer<Rig> operate = rig -> {
                rig.put(Topic.COMMANDS, "", command, after(orderly.returnsSent() - 1));
                if (action.equals("rebalance")) {
                    rig.sendCommand(action, "syncTime", syncTime);
                }
            };
            operate.accept(orderly.send(day));
            operate.accept(overtaken);
            overtaken.output();
            if (random.nextBoolean()) {
                overtaken.restart();
            }
            overtaken.send(day).output();
            orderly.output();
            if (random.nextInt(4) == 0) {
                String name = List.copyOf(quotes.closes.get(date).keySet()).get(random.nextInt(12));
                List.of(orderly, overtaken).forEach(rig -> rig.ask("restrict", "instrument", name, "rule", "no-buy"));
            }
        }

        assertThat(orderly.output().weights()).hasSizeGreaterThan(3);
        assertThat(overtaken.output().weights()).isEqualTo(orderly.output().weights());
        assertThat(overtaken.output().all(CommandAnswer.class))
                .isEqualTo(orderly.output().all(CommandAnswer.class));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void topicThatIsMadeAnewIsReadFromItsStart(boolean restarts) {
        String[] id = {"old"};
        Rig rig = new Rig(Driver.US);
        rig.ids = new InputTopics(Map.of("ridgelet.returns", "old"), topic -> id[0], Map::of);
        rig.restart().send(tape.events("2024-01-15", "2024-02-15")).recreateReturns();
        id[0] = "new";
        if (restarts) {
            rig.ids = new InputTopics(Map.of("ridgelet.returns", "new"), topic -> id[0], Map::of);
            rig.output();
            rig.restart();
        }

        assertThat(rig.send(tape.events("2024-02-16", "2024-03-04")).output().weights())
                .isEqualTo(Rig.run(Driver.US, tape.events()).weights());
    }

    @Test
    void vendorsBarsThatAreCopiedAgainDoNotUndoARetraction() {
        Rig rig = new Rig("sources: {v: {topic: bars, market: US, time-zone: UTC, expected: 12}}\n" + Driver.US);
        Quotes quotes = new Quotes(tape, 0, 1);
        List<LocalDate> dates = List.copyOf(quotes.closes.keySet());
        MockProcessorContext<?, ?> vendor = new MockProcessorContext<>();
        // Each of the vendor's records has two days.
        IntConsumer copy = day -> {
            vendor.setRecordMetadata("bars", 3, day / 2);
            rig.put(
                    Topic.RETURNS,
                    "US",
                    bytes(quotes.batch(dates.get(day))),
                    Bookmarks.ofCopy(vendor.recordMetadata().orElseThrow(), day % 2, rig.ids));
        };
        IntStream.range(0, 20).forEach(copy);
        rig.obey("retract", "market", "US", "date", dates.get(16).toString());
        List<List<Object>> before = rig.obey("preview").getTable();

        IntStream.range(0, 20).forEach(copy);

        assertThat(rig.obey("preview").getTable()).isEqualTo(before);
        IntStream.range(20, dates.size()).forEach(copy);
        assertThat(rig.output().asOfDates()).containsExactly("2024-01-31", "2024-02-29");
    }

    @Test
    void rebalanceWaitsForTheReturnsThatItsSyncHasOvertaken() {
        Rig rig = new Rig(Driver.US).send(tape.events("2024-01-15", "2024-02-05"));
        List<SpecificRecord> overtaken = tape.events("2024-02-06", "2024-02-07");
        Instant time = Driver.NOW.plusSeconds(60);
        rig.put(Topic.COMMANDS, "", Commands.sync(time), after(rig.returnsSent() + overtaken.size() - 1))
                .sendCommand("rebalance", "syncTime", time.toString());
        assertThat(rig.output().all(CommandAnswer.class)).isEmpty();

        assertThat(rig.restart().send(overtaken).output().asOfDates()).containsExactly("2024-01-31", "2024-02-07");
    }

    @Test
    void retractionWaitsForTheDayThatItHasOvertaken() {
        Rig rig = new Rig(Driver.US).send(tape.events("2024-01-15", "2024-02-05"));
        rig.put(Topic.COMMANDS, "", forMarket("retract", "2024-02-06"), after(rig.returnsSent() + 1));

        assertThat(rig.send(tape.events("2024-02-06", "2024-02-06")).output().all(CommandAnswer.class))
                .singleElement()
                .matches(CommandAnswer::getDone);
        assertThat(rig.obey("rebalance").getRebalanceId()).isEqualTo("us/2024-02-05");
    }

    @Remedy("Commands")
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void commandIsRefusedOnceTheReturnsStandStillShortOfItsOffset(boolean restarts) {
        Rig rig = new Rig(Driver.US).send(tape.events("2024-01-15", "2024-02-05"));
        rig.put(Topic.COMMANDS, "", forMarket("retract", "2024-02-05"), after(rig.returnsSent() + 5));
        rig.output();
        if (restarts) {
            rig.restart();
        }

        rig.send(tape.events("2024-02-06", "2024-02-06")).waitAMinute();
        assertThat(rig.output().all(CommandAnswer.class)).isEmpty();
        assertThat(rig.waitAMinute().output().all(CommandAnswer.class))
                .singleElement()
                .matches(answer -> !answer.getDone() && answer.getMessage().contains(Commands.AFTER));

        assertThat(rig.send(tape.events("2024-02-07", "2024-03-04")).output().weights())
                .isEqualTo(Rig.run(Driver.US, tape.events()).weights());
        assertThat(rig.put(Topic.COMMANDS, "", forMarket("retract", "2024-02-05"), after(0))
                        .output()
                        .all(CommandAnswer.class))
                .extracting(CommandAnswer::getDone)
                .containsExactly(false, true);
    }

    @Test
    void pauseDoesNotWaitBehindAHeldSync() {
        Rig rig = new Rig(Driver.US).send(tape.events("2024-01-15", "2024-01-30"));
        rig.put(Topic.COMMANDS, "", Commands.sync(Driver.NOW.plusSeconds(60)), after(1000))
                .obey("pause");

        assertThat(rig.send(tape.events("2024-01-31", "2024-01-31")).output().weights())
                .isEmpty();
    }

    @Test
    void commandDoesNotWaitForReturnsThatTheLastReleaseHasRead() throws IOException {
        Rig rig = new Rig(Driver.US).forgetBookmarks();
        rig.ids = new InputTopics(Map.of(), topic -> "", () -> Map.of(new TopicPartition("ridgelet.returns", 0), 36L));
        rig.load(Files.readAllLines(Path.of("src/test/resources/released/stores-0.1.0.tsv")));
        Instant time = Driver.NOW.plusSeconds(60);

        rig.put(Topic.COMMANDS, "", Commands.sync(time), after(35)).obey("preview", "syncTime", time.toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void feedCanConfirmACloseOnlyWithoutCloseByCommand(boolean byCommand) {
        Rig rig = new Rig("close-by-command: " + byCommand + "\n" + Driver.US)
                .send(tape.events("2024-01-15", "2024-01-30"));

        Output output = rig.confirm("US", "2024-01-31", "2024-02-01").output();

        assertThat(output.weights()).hasSize(byCommand ? 0 : 1);
        assertThat(output.all(DeadLetter.class)).hasSize(byCommand ? 1 : 0);
        rig.obey("close", "market", "US", "date", "2024-01-31", "nextTradeDate", "2024-02-01");
        assertThat(rig.output().asOfDates()).containsExactly("2024-01-30");
    }

    @Test
    void closeOfAFutureDateIsRefused() {
        assertThat(new Rig(Driver.US)
                        .ask("close", "market", "US", "date", "2026-02-15")
                        .getMessage())
                .contains("in the future");
    }
}
