package dev.ridgelet.app.orders;

import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes a portfolio's latest weights through the checks, to a file of orders or a preview of it. */
public final class OrderDesk {

    private final BookFiles files;
    private final Terms terms;
    private final Ledger ledger;
    private final TradingPolicy policy;
    private final Clock clock;
    private final Consumer<String> remarks;

    /** What a run that follows has said at its last try, and need not say again. */
    private List<String> said = List.of();

    private String orderedId = "";

    /** A batch that has been worked out, with every check that it fails. */
    private record Draft(
            Batch batch,
            Plan plan,
            List<Order> orders,
            Map<Check, String> failures,
            Optional<BatchRecord> last,
            Optional<BigDecimal> givenValue) {}

    /** The remarks are lines for the user. */
    public OrderDesk(
            String portfolio, BookFiles files, Terms terms, Path folder, Clock clock, Consumer<String> remarks) {

        this.files = files;
        this.terms = terms;
        this.clock = clock;
        this.remarks = line -> remarks.accept(BadInputException.printable(line));
        ledger = new Ledger(folder, portfolio);
        policy = new TradingPolicy(ledger, files, terms.maxAgeDays(), clock);
    }

    /** Throws {@link BadInputException} unless the portfolio has published some. */
    public static void requireWeights(PortfolioBook event) {
        Book.targetOf(event, false);
    }

    /** The orders that would be written next, which are a remainder once the weights have had theirs. Nothing is recorded. */
    public String preview(PortfolioBook event, boolean remainder) throws IOException {
        Draft draft = draft(
                event, false, remainder ? nextRemainder(event) : ledger.nextFor(Book.targetOf(event, false)), remarks);
        if (draft.batch.remainder() > 0 && !remainder) {
            Optional.ofNullable(draft.failures.remove(Check.UNCHANGED))
                    .ifPresent(found -> remarks.accept("Warning: " + found));
            remarks.accept("The orders of " + draft.batch.rebalanceId()
                    + " have been written already, so this shows what --remainder would order.");
        }
        return preview(draft);
    }

    /** The same for the weights that wait for approval. */
    public String proposal(PortfolioBook event) throws IOException {
        return preview(draft(event, true, Batch.firstOf(Book.targetOf(event, true)), remarks));
    }

    private String preview(Draft draft) throws IOException {
        require(draft.failures);
        String text = terms.format()
                .write(draft.batch, draft.orders.stream().map(Order::asPreview).toList(), draft.plan.book);
        remarks.accept("Would write " + summary(draft));
        return text;
    }

    /** Writes the weights' first orders, unless that has been done. */
    public Optional<Path> once(PortfolioBook event, OrderFolder folder) throws IOException {
        Map<Check, String> standing = standingObjections(event);
        if (!areAccepted(standing)) {
            require(standing);
        }
        TradingPolicy.Verdict verdict = policy.once(published(event));
        verdict.remark().ifPresent(remarks);
        if (verdict.action() != TradingPolicy.Action.ORDER) {
            return Optional.empty();
        }
        Draft draft = draft(event, false, Batch.firstOf(event.getTarget()), remarks);
        require(draft.failures);
        return Optional.of(write(draft, folder));
    }

    /** Writes what is left to do, if anything. The weights' age is no concern, since they have been traded already. */
    public Optional<Path> remainder(PortfolioBook event, OrderFolder folder) throws IOException {
        Draft draft = draft(event, false, nextRemainder(event), remarks);
        require(draft.failures);
        if (draft.orders.isEmpty()) {
            remarks.accept("Nothing is left to order for " + draft.batch.rebalanceId() + ". " + figures(draft.plan));
            return Optional.empty();
        }
        return Optional.of(write(draft, folder));
    }

    /** As {@link #once}, for a run that nobody watches and that tries again and again. A failed check makes it wait, and say why. */
    public Optional<Path> follow(PortfolioBook event, OrderFolder folder) throws IOException {
        List<String> lines = new ArrayList<>();
        Optional<Draft> ready = event.getTarget() != null ? readyDraft(event, lines::add) : Optional.empty();
        if (!lines.isEmpty() && !lines.equals(said)) {
            lines.forEach(remarks);
            said = lines;
        }
        if (ready.isEmpty()) {
            return Optional.empty();
        }
        orderedId = ready.get().batch.rebalanceId();
        said = List.of();
        return Optional.of(write(ready.get(), folder));
    }

    private Optional<Draft> readyDraft(PortfolioBook event, Consumer<String> lines) throws IOException {
        BookTarget weights = event.getTarget();
        Map<Check, String> failures = standingObjections(event);
        if (areAccepted(failures)) {
            TradingPolicy.Verdict verdict = policy.following(published(event));
            verdict.remark()
                    .filter(any -> !orderedId.equals(weights.getRebalanceId()))
                    .ifPresent(lines);
            if (verdict.action() != TradingPolicy.Action.ORDER) {
                return Optional.empty();
            }
            Draft draft = draft(event, false, Batch.firstOf(weights), lines);
            if (passes(draft.failures, lines)) {
                return Optional.of(draft);
            }
        } else {
            passes(failures, lines);
        }
        lines.accept("Waiting with " + weights.getRebalanceId() + " until the checks pass.");
        return Optional.empty();
    }

    /** Those that must be heard even if the weights have had their orders. */
    private static Map<Check, String> standingObjections(PortfolioBook event) {
        Map<Check, String> objections = Book.objections(event, false);
        objections.remove(Check.NOTICE);
        return objections;
    }

    private static Book published(PortfolioBook event) {
        return Book.of(event, false, Book.tradeDateOf(event));
    }

    private Batch nextRemainder(PortfolioBook event) throws IOException {
        Batch next = ledger.nextFor(Book.targetOf(event, false));
        if (next.remainder() == 0) {
            throw new BadInputException(ledger.folder() + " has no record of orders for " + next.rebalanceId()
                    + ", the latest weights. Check --out, or run this without --remainder");
        }
        return next;
    }

    private Draft draft(PortfolioBook event, boolean ofProposal, Batch batch, Consumer<String> lines)
            throws IOException {
        Consumer<String> warnings = warning -> lines.accept("Warning: " + warning + ".");
        Book given = files.read(event, ofProposal, warnings);
        List<String> newer = given.laterRestrictions();
        if (!newer.isEmpty()) {
            warnings.accept("the weights were made without these restrictions: " + Phrases.list(newer)
                    + ". The orders obey them, which may leave cash. To invest it, run 'ridgelet rebalance' first");
        }
        Optional<BatchRecord> first = ledger.read(
                        Optional.of(batch.withRemainder(0)).filter(any -> batch.remainder() > 0))
                .map(record -> record.carriedTo(given));
        Optional<BatchRecord> last = ledger.lastRecord().map(record -> record.carriedTo(given));
        // A book value that has not changed says nothing of the prices since, which would otherwise pass for cash.
        Book book = last.filter(record -> batch.remainder() > 0
                        && given.cash().isEmpty()
                        && record.givenBookValue() != null
                        && record.givenBookValue().compareTo(given.value().orElseThrow()) == 0)
                .map(record -> given.with(
                        given.lines(),
                        Optional.empty(),
                        Optional.of(Cash.of(record.cashAfterFills(given.lines()))),
                        given.origin()))
                .orElse(given);
        if (!book.equals(given)) {
            warnings.accept(
                    "--book-value has not changed, so the cash is worked out from fills at the last orders' prices. To be exact, give --cash instead");
        }
        book.origin()
                .reportId()
                .ifPresent(id -> lines.accept(
                        "The holdings are those of the report " + id + ", in the shares of " + book.tradeDate() + "."));
        Plan plan = new Plan(book, terms, first);
        plan.warnings(batch, last).forEach(warnings);
        Map<Check, String> failures = BookChecks.of(plan, batch, last);
        Stream.of(book.doubts(), Book.objections(event, ofProposal))
                .forEach(more -> more.forEach((check, found) -> failures.merge(check, found, Check::both)));
        if (!plan.halted.isEmpty() && terms.accepted().contains(Check.HALTED)) {
            failures.put(
                    Check.HALTED,
                    "These have stopped reporting returns, and are traded all the same: " + Phrases.list(plan.halted)
                            + ".");
        }
        return new Draft(batch, plan, plan.orders(batch), failures, last, given.value());
    }

    private boolean passes(Map<Check, String> failures, Consumer<String> lines) {
        failures.forEach((check, found) -> lines.accept(
                terms.accepted().contains(check)
                        ? "Accepted " + check + ": " + found
                        : "Failed " + check + ": " + found + " To override this, give --accept " + check + "."));
        return areAccepted(failures);
    }

    private boolean areAccepted(Map<Check, String> failures) {
        return terms.accepted().containsAll(failures.keySet());
    }

    private void require(Map<Check, String> failures) {
        if (!passes(failures, remarks)) {
            throw new BadInputException("a check has failed, so no orders were written");
        }
    }

    private Path write(Draft draft, OrderFolder folder) throws IOException {
        Plan plan = draft.plan;
        Map<String, String> accepted = new TreeMap<>();
        draft.failures.forEach((check, found) -> accepted.put(check.toString(), found));
        Map<String, String> ids = new LinkedHashMap<>();
        draft.orders.forEach(order -> ids.put(order.shortId(), order.id()));
        List<BatchRecord.Row> rows = new ArrayList<>();
        for (int i = 0; i < plan.lines.size(); i++) {
            Line line = plan.lines.get(i);
            BigDecimal price = line.price().orElse(null);
            rows.add(new BatchRecord.Row(
                    line.instrument().market(),
                    line.name(),
                    line.held(),
                    plan.trade(i),
                    price,
                    plan.target[i],
                    line.listing().rate()));
        }
        BatchRecord record = new BatchRecord(
                draft.batch.label(),
                draft.last.map(BatchRecord::batch).orElse(null),
                clock.instant().toString(),
                System.getProperty("user.name"),
                plan.book.origin().reportId().orElse(null),
                plan.valuation.value(),
                draft.givenValue.orElse(null),
                plan.valuation.cash(),
                accepted,
                rows,
                ids,
                plan.book.event().getDate().toString(),
                BatchRecord.allowedFor(plan.book),
                plan.currencyTrades());
        String text = terms.format().write(draft.batch, draft.orders, plan.book);
        Path file = folder.write(plan.book.target(), draft.batch, terms.format(), text, record);
        remarks.accept("Wrote " + summary(draft)
                + (accepted.isEmpty()
                        ? ""
                        : " What was accepted is recorded in " + ledger.recordOf(draft.batch) + "."));
        return file;
    }

    private static String summary(Draft draft) {
        double worth = draft.plan.turnover() * draft.plan.valuation.invested();
        return Phrases.count(draft.orders.size(), "order") + " for " + draft.batch.rebalanceId()
                + (draft.batch.remainder() > 0 ? ", remainder " + draft.batch.remainder() : "")
                + String.format(Locale.ROOT, ", worth %,.0f in all. ", worth) + figures(draft.plan);
    }

    private static String figures(Plan plan) {
        return "Cash left " + Phrases.money(plan.cashLeft()) + ", turnover " + Phrases.percent(plan.turnover())
                + ", distance from the target " + Phrases.percent(plan.distanceFromTarget()) + "."
                + plan.currencyTrades().entrySet().stream()
                        .map(trade -> (trade.getValue() > 0 ? " Buy " : " Sell ")
                                + Phrases.money(Math.abs(trade.getValue())) + " " + trade.getKey() + " for about "
                                + Phrases.money(
                                        Math.abs(trade.getValue()) * Listing.rate(plan.book.event(), trade.getKey()))
                                + " " + plan.book.origin().currency() + ".")
                        .collect(Collectors.joining());
    }
}
