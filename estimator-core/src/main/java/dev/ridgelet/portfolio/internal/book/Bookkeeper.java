package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.calendar.Currencies;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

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
    private final String currency;
    private final Timeline timeline;
    private final Set<String> fedMarkets;
    private final Function<String, Optional<Holdings>> targets;
    private final ReportedBook reported;
    private ModelBook model = new ModelBook();
    private Reserve reserve = Reserve.NONE;

    /** The date of the report that came last. */
    private LocalDate lastSent = MarketHistory.NEVER;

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
        currency = mandate.get(PortfolioSettings.CURRENCY);
        reported = new ReportedBook(reports, timeline);
    }

    /** The date of the last weights; empty before the first. */
    public Optional<LocalDate> asOf() {
        return model.asOf();
    }

    public boolean holdsAnythingOn(LocalDate date) {
        return !model.isEmpty() || (followsReports && reported.isKnownBefore(date));
    }

    /** What either book holds, under the names of the cursor. */
    public Set<Instrument> instruments() {
        Set<Instrument> held = new HashSet<>(model.namedAsOf(timeline.calendar(), timeline.cursor())
                .weights()
                .keySet());
        latest(timeline.calendar(), timeline.cursor())
                .ifPresent(book -> held.addAll(book.weights(0).keySet()));
        return held;
    }

    /** Books a trading day. The target drifts on in either case, but a portfolio that follows reports speaks only of what they show. */
    public List<PortfolioEvent> earn(PortfolioCalendar calendar, LocalDate date) {
        List<PortfolioEvent> events = new ArrayList<>(figures(calendar, date));
        if (!currency.isEmpty()) {
            calendar.currencies()
                    .lack(currencies(calendar.currencies(), date), date)
                    .ifPresent(lack -> events.add(new PortfolioEvent.Advice(new Advisory(
                            Advisory.Code.STALE_RATE,
                            date,
                            "The day's figures leave out a currency's move, since " + lack
                                    + ". Holdings take it when the rates come."))));
        }
        return events;
    }

    private Stream<String> currencies(Currencies currencies, LocalDate date) {
        return Stream.concat(model.currencies(currencies), followsReports ? reported.currencies(date) : Stream.empty());
    }

    /** Whether anything that the portfolio holds or could buy is in another currency than its own. */
    public boolean needsRates(Currencies currencies, LocalDate date) {
        return currencies.needsRates(date) || currencies(currencies, date).anyMatch(currencies::needsRate);
    }

    private List<PortfolioEvent> figures(PortfolioCalendar calendar, LocalDate date) {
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
                        borrowBps,
                        reserve.amount())
                : List.of();
    }

    /** Books published weights. */
    public void fill(String rebalanceId, Holdings target, double forecastVariance, double turnover) {
        model.order(new Fill(
                rebalanceId,
                target,
                forecastVariance,
                mandate.costBps() * 1e-4 * turnover,
                mandate.get(PortfolioSettings.TRADE_LAG_DAYS)));
        if (!removed.equals(RemovedMarkets.NONE)) {
            findRemovedMarkets();
        }
        announced = removed;
    }

    /** The days from this one on were not booked in full, and will be booked afresh. */
    public void fallBehind(LocalDate from) {
        model.fallBehind(from);
    }

    /** Books the days after one date afresh, up to and including another, with every correction in the calendar. */
    public void restate(PortfolioCalendar calendar, LocalDate after, LocalDate through) {
        model.fallBehind(after);
        model.catchUpWithCorrections(calendar, targets, through);
    }

    /** Takes back every day after this one. */
    public void rewindTo(LocalDate date) {
        model.rewindTo(date);
    }

    /** For renames that came after the last rebalance, but are dated before it. */
    public void rename(Function<LocalDate, UnaryOperator<Instrument>> through) {
        model.rename(through);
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
        ModelBook named = model.committedBefore(calendar, asOf);
        Optional<ShareBook> book = followsReports ? reported.carried(calendar, asOf, asOf) : Optional.empty();
        Optional<String> obstacle = followsReports ? obstacle(book, calendar, asOf, standing) : Optional.empty();
        if (book.isEmpty() || obstacle.isPresent()) {
            return new Start(named.weights(), Optional.empty(), Set.of(), Optional.empty(), obstacle);
        }
        Map<Instrument, Double> weights = Holdings.of(
                        asOf, mandate.lead(), book.get().weights(reserveOf(book.get())))
                .weights();
        Set<Instrument> strangers = new LinkedHashSet<>(weights.keySet());
        named.instruments().forEach(strangers::remove);
        Report report = book.get().report();
        return new Start(
                weights,
                Optional.of(report.reportId()),
                strangers,
                review(report, calendar, new Actions(Map.of())).doubt(),
                obstacle);
    }

    private Optional<String> obstacle(
            Optional<ShareBook> book, PortfolioCalendar calendar, LocalDate asOf, Optional<RebalanceId> standing) {
        String remedy = ", and then run 'ridgelet rebalance'. A later date counts only once that day has closed";
        if (book.isEmpty()) {
            return Optional.of(
                    "there is no report of positions dated up to that day. Until there is one, no period has weights, and those of a backfill get no further notice. Send the book with 'ridgelet positions', dated the last closed day"
                            + remedy);
        }
        if (reserveOf(book.get()) > 0 && reserve.amount() >= book.get().value()) {
            return Optional.of("the reserve of " + Phrases.money(reserve.amount())
                    + " leaves nothing to invest. Lower it with 'ridgelet reserve', and then run 'ridgelet rebalance'");
        }
        return objection(book.get().report(), calendar.lead(), asOf, standing)
                .map(why -> why + ". Send the book with 'ridgelet positions', dated " + asOf + remedy)
                .or(() -> calendar.currencies()
                        .lack(book.get().currencies(), asOf)
                        .map(lack -> lack + ". Send the rates, or the book again, and then run 'ridgelet rebalance'"))
                .or(() ->
                        book.get().doubtAboutCurrencies().map(words -> words + ", and then run 'ridgelet rebalance'"));
    }

    /** A book whose value is not known is all cash, and has the same weights with any reserve. */
    private double reserveOf(ShareBook book) {
        return book.report().cash().isPresent() ? reserve.amount() : 0;
    }

    /** Whether a rebalance as of this date has no report at all to start from. */
    public boolean lacksReport(LocalDate asOf) {
        return followsReports && !reported.isKnownBefore(asOf.plusDays(1));
    }

    /**
     * Why a rebalance cannot start from this report; empty if it can. The last weights are traded after their date, so only a
     * report of a later trading day shows the fills. Until a later day has closed, it is enough that the report came after those weights.
     */
    private Optional<String> objection(Report report, MarketView lead, LocalDate asOf, Optional<RebalanceId> standing) {
        String subject = "the latest report of positions up to that day, of " + report.reportDate() + ", ";
        int mostDays = mandate.get(PortfolioSettings.MAX_REPORT_AGE_DAYS);
        if (report.reportDate().plusDays(mostDays).isBefore(asOf)) {
            return Optional.of(
                    subject + "is older than the " + Phrases.count(mostDays, "day") + " of max-report-age-days");
        }
        return standing.filter(last -> asOf.isAfter(last.asOf())
                        ? lead.tradingDays(last.asOf(), report.reportDate()).size()
                                < daysToFill(lead, last.asOf(), asOf)
                        : !report.afterWeights().equals(last.of(mandate.id())))
                .map(last -> subject + "cannot show what was traded for " + last.of(mandate.id()));
    }

    /** A rebalance that comes before the last weights are due to be filled cannot wait for that. */
    private int daysToFill(MarketView lead, LocalDate last, LocalDate asOf) {
        int lag = mandate.get(PortfolioSettings.TRADE_LAG_DAYS);
        return lag > 1 && lead.tradingDays(last, asOf).size() >= lag ? lag : 1;
    }

    /**
     * Takes the whole book at a date's close.
     *
     * @param flow if empty, that of any report which this one replaces
     */
    public Outcome take(
            String reportId,
            LocalDate date,
            List<Report.Stake> stakes,
            Cash cash,
            Optional<Double> flow,
            Optional<RebalanceId> standing) {
        if (!followsReports) {
            return Outcome.refused(mandate.id() + " has book: model, so it takes no reports. Set book: reported.");
        }
        if (!date.isAfter(reported.settledThrough())) {
            return Outcome.refused("The book is settled through " + reported.settledThrough() + ", so a report of "
                    + date + " can change nothing. Check its date.");
        }
        ReportIntake intake = new ReportIntake(mandate, timeline, date);
        Optional<Report> replaced = reported.of(date);
        double paidIn = flow.or(() -> replaced.map(Report::flow)).orElse(0.0);
        Report report;
        try {
            report = new Report(
                    reportId,
                    date,
                    standing.map(id -> id.of(mandate.id())).orElse(""),
                    date,
                    intake.place(stakes),
                    Optional.of(cash.named(currency)),
                    paidIn,
                    reserve.releasedBy(paidIn, replaced),
                    Optional.empty());
            intake.check(report);
        } catch (BadInputException e) {
            return Outcome.refused(String.valueOf(e.getMessage()));
        }
        ReportReview review = review(report, timeline.latest(), new Actions(timeline.announced()));
        boolean hadReserve = reserve.amount() > 0;
        reserve = reserve.after(report, replaced, review::mayHavePaid);
        reported.add(report);
        lastSent = date;

        List<Instrument> held = report.stakes().stream()
                .filter(stake -> stake.quantity() != 0)
                .map(Report.Stake::instrument)
                .toList();
        List<Instrument> unknown = held.stream().filter(intake::isUnknown).toList();
        StringBuilder message = new StringBuilder(
                mandate.id() + " holds " + Phrases.count(held.size(), "position") + " and " + cash.named(currency)
                        + " in cash at the close of " + date + ", worth "
                        + (Phrases.money(review.value()) + " " + currency).strip() + " in all."
                        + comparison(reconciliation().orElseThrow(), reportId));
        Stream.of(
                        Optional.of("The reserve is " + Phrases.money(reserve.amount()) + ".")
                                .filter(any -> hadReserve || reserve.amount() > 0),
                        review.doubt(),
                        reserve.doubt().or(() -> review.jump().map(Advisory::message)),
                        Optional.of(
                                        "The feed has no recent returns for " + Phrases.list(unknown)
                                                + ". Check the spelling: such a holding earns 0, and the next weights sell it unless it is restricted.")
                                .filter(any -> !unknown.isEmpty()))
                .flatMap(Optional::stream)
                .forEach(sentences -> message.append(' ').append(sentences));
        return new Outcome(
                true,
                message.toString(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                review.jump().stream()
                        .<PortfolioEvent>map(PortfolioEvent.Advice::new)
                        .toList());
    }

    private ReportReview review(Report report, PortfolioCalendar calendar, Actions announced) {
        Optional<ShareBook> earlier =
                reported.carried(calendar, report.reportDate().minusDays(1), report.heldOn());
        return new ReportReview(
                report, earlier.map(book -> book.anticipate(announced, report.heldOn())), calendar, announced);
    }

    /** Sentences on the prices of a report that the feed, as it stands, speaks against. */
    public Optional<String> doubtAboutPrices(Report report) {
        return review(report, timeline.latest(), new Actions(timeline.announced()))
                .doubt()
                .or(() -> currency.isEmpty()
                        ? Optional.empty()
                        : latest(timeline.latest(), LocalDate.MAX)
                                .flatMap(ShareBook::doubtAboutCurrencies)
                                .map(words -> words + "."));
    }

    /** A report that was sent after one with a later date may mean that the later date was a slip. */
    public Optional<String> doubtAboutDate(Report latest) {
        return Optional.of(lastSent)
                .filter(sent -> sent.isAfter(MarketHistory.NEVER) && sent.isBefore(latest.reportDate()))
                .map(sent -> "The report of " + latest.reportDate() + " is used, but one of " + sent
                        + " was sent after it. Send the present book again, dated " + latest.reportDate() + ".");
    }

    public Reserve reserve() {
        return reserve;
    }

    /** Keeps this much in cash, in place of any reserve so far. */
    public Outcome reserve(double amount) {
        Optional<ShareBook> book = latest(timeline.latest(), LocalDate.MAX)
                .filter(known -> known.report().cash().isPresent());
        if (amount > 0 && book.filter(known -> amount >= known.value()).isPresent()) {
            return Outcome.refused("The reserve must be less than the book, which is worth "
                    + Phrases.money(book.orElseThrow().value()) + ".");
        }
        reserve = new Reserve(amount, Optional.empty());
        return Outcome.done(
                amount == 0
                        ? mandate.id() + " has no reserve. The next orders invest all its cash."
                        : mandate.id() + " keeps " + Phrases.money(amount)
                                + " in cash. The next orders raise it; between rebalances, run 'ridgelet orders --remainder'. It ends when you set it to 0"
                                + (followsReports ? ", or report its payment with 'ridgelet positions --flow'." : "."));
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

    /** The latest report of all, carried to a date's close if it is older. Empty if the portfolio follows none. */
    public Optional<ShareBook> latest(PortfolioCalendar calendar, LocalDate through) {
        return followsReports ? reported.carried(calendar, LocalDate.MAX, through) : Optional.empty();
    }

    /** Of the latest report, even if its day has not closed yet. Empty if the portfolio follows none. */
    public Optional<Reconciliation> reconciliation() {
        PortfolioCalendar calendar = timeline.calendar();
        return latest(calendar, timeline.cursor())
                .map(book -> model.namedAsOf(calendar, timeline.cursor()).reconcile(book, reserveOf(book)));
    }

    /** The forecast for the book that counts, annualised; 0 if it holds nothing. */
    public double volatility() {
        PortfolioCalendar calendar = timeline.calendar();
        ModelBook named = model.namedAsOf(calendar, timeline.cursor());
        return calendar.lead()
                .lastTradingDay(timeline.cursor())
                .flatMap(day -> latest(calendar, day)
                        .map(book -> named.riskOf(
                                Holdings.of(day, mandate.lead(), book.weights(0)), ReportedBook.recent(calendar, day))))
                .orElse(named.risk())
                .volatility(calendar.lead().daysAYear(timeline.cursor()));
    }

    /** The reported book's last quarter, with every correction so far. */
    public List<BookDay> recentDays() {
        return followsReports
                ? reported.recentDays(timeline.latest(), timeline.lead().lastClose())
                : List.of();
    }

    /** All its days. The model's book has no value, so it starts at 1, and goes back a year. It restates that book, so ask a copy. */
    public List<BookDay> allDays() {
        if (followsReports) {
            return reported.allDays(timeline.latest(), timeline.lead().lastClose());
        }
        model.catchUpWithCorrections(timeline.latest(), targets, timeline.cursor());
        List<BookDay> days = new ArrayList<>();
        double value = 1;
        for (Map.Entry<LocalDate, Double> day : model.heldReturns().entrySet()) {
            value *= 1 + day.getValue();
            days.add(new BookDay(day.getKey(), value, day.getValue(), Double.NaN, Double.NaN, day.getValue()));
        }
        return days;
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

    /** What formats 2 and 6 added, which stands apart. */
    public void writeRestTo(StoredWriter out) {
        announced.writeTo(out);
        reserve.writeTo(out);
        out.writeDate(lastSent);
        reported.writeTo(out);
    }

    public void readRestFrom(StoredReader in) {
        announced = RemovedMarkets.readFrom(in);
        if (in.version() >= 6) {
            reserve = Reserve.readFrom(in);
            lastSent = in.readDate();
            reported.readFrom(in);
        }
    }
}
