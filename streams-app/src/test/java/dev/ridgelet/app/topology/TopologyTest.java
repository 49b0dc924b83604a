package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.events.PlainJson;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.Arguments;

/** The topology as Kafka Streams runs it. */
class TopologyTest {
    private final Tape tape = Tape.weekdays("US", 30, "2016-06-01", "2016-08-05");

    @Test
    void jsonMeansTheSameAsAvro() {
        try (Driver driver = new Driver(Driver.US)) {
            for (LocalDate date : tape.days.keySet()) {
                List<SpecificRecord> returns =
                        date.equals(date("2016-06-30")) ? tape.singles(date) : List.of(tape.batch(date));
                Stream.concat(returns.stream(), Stream.of(new MarketClose("US", date, tape.days.higherKey(date))))
                        .forEach(event -> driver.sendRaw(
                                "US",
                                PlainJson.of(event)
                                        .toString()
                                        .replace("\"type\":\"DailyReturn\",", "")
                                        .getBytes(UTF_8)));
            }
            assertThat(driver.output().results())
                    .isNotEmpty()
                    .isEqualTo(Driver.run(Driver.US, tape.events()).results());
        }
    }

    @Test
    void outputIsStampedWithTheTimeOfSendingEvenIfInputIsStampedWithItsTradeDate() {
        try (Driver driver = new Driver(Driver.US)) {
            tape.events()
                    .forEach(event -> driver.send(
                            event,
                            ((LocalDate) event.get(1))
                                    .atStartOfDay(ZoneOffset.UTC)
                                    .toInstant()));

            assertThat(driver.outputStamps()).isNotEmpty().allMatch(stamp -> !stamp.isBefore(Driver.NOW));
        }
    }

    @Test
    void internalTopicsKeepTheirNames() {
        try (Driver driver = new Driver(Driver.US)) {
            assertThat(driver.send(tape.events()).internalTopics())
                    .map(name -> name.replaceFirst(".*?-(market|shard)-", "$1-"))
                    .containsExactlyInAnyOrder(
                            "market-state-changelog",
                            "market-days-changelog",
                            "shard-state-changelog",
                            "shard-days-changelog",
                            "market-updates-repartition");
        }
    }

    @Test
    void marketOfThe1920sIsNotExpiredByALiveOneInTheSameStores() {
        Tape old = Tape.weekdays("OLD", 30, "1929-09-02", "1929-11-05");
        String yaml = "portfolios: {old: {markets: [OLD], window: 10}, us: {markets: [US]}}";
        List<SpecificRecord> live =
                Tape.weekdays("US", 5, "2026-01-12", "2026-01-14").events();

        Output output = Driver.run(
                yaml,
                Stream.of(old.events().subList(0, 30), live, old.events())
                        .flatMap(List::stream)
                        .toList());

        assertThat(output.asOfDates()).containsExactly("1929-09-30", "1929-10-31");
        assertThat(output.results()).isEqualTo(Driver.run(yaml, old.events()).results());
        assertThat(output.notices("CORRECTION")).isEmpty();
    }

    static Stream<Arguments> badRecords() {
        String good = "{\"market\":\"US\",\"tradeDate\":\"2016-07-01\",\"instrument\":\"X\",\"value\":0.01}";
        BiFunction<String, String, byte[]> with =
                (from, to) -> good.replace(from, to).getBytes(UTF_8);
        return Stream.of(
                arguments("UNDECODABLE", "neither Avro nor valid JSON", "US", new byte[] {1, 2, 3}),
                arguments("UNDECODABLE", "JSON object", "US", new byte[0]),
                arguments("UNDECODABLE", "fingerprint", "US", HexFormat.of().parseHex("c3010102030405060708")),
                arguments("UNDECODABLE", "schema registry", "US", new byte[] {0, 0, 0, 0, 1, 0}),
                arguments("UNDECODABLE", "value must be a number; found '\"1%\"'", "US", with.apply("0.01", "\"1%\"")),
                arguments("UNDECODABLE", "instrument must be a string", "US", with.apply("\"X\"", "700")),
                arguments("UNDECODABLE", "tradeDate must be a date", "US", with.apply("2016-07-01", "2016-02-30")),
                arguments("UNDECODABLE", "Duplicate", "US", with.apply("}", ",\"value\":0.5}")),
                arguments("UNDECODABLE", "16 levels", "US", "[".repeat(100_000).getBytes(UTF_8)),
                arguments("TOO_LARGE", "8388608", "US", new byte[9 << 20]),
                arguments("TOMBSTONE", "no value", "US", null),
                arguments("UNKNOWN_MARKET", "'MARS'", "MARS", with.apply("US", "MARS")),
                arguments("KEY_MISMATCH", "found 'X'", "X", with.apply("", "")),
                arguments("KEY_MISMATCH", "no key", null, with.apply("", "")),
                arguments("NOT_FINITE", "X is NaN", "US", with.apply("0.01", "NaN")),
                arguments("NOT_FINITE", "X is Infinity", "US", with.apply("0.01", "1e999")),
                arguments("BELOW_MINUS_ONE", "X is -1.01", "US", with.apply("0.01", "-1.01")),
                arguments("FUTURE_DATE", "2062-07-01", "US", with.apply("2016", "2062")),
                arguments("FUTURE_DATE", "2026-01-18", "US", with.apply("2016-07-01", "2026-01-18")),
                arguments("BAD_DATE", "before 1800", "US", with.apply("2016", "0016")),
                arguments(
                        "BAD_DATE",
                        "nextTradeDate",
                        "US",
                        with.apply("}", ",\"type\":\"MarketClose\",\"nextTradeDate\":\"2062-07-04\"}")),
                arguments("BAD_NAME", "longer than 64 bytes", "US", with.apply("X", "\u00e9".repeat(33))),
                arguments("BAD_NAME", "control character", "US", with.apply("X", "a\\nb")));
    }

    @Test
    void badRecordsBecomeDeadLettersWithTheirBytesAndChangeNothingElse() {
        try (Driver driver = new Driver(Driver.US)) {
            driver.send(tape.events().subList(0, 44));
            List<Object[]> bad = badRecords().map(Arguments::get).toList();
            bad.forEach(record -> driver.sendRaw((String) record[2], (byte[]) record[3]));

            Output output = driver.send(tape.events()).output();

            assertThat(output.all(DeadLetter.class)).zipSatisfy(bad, (letter, record) -> {
                assertThat(letter.getReason()).isEqualTo(record[0]);
                assertThat(letter.getDetail()).contains((String) record[1]).doesNotContain("\n");
                assertThat(letter.getKey())
                        .isEqualTo(record[2] == null ? null : ByteBuffer.wrap(((String) record[2]).getBytes(UTF_8)));
                assertThat(letter.getValue()).isEqualTo(record[3] == null ? null : ByteBuffer.wrap((byte[]) record[3]));
            });
            assertThat(output.results())
                    .isEqualTo(Driver.run(Driver.US, tape.events()).results());
        }
    }
}
