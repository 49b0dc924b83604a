package dev.ridgelet.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.DailyPrice;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.ReturnBatch;
import dev.ridgelet.events.TargetWeights;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties of the whole topology. The seed is in the test's name. */
class DeterminismTest {
    private static final String YAML = """
            portfolios:
              us: {markets: [US], window: 10}
              both: {markets: [US, JP], window: 12, schedule: weekly}
              japan: {markets: [JP, US], window: 15, estimator: ridgelet1, max-turnover: 0.8}
            """;

    private static final String WITH_RATES = YAML + """
              dollars: {markets: [US, JP], window: 12, schedule: weekly, currency: USD}
              yen: {markets: [US], window: 12, estimator: adaptive-factor, overlap-days: 2, currency: JPY}
            markets: {US: {currency: USD}, JP: {currency: JPY}}
            """;

    static LongStream seeds() {
        return LongStream.range(0, 12);
    }

    /** A tape with holidays, gaps and thin dates. */
    private static Tape tape(String market, Random random) {
        Tape tape = Tape.of(
                market,
                18,
                "2023-01-02",
                "2023-04-12",
                date -> date.getDayOfWeek().getValue() <= 5 && random.nextInt(15) > 0);
        tape.days.tailMap(Tape.date("2023-01-12")).values().forEach(day -> {
            int loss = random.nextInt(20) == 0 ? 85 : 1;
            day.keySet().removeIf(name -> !name.endsWith("00") && random.nextInt(100) < loss);
        });
        return tape;
    }

    /** Each day's returns shuffled, some batched, and any earlier event repeated at random. */
    private static List<SpecificRecord> scrambled(Tape tape, Random random) {
        List<SpecificRecord> events = new ArrayList<>();
        for (LocalDate date : tape.days.keySet()) {
            List<BatchedReturn> rows = new ArrayList<>(tape.batch(date).getReturns());
            Collections.shuffle(rows, random);
            for (int from = 0; from < rows.size(); ) {
                int to = Math.min(rows.size(), from + 1 + random.nextInt(4));
                events.add(
                        to - from > 1
                                ? new ReturnBatch(tape.market, date, List.copyOf(rows.subList(from, to)))
                                : new DailyReturn(
                                        tape.market,
                                        date,
                                        rows.get(from).getInstrument(),
                                        rows.get(from).getValue(),
                                        null,
                                        null));
                if (random.nextInt(4) == 0) {
                    events.add(events.get(random.nextInt(events.size())));
                }
                from = to;
            }
            if (random.nextBoolean() || date.equals(tape.days.lastKey())) {
                events.add(new MarketClose(tape.market, date, random.nextBoolean() ? tape.days.higherKey(date) : null));
            }
        }
        return events;
    }

    /** Sends feeds in bursts of random length, restarting and falling behind at random. */
    private static Output interleaved(List<SpecificRecord> a, List<SpecificRecord> b, Random random) {
        return interleaved(YAML, List.of(a, b), random);
    }

    private static Output interleaved(String yaml, List<List<SpecificRecord>> events, Random random) {
        Rig rig = new Rig(yaml);
        List<Iterator<SpecificRecord>> feeds =
                new ArrayList<>(events.stream().map(List::iterator).toList());
        int longest = 1 << random.nextInt(9);
        while (!feeds.isEmpty()) {
            Iterator<SpecificRecord> feed = feeds.get(random.nextInt(feeds.size()));
            for (int burst = 1 + random.nextInt(longest); burst > 0 && feed.hasNext(); burst--) {
                rig.send(List.of(feed.next()));
            }
            feeds.removeIf(one -> !one.hasNext());
            switch (random.nextInt(12)) {
                case 0 -> rig.deliver().restart();
                case 1, 2, 3, 4, 5 -> rig.output();
                default -> rig.deliver();
            }
        }
        return rig.output();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void shufflingDuplicatingInterleavingAndRestartingChangeNothing(long seed) {
        Random random = new Random(seed);
        Tape us = tape("US", random);
        Tape japan = tape("JP", random);
        Output orderly = new Rig(YAML).send(us.events()).send(japan.events()).output();

        Output output = interleaved(scrambled(us, random), scrambled(japan, random), random);

        assertThat(orderly.weights()).hasSizeGreaterThan(12);
        assertThat(output.results()).isEqualTo(orderly.results());
        assertThat(output.notices("CORRECTION")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void correctionsLateDaysAndBrokenPromisesGiveOneResultHoweverMarketsInterleave(long seed) {
        Random random = new Random(seed);
        List<SpecificRecord> us = unruly(tape("US", random), random);
        List<SpecificRecord> japan = unruly(tape("JP", random), random);
        Output japanFirst = new Rig(YAML).send(japan).send(us).output();

        assertThat(japanFirst.notices("CORRECTION")).isNotEmpty();
        assertThat(japanFirst.weights())
                .extracting(TargetWeights::getRebalanceId)
                .doesNotHaveDuplicates();
        assertThat(interleaved(us, japan, random).results()).isEqualTo(japanFirst.results());
        assertThat(interleaved(us, japan, random).results()).isEqualTo(japanFirst.results());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void ratesWithTheirOwnHolidaysAndCorrectionsGiveOneResultHoweverThreeFeedsInterleave(long seed) {
        Random random = new Random(seed);
        List<SpecificRecord> us = unruly(tape("US", random), random);
        List<SpecificRecord> japan = unruly(tape("JP", random), random);
        List<SpecificRecord> rates = new ArrayList<>();
        NavigableMap<LocalDate, ?> days = Tape.of(
                        "FX",
                        2,
                        "2022-12-20",
                        "2023-04-28",
                        date -> date.getDayOfWeek().getValue() <= 5 && random.nextInt(15) > 0)
                .days;
        for (LocalDate date : days.keySet()) {
            rates.add(new DailyPrice("FX", date, "USDJPY", 130 + random.nextGaussian(), null, null));
            rates.add(new MarketClose("FX", date, days.higherKey(date)));
            rates.add(new DailyPrice(
                    "FX", date.minusDays(random.nextInt(9)), "USDJPY", 130 + random.nextGaussian(), null, null));
        }

        Output ratesFirst = new Rig(WITH_RATES).send(rates).send(japan).send(us).output();

        assertThat(ratesFirst.weights()).extracting(TargetWeights::getPortfolio).contains("dollars", "yen");
        assertThat(interleaved(WITH_RATES, List.of(us, japan, rates), random).results())
                .isEqualTo(ratesFirst.results());
        assertThat(new Rig(WITH_RATES)
                        .send(us)
                        .send(japan)
                        .deliver()
                        .send(rates)
                        .output()
                        .results())
                .isEqualTo(ratesFirst.results());
    }

    private static List<SpecificRecord> unruly(Tape tape, Random random) {
        List<SpecificRecord> events = new ArrayList<>();
        for (LocalDate date : tape.days.keySet()) {
            events.add(tape.batch(date));
            events.add(new MarketClose(
                    tape.market,
                    date,
                    random.nextInt(10) == 0 ? date.plusDays(1 + random.nextInt(9)) : tape.days.higherKey(date)));
            for (int corrections = random.nextInt(4); corrections > 0; corrections--) {
                int size = random.nextInt(8) == 0 ? 18 : 1;
                events.add(new ReturnBatch(
                        tape.market,
                        date.minusDays(random.nextInt(6)),
                        IntStream.range(0, size)
                                .mapToObj(i -> new BatchedReturn(
                                        tape.market + "%02d".formatted(i), 0.02 * random.nextGaussian(), null, null))
                                .toList()));
            }
        }
        return events;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void laterDataNeverChangesEarlierWeights(long seed) {
        Random random = new Random(seed);
        Tape us = tape("US", random);
        Tape japan = tape("JP", random);
        List<TargetWeights> before =
                new Rig(YAML).send(japan.events()).send(us.events()).output().weights();
        LocalDate cut = before.get(random.nextInt(before.size() / 2)).getAsOf();
        Stream.of(us, japan)
                .forEach(tape -> tape.days
                        .tailMap(cut, false)
                        .values()
                        .forEach(day -> day.replaceAll((name, value) -> 0.03 * random.nextGaussian())));

        List<TargetWeights> after =
                new Rig(YAML).send(japan.events()).send(us.events()).output().weights();

        assertThat(before)
                .allSatisfy(weights -> assertThat(after.contains(weights))
                        .as(weights.getRebalanceId())
                        .isEqualTo(!weights.getAsOf().isAfter(cut)));
    }

    @Test
    void marketTwentyYearsAheadInTheSamePortfolioChangesNothingAndStateStaysBounded() {
        String yaml = "portfolios: {both: {markets: [US, JP], window: 10, estimator: ridgelet1}}";
        Tape us = Tape.weekdays("US", 6, "2000-01-03", "2023-12-29");
        Tape japan = Tape.weekdays("JP", 6, "2000-01-03", "2023-12-29");
        Rig inStep = new Rig(yaml);
        List<Integer> sizes = new ArrayList<>();
        for (int year = 2000; year < 2024; year++) {
            inStep.send(us.between(year + "-01-01", year + "-12-31").events())
                    .send(japan.between(year + "-01-01", year + "-12-31").events())
                    .output();
            sizes.add(inStep.dump().stream().mapToInt(String::length).sum());
        }
        Rig ahead = new Rig(yaml);
        ahead.send(japan.events()).output();

        assertThat(ahead.send(us.events()).output().results())
                .isEqualTo(inStep.output().results());
        assertThat(sizes.get(23)).isCloseTo(sizes.get(7), withinPercentage(2));
        assertThat(ahead.dump().stream().mapToInt(String::length).sum()).isCloseTo(sizes.get(23), withinPercentage(2));
        assertThat(ahead.send(us.events().subList(0, 1)).output().all(DeadLetter.class))
                .extracting(DeadLetter::getReason)
                .containsExactly("EXPIRED");
    }

    @Test
    void valuesThatKeepChangingDoNotGrowTheState() {
        Rig rig = new Rig(Driver.US);
        Tape tape = Tape.weekdays("US", 3, "2023-01-02", "2023-03-31");
        for (LocalDate date : tape.days.keySet()) {
            rig.send(List.of(tape.batch(date)));
            rig.send(List.of(
                            new DailyReturn("US", Tape.date("2023-01-02"), "A", date.getDayOfYear() / 1e4, null, null),
                            new MarketClose("US", date, null)))
                    .output();
        }
        rig.send(IntStream.range(0, 20_000)
                .mapToObj(k -> new DailyReturn("US", Tape.date("2023-04-03"), "A", k / 1e6, null, null))
                .toList());

        // 65 days, of which the one corrected 64 times keeps its first version and at most its last two.
        assertThat(rig.dump())
                .filteredOn(line -> line.startsWith("market-days"))
                .hasSizeBetween(66, 67);
        assertThat(rig.dump()).filteredOn(line -> line.startsWith("shard-days")).hasSizeBetween(66, 67);
        assertThat(rig.dump()).filteredOn(line -> line.contains("open/")).hasSizeLessThan(40);
    }
}
