package dev.ridgelet.market.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.market.internal.closing.MarketClock;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactHistoryTest {
    private final Map<Long, DatedTable> stored = new HashMap<>();
    private final List<Advisory> advice = new ArrayList<>();
    private final MarketHistory history = new MarketHistory(
            new MarketHistory.Archive() {
                @Override
                public void write(DatedTable table) {
                    stored.put(table.version().sequence(), DatedTable.fromBytes(table.toBytes()));
                }

                @Override
                public DatedTable read(Version version) {
                    return stored.get(version.sequence());
                }

                @Override
                public void delete(Version version) {
                    stored.remove(version.sequence());
                }
            },
            MarketHistory.NEVER);
    private final DayCloser closer =
            new DayCloser(SettingValues.DEFAULTS, MarketClock.START, history, new DayCloser.Listener() {
                @Override
                public void update(MarketUpdate update) {}

                @Override
                public void advise(Advisory advisory) {
                    advice.add(advisory);
                }
            });

    private Receipt send(String name, LocalDate date, Map<String, ?> values) {
        return closer.acceptFact(Fact.of(name, date, values, false));
    }

    private void trade(LocalDate from, LocalDate to) {
        from.datesUntil(to.plusDays(1)).filter(Weekend.USUAL::allowsTradingOn).forEach(date -> {
            closer.accept(date, Table.of(new String[] {"X", "Y"}, Column.of(Column.RETURN, new double[] {0.01, 0.02})));
            closer.close(date, Optional.empty());
        });
    }

    private static Map<String, Object> on(MarketView view, String name, LocalDate date) {
        return new Fact(name, date, view.facts(date).getOrDefault(name, Table.EMPTY), false).toMap();
    }

    private static LocalDate march(int day) {
        return LocalDate.of(2024, 3, day);
    }

    @Test
    void factHoldsFromItsDateUntilTheNextAndNeitherOpensADateNorMovesTheClock() {
        send("carbon", march(17), Map.of("B", 3));
        send("carbon", march(5), Map.of("A", 1, "B", 2));

        assertThat(closer.clock()).isEqualTo(MarketClock.START);
        assertThat(closer.openDates()).isZero();
        assertThat(on(history.latest(), "carbon", march(4))).isEmpty();
        assertThat(on(history.latest(), "carbon", march(16))).isEqualTo(Map.of("A", 1.0, "B", 2.0));
        assertThat(on(history.latest(), "carbon", march(17))).isEqualTo(Map.of("B", 3.0));
    }

    @Test
    void correctionIsSeenOnlyFromItsArrivalAndAWithdrawalBringsBackTheFactBefore() {
        send("carbon", march(1), Map.of("A", 1));
        send("carbon", march(4), Map.of("A", 2));
        trade(march(4), march(6));

        assertThat(send("carbon", march(4), Map.of("A", 2)).duplicates()).isOne();
        assertThat(advice).isEmpty();
        assertThat(send("carbon", march(4), Map.of("A", 9)).corrected()).isOne();
        assertThat(advice)
                .singleElement()
                .extracting(Advisory::message)
                .asString()
                .startsWith("The fact carbon of 2024-03-04 was corrected");
        assertThat(on(history.view(march(6), 0), "carbon", march(6))).containsValue(2.0);
        assertThat(on(history.view(march(7), 0), "carbon", march(7))).containsValue(9.0);

        Fact withdrawal = Fact.of("carbon", march(4), Map.of(), true);
        assertThat(closer.acceptFact(withdrawal).corrected()).isOne();
        assertThat(closer.acceptFact(withdrawal).duplicates()).isOne();
        assertThat(on(history.latest(), "carbon", march(6))).containsValue(1.0);
    }

    @Test
    void valuesFollowASwapOfNamesAndThoseWithoutADateAreAlsoTakenAsWritten() {
        send("country", march(1), Map.of("A", "JP", "B", "US", "C", "DE", "D", "FR"));
        send("sector", Fact.UNDATED, Map.of("C", "Energy", "NEW-E", "Tech"));
        Map.of("A", "B", "B", "A", "C", "NEW-C", "E", "NEW-E")
                .forEach((old, name) -> closer.acceptAction(
                        new InstrumentAction(march(5), old, InstrumentAction.Kind.RENAME, 0, name, false)));
        closer.acceptAction(new InstrumentAction(march(5), "D", InstrumentAction.Kind.DELISTING, 0, "", false));
        trade(march(4), march(6));

        assertThat(on(history.latest(), "country", march(4)))
                .containsEntry("A", "JP")
                .hasSize(4);
        assertThat(on(history.latest(), "country", march(6))).isEqualTo(Map.of("B", "JP", "A", "US", "NEW-C", "DE"));
        assertThat(on(history.latest(), "sector", march(6)))
                .containsEntry("NEW-C", "Energy")
                .containsEntry("NEW-E", "Tech");
    }

    @ParameterizedTest
    @CsvSource({"6, false", "6, true", "9, false"})
    void factOfARenamesOwnDateKeepsItsValueWhetherOrNotThatWasATradingDay(int day, boolean isRetracted) {
        closer.acceptAction(new InstrumentAction(march(day), "A", InstrumentAction.Kind.RENAME, 0, "N", false));
        send("sector", march(day), Map.of("N", "Energy"));
        trade(march(4), march(12));
        if (isRetracted) {
            closer.retract(march(day));
        }

        assertThat(on(history.latest(), "sector", march(12))).isEqualTo(Map.of("N", "Energy"));
    }

    @Test
    void buyerThatTakesItsTargetsNameKeepsItsOwnValue() {
        trade(march(1), march(4));
        send("sector", Fact.UNDATED, Map.of("X", "Energy", "Y", "Tech"));
        send("member", march(1), Map.of("Y", 1));
        closer.acceptAction(new InstrumentAction(march(5), "Y", InstrumentAction.Kind.DELISTING, 0, "", false));
        closer.acceptAction(new InstrumentAction(march(5), "X", InstrumentAction.Kind.RENAME, 0, "Y", false));
        trade(march(5), march(6));
        send("country", Fact.UNDATED, Map.of("X", "JP", "Y", "US"));

        assertThat(on(history.latest(), "sector", march(6))).containsEntry("Y", "Energy");
        assertThat(on(history.latest(), "member", march(6))).isEmpty();
        assertThat(on(history.latest(), "country", march(6))).isEqualTo(Map.of("X", "JP", "Y", "US"));
    }

    @Test
    void oldFactOutlivesTheDaysButOneThatHasBeenReplacedDoesNot() {
        LocalDate start = LocalDate.of(2010, 1, 4);
        send("sector", Fact.UNDATED, Map.of("X", "Energy"));
        for (int year = 0; year < 10; year++) {
            send("carbon", start.plusYears(year), Map.of("X", -1));
            send("carbon", start.plusYears(year), Map.of("X", year));
            trade(start.plusYears(year), start.plusYears(year + 1L).minusDays(1));
        }

        assertThat(history.firstDate().getYear()).isEqualTo(2014);
        assertThat(on(history.latest(), "sector", history.completeThrough())).containsValue("Energy");
        assertThat(on(history.latest(), "carbon", history.firstDate())).containsValue(4.0);
        assertThat(stored.values().stream()
                        .map(DatedTable::version)
                        .filter(version -> version.fact().equals("carbon")))
                .map(version -> version.date().getYear())
                .containsExactlyInAnyOrder(2014, 2015, 2016, 2017, 2018, 2019);
        assertThat(closer.objectionTo(Fact.of("carbon", start.plusYears(4), Map.of(), true))
                        .orElseThrow())
                .contains("too old to withdraw");
        assertThat(closer.objectionTo(Fact.of("carbon", start.plusYears(5), Map.of(), true)))
                .isEmpty();
        assertThat(closer.objectionTo(Fact.of("sector", Fact.UNDATED, Map.of(), true)))
                .isEmpty();
    }

    @Test
    void marketThatHasAllItsFactsTakesAnotherOnceOneIsWithdrawn() {
        IntStream.range(0, Fact.MOST_NAMES).forEach(k -> send("f" + k, march(1), Map.of("A", k)));
        Fact another = Fact.of("another", march(1), Map.of("A", 1), false);

        assertThat(closer.objectionTo(another).orElseThrow()).contains("limit of 32", "Withdraw one of f0");
        assertThat(closer.objectionTo(Fact.of("f0", march(2), Map.of(), false))).isEmpty();
        closer.acceptFact(Fact.of("f0", march(1), Map.of(), true));
        assertThat(closer.objectionTo(another)).isEmpty();
    }
}
