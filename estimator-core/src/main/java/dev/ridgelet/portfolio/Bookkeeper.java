package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Internal;
import dev.ridgelet.internal.Phrases;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Takes a portfolio's reports of positions, and compares them with its target. Not thread-safe, like the portfolio itself.
 *
 * <p>Not for new use: it is public for Ridgelet's own service.
 */
@Internal
public final class Bookkeeper {
    private static final double FAR = 1.4;

    private final Portfolio portfolio;
    private final Mandate mandate;

    /**
     * One position; a negative quantity is short.
     *
     * @param instrument its market is empty if the report gave none
     */
    public record Stake(Instrument instrument, double quantity, double price) {
        public double value() {
            return quantity * price;
        }
    }

    public Bookkeeper(Portfolio portfolio) {
        this.portfolio = portfolio;
        mandate = portfolio.mandate();
    }

    /** Whether a price or a weight is so many times another that no ordinary move explains it. A split of 3 for 2 is. */
    public static boolean isFar(double ratio) {
        return !(ratio < FAR && ratio > 1 / FAR);
    }

    /** Takes the whole book at a date's close. Its net value must be positive. */
    public Outcome take(String reportId, LocalDate date, List<Stake> stakes, double cash) {
        if (!PortfolioSettings.followsReports(mandate)) {
            return Outcome.refused(mandate.id() + " has book: model, so it takes no reports. Set book: reported.");
        }
        if (!date.isAfter(portfolio.reported().settledThrough())) {
            return Outcome.refused(
                    "The book is settled through " + portfolio.reported().settledThrough() + ", so a report of " + date
                            + " can change nothing. Check its date.");
        }
        Set<Instrument> known = portfolio.feeds().recentInstruments(mandate.window());
        Map<String, List<Instrument>> byName = known.stream().collect(Collectors.groupingBy(Instrument::name));
        double value = cash + stakes.stream().mapToDouble(Stake::value).sum();
        Map<Instrument, Stake> held = new TreeMap<>(Instrument.ORDER);
        for (Stake stake : stakes) {
            Optional<Instrument> placed = place(stake.instrument, byName);
            String name = BadInputException.quote(stake.instrument.name());
            if (placed.isEmpty()) {
                return Outcome.refused(
                        name + " could be in any of " + Phrases.list(mandate.markets()) + ". Give its market.");
            }
            if (held.put(placed.get(), new Stake(placed.get(), stake.quantity, stake.price)) != null) {
                return Outcome.refused(name + " is listed both with and without its market.");
            }
        }
        held.values().removeIf(stake -> stake.quantity == 0);
        Universe universe = new Universe(Map.of(mandate.lead(), List.of())).with(held.keySet());
        BookSnapshot report = new BookSnapshot(
                reportId,
                date,
                portfolio
                        .state()
                        .issuer
                        .standing()
                        .map(id -> id.of(mandate.id()))
                        .orElse(""),
                Holdings.of(
                        date,
                        universe,
                        universe.instruments().stream()
                                .mapToDouble(instrument ->
                                        requireNonNull(held.get(instrument)).value() / value)
                                .toArray()),
                List.copyOf(held.values()),
                Optional.empty());
        portfolio.reported().add(report);
        List<Instrument> unknown = held.keySet().stream()
                .filter(instrument -> !known.isEmpty() && !known.contains(instrument))
                .toList();
        return Outcome.done(
                mandate.id() + " holds " + Phrases.count(held.size(), "position") + " and " + Phrases.money(cash)
                        + " in cash at the close of " + date + ", worth " + Phrases.money(value) + " in all."
                        + comparison(reconciliation().orElseThrow(), reportId)
                        + portfolio
                                .reported()
                                .doubtAbout(report, calendar())
                                .map(" "::concat)
                                .orElse("")
                        + (unknown.isEmpty()
                                ? ""
                                : " The feed has no recent returns for " + Phrases.list(unknown)
                                        + ". Check the spelling: such a holding earns 0, and the next weights sell it unless it is restricted."));
    }

    /** A name that no market knows goes to the lead market, once every market has had its say. */
    private Optional<Instrument> place(Instrument given, Map<String, List<Instrument>> byName) {
        if (!given.market().isEmpty()) {
            return Optional.of(given);
        }
        List<Instrument> found = byName.getOrDefault(given.name(), List.of());
        boolean isUnfed = mandate.markets().size() > 1
                && mandate.markets().stream()
                        .anyMatch(market -> portfolio.feeds().history(market).lastSequence() == 0);
        return isUnfed || found.size() > 1
                ? Optional.empty()
                : Optional.of(found.isEmpty() ? new Instrument(mandate.lead(), given.name()) : found.get(0));
    }

    private static String comparison(Reconciliation now, String reportId) {
        if (!now.reportId().equals(reportId)) {
            return " The report of " + now.reportDate() + " is later, and stays the latest.";
        }
        List<String> gaps = now.largestGaps().stream()
                .limit(3)
                .filter(gap -> gap.size() >= 0.001)
                .map(gap -> gap.instrument() + " " + Phrases.percent(gap.held()) + " against "
                        + Phrases.percent(gap.target()))
                .toList();
        return now.distance()
                .map(distance -> " That is " + Phrases.percent(distance) + " from the target"
                        + (gaps.isEmpty() ? "." : ", most of all " + Phrases.list(gaps) + "."))
                .orElse("");
    }

    private PortfolioCalendar calendar() {
        MarketAccess feeds = portfolio.feeds();
        return feeds.calendar(feeds.leadView(portfolio.cursor()), portfolio.cursor());
    }

    Optional<BookSnapshot> latest() {
        return PortfolioSettings.followsReports(mandate)
                ? portfolio.reported().latest(calendar(), portfolio.cursor())
                : Optional.empty();
    }

    /** Of the latest report, even if its day has not closed yet. Empty if the portfolio follows none. */
    public Optional<Reconciliation> reconciliation() {
        return latest().map(report ->
                Reconciliation.of(report, portfolio.state().book.namedAsOf(calendar(), portfolio.cursor())));
    }

    /** Of the {@link PortfolioEvent.Day} that the portfolio has just given. Empty if that followed no report. */
    public Optional<Reconciliation> reconciliationOfLastDay() {
        return portfolio.reported().lastDay();
    }
}
