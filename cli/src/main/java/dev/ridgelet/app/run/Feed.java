package dev.ridgelet.app.run;

import dev.ridgelet.app.events.Fault;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.files.FiledAction;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.LastClose;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.SettingValues;
import dev.ridgelet.market.InstrumentAction;
import dev.ridgelet.market.MarketSettings;
import dev.ridgelet.market.internal.feed.MarketFeed;
import dev.ridgelet.market.internal.feed.OrderlyFeed;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.table.Fact;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Some dates of a panel, as the feed of one market.
 *
 * @param filed the actions. They are sent before the days, so that none is a correction
 */
public record Feed(String market, Panel panel, OrderlyFeed events, List<FiledAction> filed, List<Fact> facts) {
    public Feed {
        filed = filed.stream()
                .map(row -> new FiledAction(named(row.action(), panel.aliases()), row.origin()))
                .toList();
    }

    public List<InstrumentAction> actions() {
        return filed.stream().map(FiledAction::action).toList();
    }

    /** A sentence on where the actions are that a notice of this market blames; empty if it blames none. */
    public String originsOf(LocalDate date, String message) {
        List<String> rows = filed.stream()
                .filter(row -> !row.action().exDate().isAfter(date)
                        && !row.action()
                                .exDate()
                                .plusDays(LastClose.LONGEST_GAP)
                                .isBefore(date))
                .filter(row -> message.contains(" " + row.action().instrument() + " ")
                        && message.contains("its " + Adjustment.of(row.action()).terms()))
                .map(FiledAction::origin)
                .toList();
        return rows.isEmpty() ? "" : " See " + Phrases.list(rows) + ".";
    }

    /** Those that its market's settings or its facts state. */
    public List<String> currencies(SettingValues settings) {
        return Stream.concat(
                        Stream.of(settings.get(MarketSettings.CURRENCY)),
                        facts.stream()
                                .filter(fact -> fact.name().equals(Fact.CURRENCY))
                                .flatMap(fact -> fact.toMap().values().stream())
                                .map(String::valueOf))
                .filter(code -> !code.isEmpty())
                .distinct()
                .toList();
    }

    /** A warning, if this market sets the calendar and some of its instruments cannot keep to it. */
    public Optional<String> mixedCalendars() {
        return Optional.of(panel.pushedOutByWeekends())
                .filter(resting -> !resting.isEmpty())
                .map(
                        resting -> BadInputException.printable(
                                "Warning: " + panel.name() + " has trading days at weekends, when "
                                        + Phrases.list(resting)
                                        + " have no returns. Those count as gaps, which keep them out of the weights. Move the instruments that trade at weekends to a file of their own, and give it with --follower."));
    }

    /** The dates from {@code from} to {@code to}, both included. */
    public Feed(String market, Panel panel, LocalDate from, LocalDate to) {
        this(market, panel, between(panel, panel, from, to), List.of(), List.of());
    }

    /** For a market with no past, which works out its own returns from any prices. */
    public static OrderlyFeed opened(Panel panel, LocalDate from, LocalDate to) {
        checkHasDates(panel.name(), panel.dates(), from, to);
        return between(panel, panel.openedAt(from), panel.pricedInstruments() == 0 ? from : LocalDate.MIN, to);
    }

    /** Takes the panel's days in the form in which they are to be sent. */
    public static OrderlyFeed between(Panel panel, OrderlyFeed.Days days, LocalDate from, LocalDate to) {
        checkHasDates(panel.name(), days.dates(), from, to);
        return new OrderlyFeed(days, from, to);
    }

    private static InstrumentAction named(InstrumentAction action, Map<String, String> aliases) {
        return new InstrumentAction(
                action.exDate(),
                aliases.getOrDefault(action.instrument(), action.instrument()),
                action.kind(),
                action.size(),
                aliases.getOrDefault(action.newName(), action.newName()),
                action.withdrawn(),
                action.cash());
    }

    private static void checkHasDates(String name, List<LocalDate> dates, LocalDate from, LocalDate to) {
        if (dates.isEmpty()) {
            throw new BadInputException(name + ": it has no price above 0");
        }
        if (dates.stream().allMatch(date -> date.isBefore(from) || date.isAfter(to))) {
            throw new BadInputException(name + ": --from and --to leave none of its dates, which run from "
                    + dates.get(0) + " to " + dates.get(dates.size() - 1));
        }
    }

    /** The whole of it, for a market with these settings. */
    MarketFeed with(SettingValues settings) {
        return new MarketFeed(market, settings, events, actions(), facts, (refusal, date) -> {
            throw new BadInputException(
                    panel.name() + ": " + Fault.of(refusal, date).detail());
        });
    }

    /** The dates to be sent. */
    public List<LocalDate> dates() {
        return events.dates();
    }

    /** The last date that gets a close. */
    public LocalDate lastClose() {
        return events.lastClose();
    }

    /** An action that can have no effect is most likely misspelt, or meant for prices. */
    public void checkActions(Consumer<String> remarks) {
        List<InstrumentAction> actions = actions();
        Set<String> known = new HashSet<>(panel.instruments());
        actions.forEach(action -> known.add(action.newName()));
        List<String> unknown = actions.stream()
                .map(InstrumentAction::instrument)
                .filter(name -> !known.contains(name))
                .distinct()
                .toList();
        if (!unknown.isEmpty()) {
            remarks.accept("Warning: --actions names instruments that are not in " + panel.name() + ": "
                    + BadInputException.printable(Phrases.list(unknown)) + ".");
        }
        if (panel.pricedInstruments() == 0 && actions.stream().anyMatch(InstrumentAction::needsPrices)) {
            remarks.accept("Warning: " + panel.name()
                    + " has returns, so the splits and dividends of --actions are taken to be in them already.");
        }
    }

    /** A whole row with a mistyped year makes a gap. One that lands in the future is certain to be wrong, and is refused. */
    public void checkGaps(Consumer<String> remarks) {
        List<String> gaps = new ArrayList<>();
        List<LocalDate> dates = dates();
        for (int day = 1; day < dates.size() && !dates.get(day).isAfter(lastClose()); day++) {
            if (dates.get(day).isAfter(dates.get(day - 1).plusMonths(1))) {
                if (isInFuture(dates.get(day))) {
                    checkNotInFuture();
                }
                gaps.add(dates.get(day - 1) + " and " + dates.get(day));
            }
        }
        if (!gaps.isEmpty()) {
            remarks.accept("Warning: " + panel.name() + " has no dates between " + Phrases.list(gaps)
                    + ". Check for a mistyped date.");
        }
    }

    private static boolean isInFuture(LocalDate date) {
        return date.isAfter(LocalDate.now(ZoneOffset.UTC).plusDays(InputDecoder.MOST_DAYS_AHEAD));
    }

    /** The service would send future dates to the dead letters, so they are refused before anything is sent. */
    public void checkNotInFuture() {
        LocalDate last = dates().get(dates().size() - 1);
        if (isInFuture(last)) {
            throw new BadInputException(panel.name() + ": it has returns dated " + last
                    + ", in the future. Correct the date, or cut it off with --to");
        }
    }
}
