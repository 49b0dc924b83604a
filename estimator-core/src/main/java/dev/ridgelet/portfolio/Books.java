package dev.ridgelet.portfolio;

import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** A portfolio's two books, the model's and the reported one, and which of them counts under its mandate. */
final class Books {
    /** @param obstacle why the rebalance must be skipped, if it must */
    record Start(StartingBook book, Optional<String> obstacle) {}

    private final Mandate mandate;
    private final PortfolioState state;
    private final ReportedBook reported;
    private final RebalanceArchive archive;

    Books(Mandate mandate, PortfolioState state, ReportedBook reported, RebalanceArchive archive) {
        this.mandate = mandate;
        this.state = state;
        this.reported = reported;
        this.archive = archive;
    }

    boolean holdAnythingOn(LocalDate date) {
        return !state.book.isEmpty() || (PortfolioSettings.followsReports(mandate) && reported.isKnownBefore(date));
    }

    Start startOfRebalance(PortfolioCalendar calendar, MarketView lead, LocalDate asOf) {
        state.book.catchUpWithCorrections(calendar, archive, asOf);
        ModelBook model = state.book.namedAsOf(calendar, asOf);
        StartingBook ofModel = StartingBook.of(model.weights());
        if (!PortfolioSettings.followsReports(mandate)) {
            return new Start(ofModel, Optional.empty());
        }
        Optional<BookSnapshot> latest = reported.at(calendar, asOf);
        Optional<String> obstacle = StartingBook.objection(latest, mandate, lead, asOf, state.issuer.standing());
        if (obstacle.isPresent()) {
            return new Start(ofModel, obstacle);
        }
        BookSnapshot report = latest.orElseThrow();
        return new Start(StartingBook.of(report, model, reported.doubtAbout(report, calendar)), Optional.empty());
    }

    /** The target drifts on in either case, but a portfolio that follows reports speaks only of what they show. */
    List<PortfolioEvent> earn(PortfolioCalendar calendar, LocalDate date) {
        double borrowBps = mandate.get(PortfolioSettings.BORROW_BPS);
        if (!PortfolioSettings.followsReports(mandate)) {
            return state.book.earn(calendar, archive, date, borrowBps);
        }
        List<PortfolioEvent> ofModel = state.book.isEmpty() ? List.of() : state.book.earn(calendar, archive, date, 0);
        return reported.isKnownBefore(date)
                ? reported.earn(
                        calendar,
                        date,
                        state.book.namedAsOf(calendar, date),
                        ofModel.stream().findFirst().map(PortfolioEvent.Day.class::cast),
                        borrowBps)
                : List.of();
    }
}
