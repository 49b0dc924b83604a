package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.table.Draft;
import dev.ridgelet.market.internal.table.Rows;
import dev.ridgelet.market.internal.table.Table;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.limits.Facts;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The latest facts that came on the rows of returns or closes. A feed may send them rarely, so they outlive the window; they are
 * forgotten once the instrument has no return in it. Immutable.
 *
 * @param through how far each market has been read. One that has just joined the portfolio is read from its start.
 */
public record RowFacts(Map<String, LocalDate> through, Facts facts) {
    public static final RowFacts NONE = new RowFacts(Map.of(), Facts.NONE);

    /** Brought up to {@code asOf}, for the instruments that are wanted. The window is always read again, in case it has been corrected. */
    RowFacts updated(
            PortfolioCalendar calendar,
            List<String> markets,
            LocalDate windowStart,
            LocalDate asOf,
            Predicate<Instrument> isWanted) {
        SortedMap<String, Table> latest = new TreeMap<>(facts.byMarket());
        Map<String, LocalDate> read = new TreeMap<>();
        for (String market : markets) {
            Draft draft = new Draft(facts.of(market).instruments()).take(facts.of(market));
            LocalDate known = through.getOrDefault(market, MarketHistory.NEVER);
            calendar.of(market)
                    .forEachDescribed(
                            known.isBefore(windowStart) ? known : windowStart.minusDays(1),
                            asOf,
                            day -> draft.take(Rows.factsOf(day)));
            latest.put(market, draft.toTable());
            read.put(market, asOf);
        }
        return new RowFacts(read, new Facts(latest).map((market, table) -> only(isWanted, market, table)));
    }

    /** With the facts of each market that hold on a date. One of those replaces all that the rows have said under its name. All that the parent lists is wanted too. */
    public Facts withThoseOfMarkets(
            PortfolioCalendar calendar, LocalDate asOf, Predicate<Instrument> isWanted, String parent) {
        return facts.map((market, ofRows) -> {
                    Map<String, Table> dated =
                            through.containsKey(market) && calendar.views().containsKey(market)
                                    ? calendar.of(market).facts(asOf)
                                    : Map.of();
                    Table members = dated.getOrDefault(parent, Table.EMPTY);
                    return dated.values().stream()
                            .map(fact -> only(isWanted.or(member -> members.rowOf(member.name()) >= 0), market, fact))
                            .reduce(ofRows.only(name -> !dated.containsKey(name)), Table::then);
                })
                .inOneSpelling();
    }

    private static Table only(Predicate<Instrument> isWanted, String market, Table table) {
        return table.where(row -> isWanted.test(new Instrument(market, table.instruments()[row])));
    }

    /** What is there under the new name already is the later word, and stays. */
    public RowFacts renamed(UnaryOperator<Instrument> rename) {
        return new RowFacts(
                through,
                facts.map((market, table) -> table.renamed(name -> Optional.of(
                                rename.apply(new Instrument(market, name)).name()))
                        .then(only(instrument -> rename.apply(instrument).equals(instrument), market, table))));
    }

    public void writeTo(StoredWriter out) {
        out.writeMap(through, out::writeDate);
        facts.writeTo(out);
    }

    public static RowFacts readFrom(StoredReader in, boolean asRows) {
        return new RowFacts(
                new TreeMap<>(in.readMap(in::readDate)), asRows ? Facts.readRowsFrom(in) : Facts.readFrom(in));
    }
}
