package dev.ridgelet.portfolio.internal.book;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.Reconciliation;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import dev.ridgelet.portfolio.internal.calendar.TradingDay;
import dev.ridgelet.portfolio.internal.risk.RiskTracker;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The book that a desk says it holds: its latest report, carried through the days since. It is worked out from the reports each
 * time, so a late report, a correction or a retraction needs no undoing. Not thread-safe.
 */
final class ReportedBook {
    /** For daily risk, older trading days are settled. They also weigh next to nothing in an average of variance. */
    private static final int OPEN_DAYS = 63;

    private final ReportArchive archive;
    private final Timeline timeline;
    private Optional<Report> settled = Optional.empty();
    private Optional<Reconciliation> lastDay = Optional.empty();

    ReportedBook(ReportArchive archive, Timeline timeline) {
        this.archive = archive;
        this.timeline = timeline;
    }

    /** The book on its way through the days and the reports, from one date to any later one. */
    private final class Walk {
        private final PortfolioCalendar calendar;
        private final List<BookDay> days = new ArrayList<>();
        private LocalDate taken;
        private ShareBook book;
        private double shareOfPeak;
        private double flow;
        private double held;

        /** The weights before the last day. */
        private Map<Instrument, Double> before = Map.of();

        Walk(PortfolioCalendar calendar, Report first, LocalDate from, LocalDate through) {
            this.calendar = calendar;
            taken = from;
            book = new ShareBook(first, calendar).advance(from);
            shareOfPeak = first.settledShareOfPeak().orElse(1.0);
            double value = money(book.value());
            if (calendar.lead().isTradingDay(from)) {
                days.add(new BookDay(from, value, Double.NaN, first.flow(), money(book.cash()), Double.NaN));
            }
            for (LocalDate day : calendar.lead().tradingDays(from, through)) {
                takeThrough(day.minusDays(1));
                before = day.equals(through) ? book.weights(0) : before;
                double opening = book.value();
                double closing = book.advance(day).value();
                held = opening > 0 && Double.isFinite(closing / opening) ? (closing - opening) / opening : 0;
                shareOfPeak = RiskTracker.shareOfPeakAfter(shareOfPeak, held);
                takeThrough(day);
                double now = money(book.value());
                days.add(new BookDay(
                        day,
                        now,
                        value > 0 ? (now - flow - value) / value : Double.NaN,
                        flow,
                        money(book.cash()),
                        held));
                value = now;
                flow = 0;
            }
            takeThrough(through);
        }

        private double money(double amount) {
            return book.report().cash().isPresent() ? amount : Double.NaN;
        }

        private void takeThrough(LocalDate date) {
            for (LocalDate next = archive.dates().higher(taken);
                    next != null && !next.isAfter(date);
                    next = archive.dates().higher(next)) {
                taken = next;
                book = new ShareBook(read(next), calendar);
                flow += book.report().flow();
            }
        }
    }

    private Report read(LocalDate date) {
        return Report.fromBytes(archive.read(date));
    }

    Optional<Report> of(LocalDate date) {
        return Optional.of(date).filter(archive.dates()::contains).map(this::read);
    }

    /** No report up to this date can be taken any more. Release 0.3.0 kept the settled book among the reports. */
    LocalDate settledThrough() {
        return settled.map(Report::heldOn)
                .or(() -> archive.dates().stream()
                        .findFirst()
                        .filter(first -> read(first).settledShareOfPeak().isPresent()))
                .orElse(MarketHistory.NEVER);
    }

    void add(Report report) {
        archive.write(report.reportDate(), report.toBytes());
    }

    /** Those of the latest report up to a date. */
    Stream<String> currencies(LocalDate date) {
        return Stream.ofNullable(archive.dates().floor(date)).map(this::read).flatMap(Report::currencies);
    }

    boolean isKnownBefore(LocalDate date) {
        return archive.dates().lower(date) != null;
    }

    /** The latest report dated up to one day, carried to the close of another. */
    Optional<ShareBook> carried(PortfolioCalendar calendar, LocalDate datedBy, LocalDate through) {
        return Optional.ofNullable(archive.dates().floor(datedBy))
                .map(date -> settled.filter(book -> book.heldOn().isAfter(date) && hasExpired(date))
                        .orElseGet(() -> read(date)))
                .map(report -> new ShareBook(report, calendar).advance(through));
    }

    private boolean hasExpired(LocalDate date) {
        return timeline.lead().hasExpired(date);
    }

    /** The trading days from the first report whose days are still stored, up to and including a date. */
    List<BookDay> allDays(PortfolioCalendar calendar, LocalDate through) {
        return archive.dates().stream()
                .filter(date -> !hasExpired(date))
                .findFirst()
                .map(first -> new Walk(calendar, read(first), first, through).days)
                .orElseGet(() -> recentDays(calendar, through));
    }

    /** The same for the days that are not settled. */
    List<BookDay> recentDays(PortfolioCalendar calendar, LocalDate through) {
        return archive.dates().isEmpty() ? List.of() : walk(calendar, through).days;
    }

    private Walk walk(PortfolioCalendar calendar, LocalDate through) {
        LocalDate from = settled.map(Report::heldOn).orElseGet(archive.dates()::first);
        return new Walk(calendar, settled.orElseGet(() -> read(from)), from, through);
    }

    /**
     * Books a trading day, before which there must be a report. There are no figures while a rate is missing.
     *
     * @param modelDay what the target, which has been moved on already and has this date's names, made of the same day, with no
     *     borrowing; empty if there is none
     */
    List<PortfolioEvent> earn(
            PortfolioCalendar calendar,
            LocalDate date,
            ModelBook model,
            Optional<PortfolioEvent.Day> modelDay,
            double borrowBps,
            double reserve) {
        List<TradingDay> recent = recent(calendar, date);
        settle(calendar, calendar.dayBefore(recent.get(0).date()));
        Walk walk = walk(calendar, date);
        if (Double.isNaN(walk.book.value())) {
            return List.of();
        }
        Holdings holdings = Holdings.of(date, timeline.markets().get(0), walk.book.weights(0));
        lastDay = Optional.of(model.reconcile(walk.book, reserve));
        LocalDate eve = calendar.dayBefore(date);
        Holdings.Earnings ofWeights =
                Holdings.of(eve, timeline.markets().get(0), walk.before).earn(calendar.day(date, eve));
        // These weights have no memory of who was silent, and one notice is enough.
        TradingDay dayBefore = calendar.day(eve, eve);
        Holdings.Earnings earnings = new Holdings.Earnings(
                modelDay.map(PortfolioEvent.Day::modelReturn).orElse(0.0),
                walk.held,
                ofWeights.shorts(),
                ofWeights.fellSilent().stream()
                        .filter(instrument -> !Double.isNaN(dayBefore.returnOf(instrument)))
                        .toList());
        int year = calendar.lead().daysAYear(date);
        double cost = modelDay.map(PortfolioEvent.Day::cost).orElse(0.0) + earnings.borrowing(borrowBps, year);
        return earnings.events(
                date, cost, model.riskOf(holdings, recent), 1 - walk.shareOfPeak, holdings.gross(), year);
    }

    static List<TradingDay> recent(PortfolioCalendar calendar, LocalDate date) {
        return calendar.days(calendar.lead().lastTradingDays(date, OPEN_DAYS), date);
    }

    /** As of the day that was last booked by this object. */
    Optional<Reconciliation> lastDay() {
        return lastDay;
    }

    /** Reports stay for as long as their days do, and so does the last one before those. */
    private void settle(PortfolioCalendar calendar, LocalDate through) {
        if (isKnownBefore(through) && through.isAfter(settledThrough())) {
            Walk walk = walk(calendar, through);
            settled = Optional.of(walk.book.advance(through).settled(walk.shareOfPeak));
            while (archive.dates().size() > 1
                    && hasExpired(requireNonNull(
                            archive.dates().higher(archive.dates().first())))) {
                archive.delete(archive.dates().first());
            }
        }
    }

    void writeTo(StoredWriter out) {
        out.writeOptional(settled, report -> out.writeBytes(report.toBytes()));
    }

    void readFrom(StoredReader in) {
        settled = in.readOptional(() -> Report.fromBytes(in.readBytes()));
    }
}
