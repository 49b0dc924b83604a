package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import dev.ridgelet.portfolio.internal.names.Names;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the instruments that a report of some date means. A broker may still use a name that has been given up. */
final class ReportedNames {
    private final Mandate mandate;
    private final Timeline timeline;
    private final Map<Instrument, Instrument> known;
    private final Names names;

    ReportedNames(Mandate mandate, Timeline timeline, LocalDate date) {
        this.mandate = mandate;
        this.timeline = timeline;
        Actions announced = new Actions(timeline.announced());
        known = timeline.recentNames(date);
        known.replaceAll((written, closed) ->
                announced.fateOf(closed, MarketHistory.NEVER, date).instrument());
        List.copyOf(known.values()).forEach(present -> known.put(present, present));
        Map<Instrument, String> symbols = new HashMap<>();
        for (String market : timeline.markets()) {
            Table fact = timeline.history(market).latest().facts(date).getOrDefault(Fact.BROKER_SYMBOL, Table.EMPTY);
            for (int row = 0; row < fact.size(); row++) {
                symbols.put(new Instrument(market, fact.instruments()[row]), fact.word(Fact.BROKER_SYMBOL, row));
            }
        }
        names = Names.atBrokers(known.keySet(), symbols);
    }

    /** A name that no market knows goes to the lead market, once every market has had its say. Empty if the market is in doubt. */
    Optional<Instrument> place(Instrument given) {
        List<Instrument> named = names.find(given);
        List<Instrument> found = named.isEmpty() && !given.market().isEmpty() ? List.of(given) : named;
        boolean isUnfed = given.market().isEmpty()
                && mandate.markets().size() > 1
                && mandate.markets().stream()
                        .anyMatch(market -> timeline.history(market).firstDate().equals(MarketHistory.NEVER));
        return isUnfed || found.size() > 1
                ? Optional.empty()
                : Optional.of(
                        found.isEmpty()
                                ? new Instrument(mandate.lead(), given.name())
                                : known.getOrDefault(found.get(0), found.get(0)));
    }

    /** Whether the feed has begun, and has no recent return for it. */
    boolean isUnknown(Instrument placed) {
        return !known.isEmpty() && !known.containsKey(placed);
    }
}
