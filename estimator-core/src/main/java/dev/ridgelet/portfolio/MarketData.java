package dev.ridgelet.portfolio;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.internal.settings.Texts;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.InstrumentReturn;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.internal.feed.MarketFeed;
import dev.ridgelet.market.internal.feed.OrderlyFeed;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One market's past, for a {@link Backtest}: its returns or prices, corporate actions, facts and settings. Immutable. */
public final class MarketData {
    final MarketFeed feed;

    /** Not for new use. */
    @Internal
    public MarketData(MarketFeed feed) {
        this.feed = feed;
    }

    public static Builder builder(String market) {
        return new Builder(Bounds.checkedId("market", market));
    }

    /**
     * Collects a market's data, in any order. Each method throws {@link IllegalArgumentException} for what the service would refuse.
     * Instruments have the names of the date that is given with them. Not thread-safe.
     */
    public static final class Builder {
        private final String market;
        private final NavigableMap<LocalDate, List<Table>> days = new TreeMap<>();
        private final List<InstrumentAction> actions = new ArrayList<>();
        private final List<Fact> facts = new ArrayList<>();
        private SettingValues settings = SettingValues.DEFAULTS;

        private Builder(String market) {
            this.market = market;
        }

        /** Adds returns of one date. An instrument without one is left out. */
        public Builder returns(LocalDate date, List<InstrumentReturn> rows) {
            rows.stream().filter(row -> !row.isPossible()).findFirst().ifPresent(row -> {
                throw refusal(row, "a return", date, "Returns are decimals, and none is below -1");
            });
            return add(date, Rows.toTable(Column.RETURN, rows));
        }

        /** Adds closes of one date as they were quoted that day, with no allowance for splits or dividends. */
        public Builder prices(LocalDate date, Map<String, Double> closes) {
            List<InstrumentReturn> rows = new ArrayList<>();
            closes.forEach((instrument, close) -> rows.add(InstrumentReturn.of(instrument, close)));
            rows.stream().filter(row -> row.value() <= 0).findFirst().ifPresent(row -> {
                throw refusal(row, "a close", date, "It must be above 0");
            });
            return add(date, Rows.toTable(Column.CLOSE, rows));
        }

        private IllegalArgumentException refusal(InstrumentReturn row, String what, LocalDate date, String rule) {
            return new IllegalArgumentException(new Instrument(market, row.instrument()).qualifiedName() + " has "
                    + what + " of " + row.value() + " on " + date + ". " + rule);
        }

        private Builder add(LocalDate date, Table batch) {
            if (batch.size() > 0) {
                days.computeIfAbsent(checked(date), day -> new ArrayList<>()).add(batch);
            }
            return this;
        }

        private LocalDate checked(LocalDate date) {
            if (date.isBefore(Bounds.FIRST_DATE) || date.isAfter(Bounds.LAST_DATE)) {
                throw new IllegalArgumentException(market + " has the date " + date + ", outside " + Bounds.FIRST_DATE
                        + " to " + Bounds.LAST_DATE);
            }
            return date;
        }

        /** The ratio is the new shares for one old. The date is the first whose close reflects it, as for every action. */
        public Builder split(LocalDate exDate, String instrument, double ratio) {
            return action(exDate, instrument, InstrumentAction.Kind.SPLIT, ratio, "");
        }

        /** The amount is the cash for each share, after any split of the same day. */
        public Builder dividend(LocalDate exDate, String instrument, double amount) {
            return action(exDate, instrument, InstrumentAction.Kind.DIVIDEND, amount, "");
        }

        public Builder rename(LocalDate exDate, String instrument, String newName) {
            return action(exDate, instrument, InstrumentAction.Kind.RENAME, 0, newName);
        }

        /** The last return is from the last close to what holders got, as a decimal. */
        public Builder delisting(LocalDate date, String instrument, double lastReturn) {
            return action(date, instrument, InstrumentAction.Kind.DELISTING, lastReturn, "");
        }

        /** Each share becomes {@code ratio} shares of the buyer, and {@code amount} in cash. */
        public Builder merger(LocalDate exDate, String instrument, String buyer, double ratio, double amount) {
            actions.add(new InstrumentAction(
                    checked(exDate), instrument, InstrumentAction.Kind.MERGER, ratio, buyer, false, amount));
            return this;
        }

        /** Each share gets {@code ratio} shares of the new instrument beside it. */
        public Builder spinOff(LocalDate exDate, String instrument, String newName, double ratio) {
            return action(exDate, instrument, InstrumentAction.Kind.SPINOFF, ratio, newName);
        }

        /** Says that a suspect move of that date is real. */
        public Builder confirmation(LocalDate date, String instrument) {
            return action(date, instrument, InstrumentAction.Kind.CONFIRMATION, 0, "");
        }

        private Builder action(
                LocalDate date, String instrument, InstrumentAction.Kind kind, double size, String newName) {
            actions.add(new InstrumentAction(checked(date), instrument, kind, size, newName, false));
            return this;
        }

        /** A number or a word for each instrument, such as its {@code sector}. It holds from its date until the next fact of its name. */
        public Builder fact(LocalDate date, String name, Map<String, ?> values) {
            facts.add(Fact.of(name, checked(date), values, false));
            return this;
        }

        /** Sets any of a market's settings as the configuration file has it, such as {@code suspect-moves} to {@code hold}. */
        public Builder setting(String name, String value) {
            Setting<?> setting = MarketSettings.ALL.all().stream()
                    .filter(known -> known.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "a market's settings are " + MarketSettings.ALL.all() + "; found " + name));
            try {
                settings = settings.read(setting, new Texts(name, List.of(value)));
            } catch (BadInputException e) {
                throw new IllegalArgumentException(
                        name + " cannot be " + BadInputException.quote(value) + ". " + setting.description(), e);
            }
            return this;
        }

        /** There must be a return or a price. */
        public MarketData build() {
            if (days.isEmpty()) {
                throw new IllegalArgumentException("there are no returns for the market " + market);
            }
            Listed listed = new Listed(
                    List.copyOf(days.keySet()),
                    days.values().stream().map(List::copyOf).toList());
            return new MarketData(new MarketFeed(
                    market,
                    settings,
                    new OrderlyFeed(listed, LocalDate.MIN, LocalDate.MAX),
                    List.copyOf(actions),
                    List.copyOf(facts),
                    (refusal, date) -> {
                        throw new IllegalArgumentException(
                                "the returns of " + market + " on " + date + " are refused: " + refusal);
                    }));
        }
    }

    private record Listed(List<LocalDate> dates, List<List<Table>> days) implements OrderlyFeed.Days {
        @Override
        public int count(int day) {
            return batches(day).stream().mapToInt(Table::size).sum();
        }

        @Override
        public List<Table> batches(int day) {
            return days.get(day);
        }

        /** A first day of closes alone can have no returns. */
        @Override
        public int openingDays() {
            return days.get(0).stream()
                            .allMatch(batch -> batch.column(Column.RETURN).isEmpty())
                    ? 1
                    : 0;
        }
    }
}
