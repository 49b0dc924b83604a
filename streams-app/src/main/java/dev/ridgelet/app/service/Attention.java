package dev.ridgelet.app.service;

import dev.ridgelet.app.topology.MarketStatus;
import dev.ridgelet.app.topology.PortfolioStatus;
import dev.ridgelet.events.BookLine;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Reconciliation;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Something that an operator should look at.
 *
 * @param isUrgent whether weights are, or may be, missing or wrong because of it
 * @param subject the market or the portfolio, the reason of some dead letters, or a part of the cluster
 */
record Attention(boolean isUrgent, String subject, String problem, String remedy) {
    /** As in the alerts. */
    private static final Duration GRACE = Duration.ofHours(6);

    private static final double OFF_TARGET = 0.1;

    private static final Duration DEAD_LETTERS_MATTER_FOR = Duration.ofDays(1);

    /** All that this instance knows of, the urgent ones first. */
    static List<Attention> all(StatusBoard board, Instant now) {
        List<Attention> all = new ArrayList<>();
        board.registryProblem()
                .ifPresent(problem -> all.add(new Attention(
                        true, "schema registry", "This instance is waiting, since " + problem + ".", "")));
        board.topicRisks().forEach(risk -> all.add(new Attention(false, "topics", risk + " Then restart.", "")));
        board.markets().forEach(market -> all.addAll(of(market, now)));
        board.portfolios().forEach(portfolio -> all.addAll(of(portfolio)));
        board.deadLetters().forEach((reason, letters) -> {
            if (letters.last().plus(DEAD_LETTERS_MATTER_FOR).isAfter(now)) {
                all.add(new Attention(
                        false,
                        reason,
                        Phrases.count(letters.count(), "dead letter") + " since this instance started. The latest: "
                                + letters.detail() + ".",
                        "ridgelet tail dead-letters --from-beginning"));
            }
        });
        all.sort(Comparator.comparing(one -> !one.isUrgent));
        return all;
    }

    private static List<Attention> of(MarketStatus status, Instant now) {
        String market = status.market();
        if (!status.doubtfulDates().isEmpty()) {
            return List.of(new Attention(
                    true,
                    market,
                    "Closed by the feed, but not whole: " + Phrases.list(status.doubtfulDates())
                            + ". Send it again, or take it as it is.",
                    "ridgelet close --market " + market + " --date "
                            + status.doubtfulDates().get(status.doubtfulDates().size() - 1)));
        }
        LocalDate today = LocalDate.ofInstant(now.minus(GRACE), ZoneOffset.UTC);
        return status.nextExpected().filter(today::isAfter).stream()
                .map(date -> new Attention(
                        true,
                        market,
                        "The feed is overdue: it has not sent " + date
                                + ". Check the feed, and look for refused records.",
                        "ridgelet tail dead-letters --from-beginning"))
                .toList();
    }

    static List<Attention> of(PortfolioStatus status) {
        String id = status.mandate().id();
        List<Attention> all = new ArrayList<>();
        if (status.skipped()) {
            String why = status.notices().stream()
                    .filter(notice -> notice.getCode().equals(Advisory.Code.REBALANCE_SKIPPED.name()))
                    .reduce((earlier, later) -> later)
                    .map(notice -> " " + notice.getMessage())
                    .orElse("");
            all.add(new Attention(
                    true, id, "The last rebalance was skipped." + why, "ridgelet rebalance --portfolio " + id));
        }
        status.operated()
                .proposal()
                .ifPresent(proposal -> all.add(new Attention(
                        true,
                        id,
                        "The proposal " + proposal + " is waiting for approval.",
                        "ridgelet approve " + proposal)));
        ofBook(status).ifPresent(all::add);
        status.book().map(PortfolioStatus.Book::event).ifPresent(book -> {
            book.getProblems().forEach(problem -> all.add(new Attention(true, id, problem.getMessage(), "")));
            List<String> suspects = book.getLines().stream()
                    .filter(BookLine::getSuspect)
                    .map(line -> new Instrument(line.getMarket(), line.getInstrument()).qualifiedName())
                    .toList();
            if (!suspects.isEmpty()) {
                all.add(new Attention(
                        true,
                        id,
                        "Not traded, since a suspect move is held: " + Phrases.list(suspects)
                                + ". Correct the price, or send the action that explains or confirms it.",
                        "ridgelet feed --market "
                                + Instrument.parse(suspects.get(0), any -> true).market() + " --actions FILE"));
            }
            if (book.getReserve() > 0) {
                all.add(new Attention(
                        false,
                        id,
                        Phrases.money(book.getReserve())
                                + " is reserved for a withdrawal. Once it is paid, report that.",
                        PortfolioSettings.followsReports(status.mandate())
                                ? "ridgelet positions FILE --portfolio " + id + " --date DATE --flow -"
                                        + BigDecimal.valueOf(book.getReserve())
                                                .stripTrailingZeros()
                                                .toPlainString()
                                : "ridgelet reserve --portfolio " + id + " --amount 0"));
            }
        });
        if (status.operated().paused()) {
            all.add(new Attention(
                    false, id, "Paused, so it publishes no weights.", "ridgelet resume --portfolio " + id));
        }
        status.operated()
                .restrictions()
                .forEach((instrument, rule) -> all.add(
                        new Attention(false, id, instrument.qualifiedName() + " is restricted: " + rule + ".", "")));
        return all;
    }

    private static Optional<Attention> ofBook(PortfolioStatus status) {
        String id = status.mandate().id();
        if (!PortfolioSettings.followsReports(status.mandate())) {
            return Optional.empty();
        }
        String send = "ridgelet positions FILE --portfolio " + id + " --date DATE";
        if (status.reconciliation().isEmpty()) {
            return Optional.of(new Attention(
                    true,
                    id,
                    "No positions have been reported, so it has no risk figures and cannot rebalance.",
                    send));
        }
        Reconciliation report = status.reconciliation().get();
        if (status.last()
                .filter(last -> !report.reportDate().isAfter(last.weights().getAsOf()))
                .isPresent()) {
            return Optional.of(new Attention(
                    false,
                    id,
                    "No report shows the fills of its last weights yet. The next rebalance needs one.",
                    send));
        }
        return report.distance()
                .filter(distance -> distance > OFF_TARGET)
                .map(distance -> new Attention(
                        true,
                        id,
                        "The book of " + report.reportDate() + " is " + Phrases.percent(distance) + " from its target.",
                        "ridgelet orders --portfolio " + id + (hasPrices(status) ? "" : " --prices FILE")
                                + " --remainder"));
    }

    private static boolean hasPrices(PortfolioStatus status) {
        return status.book()
                .filter(book -> book.event().getLines().stream()
                        .anyMatch(line -> line.getPrice() != null
                                && line.getPrice().getOrigin().equals("CLOSE")))
                .isPresent();
    }
}
