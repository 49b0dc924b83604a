package dev.ridgelet.portfolio.internal.book;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Keeps a portfolio's two books, the model's and the reported one, and knows which counts under its mandate. Not thread-safe. */
public final class Bookkeeper {
    /**
     * What a rebalance measures its trades from.
     *
     * @param weights the drifted weights that are not 0; empty if nothing is held
     * @param reportId empty for the model's book
     * @param strangers the reported holdings that the last weights knew nothing of
     * @param doubt what speaks against the report. It changes no weight, so it is not recorded.
     * @param obstacle why the rebalance must be skipped, if it must
     */
    public record Start(
            Map<Instrument, Double> weights,
            Optional<String> reportId,
            Set<Instrument> strangers,
            Optional<String> doubt,
            Optional<String> obstacle) {}

    private final Mandate mandate;
    private final boolean followsReports;
    private final Timeline timeline;
    private final Set<String> fedMarkets;
    private final Function<String, Optional<Holdings>> targets;
    private final ReportedBook reported;
    private ModelBook model = new ModelBook();
    private RemovedMarkets removed = RemovedMarkets.NONE;

    /** What the portfolio has last said about those markets. */
    private RemovedMarkets announced = RemovedMarkets.NONE;

    /**
     * @param fedMarkets the markets whose histories are kept up to date. Holdings in one of them go on earning its returns
     *     after it has left the mandate.
     * @param targets the weights of an earlier rebalance, by its id
     */
    public Bookkeeper(
            Mandate mandate,
            Timeline timeline,
            Set<String> fedMarkets,
            ReportArchive reports,
            Function<String, Optional<Holdings>> targets) {
        this.mandate = mandate;
        this.timeline = timeline;
        this.fedMarkets = fedMarkets;
        this.targets = targets;
        followsReports = PortfolioSettings.followsReports(mandate);
        reported = new ReportedBook(reports);
    }

    /** The date of the last weights; empty before the first. */
    public Optional<LocalDate> asOf() {
        return model.asOf();
    }

    public boolean holdsAnythingOn(LocalDate date) {
        return !model.isEmpty() || (followsReports && reported.isKnownBefore(date));
    }

    /** What either book holds. */
    public Set<Instrument> instruments() {
        Set<Instrument> held = new HashSet<>(model.weights().keySet());
        latest().ifPresent(report -> held.addAll(report.holdings().weights().keySet()));
        return held;
    }

    /** Books a trading day. The target drifts on in either case, but a portfolio that follows reports speaks only of what they show. */
    public List<PortfolioEvent> earn(PortfolioCalendar calendar, LocalDate date) {
        double borrowBps = mandate.get(PortfolioSettings.BORROW_BPS);
        if (!followsReports) {
            return model.earn(calendar, targets, date, borrowBps);
        }
        List<PortfolioEvent> ofModel = model.isEmpty() ? List.of() : model.earn(calendar, targets, date, 0);
        return reported.isKnownBefore(date)
                ? reported.earn(
                        calendar,
                        date,
                        model.namedAsOf(calendar, date),
                        ofModel.stream().findFirst().map(PortfolioEvent.Day.class::cast),
                        borrowBps)
                : List.of();
    }

    /** Books published weights. */
    public void fill(String rebalanceId, Holdings target, double forecastVariance, double turnover) {
        model.fill(rebalanceId, target, forecastVariance, mandate.costBps() * 1e-4 * turnover);
        if (!removed.equals(RemovedMarkets.NONE)) {
            findRemovedMarkets();
        }
        announced = removed;
    }

    /** The days from this one on were not booked in full, and will be booked afresh. */
    public void fallBehind(LocalDate from) {
        model.fallBehind(from);
    }

    /** Takes back every day after this one. */
    public void rewindTo(LocalDate date) {
        model.rewindTo(date);
    }

    /** For renames that came after the last rebalance, but are dated before it. */
    public void rename(UnaryOperator<Instrument> rename) {
        model.rename(rename);
    }

    private void findRemovedMarkets() {
        removed = RemovedMarkets.of(mandate, model, fedMarkets);
        timeline.followToo(removed.fed());
    }

    /** The notices on markets that have left the mandate or come back to it; empty if nothing has changed since the last. */
    public Optional<List<PortfolioEvent>> newsOfMarkets() {
        if (removed.equals(announced)) {
            return Optional.empty();
        }
        if (announced.starvedAnyOf(timeline.markets())) {
            model.asOf().ifPresent(model::fallBehind);
        }
        List<PortfolioEvent> notices = removed.newsSince(announced, timeline.cursor());
        announced = removed;
        return Optional.of(notices);
    }

    /** The book as of a date. It takes the id of the weights that were last published. */
    public Start startOfRebalance(PortfolioCalendar calendar, LocalDate asOf, Optional<RebalanceId> standing) {
        model.catchUpWithCorrections(calendar, targets, asOf);
        ModelBook named = model.namedAsOf(calendar, asOf);
        Optional<Report> report = followsReports ? reported.at(calendar, asOf) : Optional.empty();
        Optional<String> obstacle = followsReports
                ? objection(report, calendar.lead(), asOf, standing)
                        .map(
                                why -> why + ". Send the book with 'ridgelet positions', dated " + asOf
                                        + ", and then run 'ridgelet rebalance'. A later date counts only once that day has closed")
                : Optional.empty();
        if (report.isEmpty() || obstacle.isPresent()) {
            return new Start(named.weights(), Optional.empty(), Set.of(), Optional.empty(), obstacle);
        }
        Map<Instrument, Double> weights = report.get().holdings().weights();
        Set<Instrument> strangers = new LinkedHashSet<>(weights.keySet());
        named.instruments().forEach(strangers::remove);
        return new Start(
                weights,
                report.map(Report::reportId),
                strangers,
                reported.doubtAbout(report.get(), calendar),
                obstacle);
    }

    /**
     * Why a rebalance cannot start from this report; empty if it can. The last weights are traded after their date, so only a
     * report of a later trading day shows the fills. Until a later day has closed, it is enough that the report came after those weights.
     */
    private Optional<String> objection(
            Optional<Report> latest, MarketView lead, LocalDate asOf, Optional<RebalanceId> standing) {
        if (latest.isEmpty()) {
            return Optional.of("there is no report of positions dated up to that day");
        }
        Report report = latest.get();
        String subject = "the latest report of positions up to that day, of " + report.reportDate() + ", ";
        int mostDays = mandate.get(PortfolioSettings.MAX_REPORT_AGE_DAYS);
        if (report.reportDate().plusDays(mostDays).isBefore(asOf)) {
            return Optional.of(
                    subject + "is older than the " + Phrases.count(mostDays, "day") + " of max-report-age-days");
        }
        return standing.filter(last -> asOf.isAfter(last.asOf())
                        ? lead.tradingDays(last.asOf(), report.reportDate()).isEmpty()
                        : !report.afterWeights().equals(last.of(mandate.id())))
                .map(last -> subject + "cannot show what was traded for " + last.of(mandate.id()));
    }

    /** Takes the whole book at a date's close. Its net value must be positive. */
    public Outcome take(
            String reportId, LocalDate date, List<Report.Stake> stakes, double cash, Optional<RebalanceId> standing) {
        if (!followsReports) {
            return Outcome.refused(mandate.id() + " has book: model, so it takes no reports. Set book: reported.");
        }
        if (!date.isAfter(reported.settledThrough())) {
            return Outcome.refused("The book is settled through " + reported.settledThrough() + ", so a report of "
                    + date + " can change nothing. Check its date.");
        }
        Set<Instrument> known = timeline.recentInstruments();
        Names names = new Names(known);
        double value = cash + stakes.stream().mapToDouble(Report.Stake::value).sum();
        Map<Instrument, Report.Stake> held = new TreeMap<>();
        for (Report.Stake stake : stakes) {
            Optional<Instrument> placed = place(stake.instrument(), names);
            String name = BadInputException.quote(stake.instrument().name());
            if (placed.isEmpty()) {
                return Outcome.refused(
                        name + " could be in any of " + Phrases.list(mandate.markets()) + ". Give its market.");
            }
            if (held.put(placed.get(), new Report.Stake(placed.get(), stake.quantity(), stake.price())) != null) {
                return Outcome.refused(name + " is listed both with and without its market.");
            }
        }
        held.values().removeIf(stake -> stake.quantity() == 0);
        Universe universe = new Universe(Map.of(mandate.lead(), List.of())).with(held.keySet());
        double[] weights = universe.instruments().stream()
                .mapToDouble(instrument -> requireNonNull(held.get(instrument)).value() / value)
                .toArray();
        Report report = new Report(
                reportId,
                date,
                standing.map(id -> id.of(mandate.id())).orElse(""),
                Holdings.of(date, universe, weights),
                List.copyOf(held.values()),
                Optional.empty());
        reported.add(report);
        List<Instrument> unknown = held.keySet().stream()
                .filter(instrument -> !known.isEmpty() && !known.contains(instrument))
                .toList();
        return Outcome.done(
                mandate.id() + " holds " + Phrases.count(held.size(), "position") + " and " + Phrases.money(cash)
                        + " in cash at the close of " + date + ", worth " + Phrases.money(value) + " in all."
                        + comparison(reconciliation().orElseThrow(), reportId)
                        + reported.doubtAbout(report, calendar())
                                .map(" "::concat)
                                .orElse("")
                        + (unknown.isEmpty()
                                ? ""
                                : " The feed has no recent returns for " + Phrases.list(unknown)
                                        + ". Check the spelling: such a holding earns 0, and the next weights sell it unless it is restricted."));
    }

    /** A name that no market knows goes to the lead market, once every market has had its say. */
    private Optional<Instrument> place(Instrument given, Names names) {
        if (!given.market().isEmpty()) {
            return Optional.of(given);
        }
        List<Instrument> found = names.find(given);
        boolean isUnfed = mandate.markets().size() > 1
                && mandate.markets().stream()
                        .anyMatch(market -> timeline.history(market).firstDate().equals(MarketHistory.NEVER));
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
                .filter(gap -> ModelBook.sizeOf(gap) >= 0.001)
                .map(gap -> gap.instrument() + " " + Phrases.percent(gap.held()) + " against "
                        + Phrases.percent(gap.target()))
                .toList();
        return now.distance()
                .map(distance -> " That is " + Phrases.percent(distance) + " from the target"
                        + (gaps.isEmpty() ? "." : ", most of all " + Phrases.list(gaps) + "."))
                .orElse("");
    }

    private PortfolioCalendar calendar() {
        return timeline.calendar(timeline.leadView(timeline.cursor()), timeline.cursor());
    }

    private Optional<Report> latest() {
        return followsReports ? reported.latest(calendar(), timeline.cursor()) : Optional.empty();
    }

    /** Of the latest report, even if its day has not closed yet. Empty if the portfolio follows none. */
    public Optional<Reconciliation> reconciliation() {
        return latest().map(
                        report -> model.namedAsOf(calendar(), timeline.cursor()).reconcile(report));
    }

    /** Of the {@link PortfolioEvent.Day} that was last given. Empty if that followed no report. */
    public Optional<Reconciliation> reconciliationOfLastDay() {
        return reported.lastDay();
    }

    public void writeTo(StoredWriter out) {
        model.writeTo(out);
    }

    public void readFrom(StoredReader in) {
        model = ModelBook.readFrom(in, timeline.cursor());
        findRemovedMarkets();
    }

    /** What format 2 added, which stands apart. */
    public void writeRestTo(StoredWriter out) {
        announced.writeTo(out);
    }

    public void readRestFrom(StoredReader in) {
        announced = RemovedMarkets.readFrom(in);
    }
}
