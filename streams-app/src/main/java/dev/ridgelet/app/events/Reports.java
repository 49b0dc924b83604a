package dev.ridgelet.app.events;

import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.CurrencyCodes;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.internal.book.Report;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a report of positions, gives it its id, and words its answer. */
public final class Reports {
    /** The action in a report's answer. */
    public static final String ACTION = "positions";

    private static final int LONGEST_TEXT = 1000;
    private static final int MOST_CURRENCIES = 200;

    /** Names a report by its date and its place on the positions topic, as {@code DATE@PARTITION:OFFSET}. */
    public record Id(LocalDate date, int partition, long offset) {
        public static Id parse(String id) {
            String[] parts = id.split("[@:]", -1);
            return new Id(LocalDate.parse(parts[0]), Integer.parseInt(parts[1]), Long.parseLong(parts[2]));
        }

        @Override
        public String toString() {
            return date + "@" + partition + ":" + offset;
        }
    }

    private Reports() {}

    /** Why a report that was sent at this time cannot be used; empty if it can. Half a book is of no use, so one bad row refuses it all. */
    public static Optional<String> problem(Positions report, Instant sent) {
        try {
            Bounds.checkedId("portfolio", report.getPortfolio());
        } catch (IllegalArgumentException e) {
            return Optional.of(BadInputException.quote(report.getPortfolio()) + " cannot be the name of a portfolio");
        }
        LocalDate latest = LocalDate.ofInstant(sent, ZoneOffset.UTC).plusDays(InputDecoder.MOST_DAYS_AHEAD);
        if (report.getDate().isBefore(Bounds.FIRST_DATE)
                || report.getDate().isAfter(latest)
                || report.getDate().isAfter(Bounds.LAST_DATE)) {
            return Optional.of(
                    "date must be from " + Bounds.FIRST_DATE + " to " + latest + "; found " + report.getDate());
        }
        if (report.getFlow() != null && !Double.isFinite(report.getFlow())) {
            return Optional.of("flow must be a finite amount; found " + report.getFlow());
        }
        if (report.getReportedBy().length() > LONGEST_TEXT) {
            return Optional.of("reportedBy is longer than " + LONGEST_TEXT + " characters");
        }
        if (report.getPositions().size() > Bounds.INSTRUMENTS_PER_DAY) {
            return Optional.of(
                    "the report has " + Phrases.count(report.getPositions().size(), "position") + ", and the limit is "
                            + Bounds.INSTRUMENTS_PER_DAY);
        }
        Set<Instrument> listed = new HashSet<>();
        for (ReportedPosition position : report.getPositions()) {
            Optional<String> problem =
                    listed.add(instrument(position)) ? problem(position) : Optional.of("is listed twice");
            if (problem.isPresent()) {
                return Optional.of(BadInputException.quote(position.getInstrument()) + " " + problem.get());
            }
        }
        if (report.getBalances().size() > MOST_CURRENCIES) {
            return Optional.of("the report has cash in " + report.getBalances().size()
                    + " currencies, and the limit is " + MOST_CURRENCIES);
        }
        return Stream.concat(Stream.of(Map.entry("", report.getCash())), report.getBalances().entrySet().stream())
                .filter(cash -> !Double.isFinite(cash.getValue())
                        || !(cash.getKey().isEmpty() || CurrencyCodes.isCode(cash.getKey())))
                .findFirst()
                .map(cash -> "cash must be a finite amount, under a code such as JPY; found "
                        + BadInputException.quote((cash.getValue() + " " + cash.getKey()).strip()));
    }

    private static Optional<String> problem(ReportedPosition position) {
        String market = instrument(position).market();
        if (!Double.isFinite(position.getQuantity())) {
            return Optional.of("has a quantity of " + position.getQuantity());
        }
        if (!(position.getPrice() >= 0 && Double.isFinite(position.getPrice()))) {
            return Optional.of("has a price of " + position.getPrice()
                    + ". Give the last known price, or 0 for a holding that is worthless");
        }
        if (position.getCurrency() != null && !CurrencyCodes.isCode(position.getCurrency())) {
            return Optional.of("has the currency " + BadInputException.quote(position.getCurrency())
                    + ", which is no code such as JPY");
        }
        return Bounds.nameProblem(position.getInstrument())
                .or(() -> market.isEmpty()
                        ? Optional.empty()
                        : Bounds.nameProblem(market).map("has a market that "::concat));
    }

    private static Instrument instrument(ReportedPosition position) {
        return new Instrument(requireNonNullElse(position.getMarket(), ""), position.getInstrument());
    }

    public static List<Report.Stake> stakes(Positions report) {
        return report.getPositions().stream()
                .map(position -> new Report.Stake(
                        instrument(position),
                        position.getQuantity(),
                        position.getPrice(),
                        requireNonNullElse(position.getCurrency(), "")))
                .toList();
    }

    /** As {@link Commands#answer}. */
    public static CommandAnswer answer(Positions report, Id id, Outcome outcome, LocalDate effectiveAfter, long nowMs) {
        return Commands.answer(
                OperatorCommand.newBuilder()
                        .setCommandId(id.toString())
                        .setAction(ACTION)
                        .setIssuedBy(report.getReportedBy())
                        .setPortfolio(report.getPortfolio())
                        .setDate(report.getDate())
                        .build(),
                outcome,
                effectiveAfter,
                nowMs);
    }
}
