package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Output.held;
import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.events.MarketClose;
import dev.ridgelet.events.ReturnBatch;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A feed makes random mistakes. An operator, some days later, does what the runbook says. */
class RandomMistakesTest {
    private static final String YAML =
            "portfolios: {us: {markets: [US], window: 30, estimator: ridgelet2-long, max-exit: 0.25}}";
    private static final String START = "2024-01-02";

    private enum Mistake {
        PARTIAL_DAY,
        LOST_DAY,
        PERCENT,
        HUGE_RETURN,
        FAR_NEXT_DATE,
        NEAR_NEXT_DATE,
        CLOSE_AHEAD,
        DAY_AHEAD,
        CONFIRMED_DAY_AHEAD,
        WEEKEND_DAY
    }

    private static final Tape TAPE = Tape.weekdays("US", 40, START, "2024-05-31");
    private static final Output CLEAN = Rig.run(YAML, TAPE.events());

    private final Set<LocalDate> toRetract = new HashSet<>();
    private final Rig rig = new Rig(YAML);

    private void sendAs(LocalDate day, LocalDate dated) {
        rig.send(List.of(
                new ReturnBatch("US", dated, TAPE.batch(day).getReturns()), new MarketClose("US", dated, null)));
    }

    private void sendEdited(LocalDate day, Consumer<Map<String, Double>> edit) {
        Tape wrong = TAPE.between(day.toString(), day.toString());
        edit.accept(wrong.days.get(day));
        rig.send(wrong.events());
    }

    /** Sends the day with the mistake, and returns the remedy. */
    private Runnable make(Mistake mistake, LocalDate day, Random random) {
        Runnable sendAgain = () -> rig.send(TAPE.events(day.toString(), day.toString()));
        LocalDate wrongDate =
                mistake == Mistake.WEEKEND_DAY ? day.with(DayOfWeek.SATURDAY) : day.plusDays(20 + random.nextInt(20));
        switch (mistake) {
            case PARTIAL_DAY ->
                sendEdited(
                        day,
                        returns -> returns.keySet()
                                .retainAll(List.copyOf(returns.keySet()).subList(0, 1 + random.nextInt(39))));
            case LOST_DAY ->
                rig.sendJson("US", "{").send(List.of(new MarketClose("US", day, TAPE.days.higherKey(day))));
            case PERCENT -> sendEdited(day, returns -> returns.replaceAll((name, value) -> 100 * value));
            case HUGE_RETURN -> sendEdited(day, returns -> returns.put("US0" + random.nextInt(10), 99.0));
            case FAR_NEXT_DATE -> rig.send(List.of(TAPE.batch(day), new MarketClose("US", day, wrongDate)));
            case NEAR_NEXT_DATE -> rig.send(List.of(TAPE.batch(day), new MarketClose("US", day, day.plusDays(4))));
            case CLOSE_AHEAD -> rig.send(List.of(TAPE.batch(day), new MarketClose("US", wrongDate, null)));
            case DAY_AHEAD, CONFIRMED_DAY_AHEAD, WEEKEND_DAY -> {
                sendAs(day, wrongDate);
                toRetract.add(wrongDate);
                if (mistake == Mistake.CONFIRMED_DAY_AHEAD) {
                    rig.confirm("US", wrongDate.toString(), null);
                }
                return () -> {
                    if (toRetract.remove(wrongDate)) {
                        rig.obey("retract", "market", "US", "date", wrongDate.toString());
                    }
                    sendAgain.run();
                };
            }
        }
        return sendAgain;
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("ridgelet.mistakes", 30));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void remediesEndWithTheCleanFeedsWeights(int seed) {
        Random random = new Random(31L * seed + 1_000_003L * seed * seed);
        List<Object> story = new ArrayList<>();
        Deque<Runnable> remedies = new ArrayDeque<>();
        List<LocalDate> days = List.copyOf(
                TAPE.days.subMap(date("2024-02-20"), date("2024-05-01")).keySet());
        rig.send(TAPE.events(START, "2024-02-19"));
        for (LocalDate day : days) {
            if (random.nextInt(day.getDayOfMonth() > 26 ? 3 : 8) == 0) {
                Mistake mistake = Mistake.values()[random.nextInt(Mistake.values().length)];
                story.add(day + " " + mistake);
                remedies.add(make(mistake, day, random));
            } else {
                rig.send(TAPE.events(day.toString(), day.toString()));
            }
            while (!remedies.isEmpty() && (random.nextInt(3) == 0 || day.equals(days.get(days.size() - 1)))) {
                story.add("remedy after " + day);
                remedies.remove().run();
            }
            if (random.nextInt(15) == 0) {
                rig.restart();
            }
        }
        rig.send(TAPE.events("2024-04-30", "2024-04-30")).obey("rebalance");

        Output output = rig.output();
        assertThat(held(output.lastWeights())).as(story::toString).isEqualTo(held(CLEAN.weightsAsOf("2024-04-30")));
        assertThat(rig.send(TAPE.events("2024-05-01", "2024-05-31"))
                        .output()
                        .lastWeights()
                        .getPositions())
                .as(story::toString)
                .isEqualTo(CLEAN.lastWeights().getPositions());
        assertThat(output.ids()).doesNotHaveDuplicates().allSatisfy(id -> rig.obey("explain", "rebalanceId", id));
    }
}
