package dev.ridgelet.portfolio.internal.book;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.risk.RiskTracker;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/**
 * The book that a desk says it holds: its latest report, drifted by the returns since. The recent days are worked out from
 * the reports each time, so a late report, a correction or a retraction needs no undoing. Not thread-safe.
 */
final class ReportedBook {
    /** Older trading days are settled. They also weigh next to nothing in an average of variance. */
    private static final int OPEN_DAYS = 63;

    private final ReportArchive archive;
    private Optional<Reconciliation> lastDay = Optional.empty();

    ReportedBook(ReportArchive archive) {
        this.archive = archive;
    }

    /** The book on its way through the days, from one stored date to any later one. */
    private final class Walk {
        private LocalDate taken;
        private Report book;
        private double shareOfPeak;
        private Holdings.Earnings earnings = new Holdings.Earnings(0, 0, 0, List.of());

        Walk(PortfolioCalendar calendar, LocalDate from, LocalDate through) {
            taken = from;
            book = read(from);
            shareOfPeak = book.settledShareOfPeak().orElse(1.0);
            for (LocalDate day : calendar.lead().tradingDays(from, through)) {
                takeLatestBy(day.minusDays(1));
                earnings = book.holdings().earn(calendar.day(day, book.reportDate()));
                shareOfPeak = RiskTracker.shareOfPeakAfter(shareOfPeak, earnings.held());
            }
            takeLatestBy(through);
        }

        private void takeLatestBy(LocalDate date) {
            LocalDate latest = archive.dates().floor(date);
            if (latest != null && latest.isAfter(taken)) {
                taken = latest;
                book = read(latest);
            }
        }
    }

    private Report read(LocalDate date) {
        return Report.fromBytes(archive.read(date));
    }

    /** No report up to this date can be taken any more. */
    LocalDate settledThrough() {
        return archive.dates().stream()
                .findFirst()
                .filter(first -> read(first).settledShareOfPeak().isPresent())
                .orElse(MarketHistory.NEVER);
    }

    void add(Report report) {
        archive.write(report.reportDate(), report.toBytes());
    }

    boolean isKnownBefore(LocalDate date) {
        return archive.dates().lower(date) != null;
    }

    /** The latest report dated up to this day, drifted to its close. */
    Optional<Report> at(PortfolioCalendar calendar, LocalDate date) {
        return Optional.ofNullable(archive.dates().floor(date))
                .map(from -> new Walk(calendar, from, date).book.namedAsOf(calendar, date));
    }

    /** Sentences on any prices of this report that the one before it and the feed speak against. */
    Optional<String> doubtAbout(Report report, PortfolioCalendar calendar) {
        return Optional.ofNullable(archive.dates().lower(report.reportDate()))
                .map(this::read)
                .flatMap(earlier -> Optional.of(report.pricesUnlike(earlier, calendar))
                        .filter(unlike -> !unlike.isEmpty())
                        .map(unlike -> "These prices of " + report.reportDate() + " are far from those of "
                                + earlier.reportDate() + " as the feed has moved them: " + Phrases.list(unlike)
                                + ". Look for a wrong unit, or a split that the quantity lacks."));
    }

    /** The latest report of all, drifted to this day if it is older. */
    Optional<Report> latest(PortfolioCalendar calendar, LocalDate date) {
        return archive.dates().isEmpty()
                ? Optional.empty()
                : Optional.of(new Walk(calendar, archive.dates().last(), date).book.namedAsOf(calendar, date));
    }

    /**
     * Books a trading day, before which there must be a report.
     *
     * @param modelDay what the target, which has been moved on already and has this date's names, made of the same day, with no borrowing; empty if there is none
     */
    List<PortfolioEvent> earn(
            PortfolioCalendar calendar,
            LocalDate date,
            ModelBook model,
            Optional<PortfolioEvent.Day> modelDay,
            double borrowBps) {
        List<TradingDay> recent = calendar.days(calendar.lead().lastTradingDays(date, OPEN_DAYS), date);
        LocalDate before = calendar.dayBefore(date);
        settle(calendar, calendar.dayBefore(recent.get(0).date()));
        Walk walk = new Walk(calendar, archive.dates().first(), date);
        Report book = walk.book.namedAsOf(calendar, date);
        Holdings holdings = book.holdings();
        RiskTracker risk = model.riskOf(holdings, recent);

        lastDay = Optional.of(model.reconcile(book));
        // Each report starts with no memory of who was silent, and one notice is enough.
        TradingDay dayBefore = calendar.day(before, book.reportDate());
        Holdings.Earnings earnings = new Holdings.Earnings(
                modelDay.map(PortfolioEvent.Day::modelReturn).orElse(0.0),
                walk.earnings.held(),
                walk.earnings.shorts(),
                walk.earnings.fellSilent().stream()
                        .filter(instrument -> !Double.isNaN(dayBefore.returnOf(instrument)))
                        .toList());
        double cost = modelDay.map(PortfolioEvent.Day::cost).orElse(0.0) + earnings.borrowing(borrowBps);
        return earnings.events(date, cost, risk, 1 - walk.shareOfPeak, holdings.gross());
    }

    /** As of the day that was last booked by this object. */
    Optional<Reconciliation> lastDay() {
        return lastDay;
    }

    private void settle(PortfolioCalendar calendar, LocalDate through) {
        if (isKnownBefore(through)) {
            Walk walk = new Walk(calendar, archive.dates().first(), through);
            archive.write(through, walk.book.settledAt(walk.shareOfPeak).toBytes());
            List.copyOf(archive.dates().headSet(through, false)).forEach(archive::delete);
        }
    }
}
