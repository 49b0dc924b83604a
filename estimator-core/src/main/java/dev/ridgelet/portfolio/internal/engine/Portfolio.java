package dev.ridgelet.portfolio.internal.engine;

import dev.ridgelet.internal.Cash;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.internal.history.Adjustment;
import dev.ridgelet.market.internal.history.Lineage;
import dev.ridgelet.market.internal.history.MarketHistory;
import dev.ridgelet.market.internal.history.MarketView;
import dev.ridgelet.market.internal.history.Rates;
import dev.ridgelet.market.internal.history.Weekend;
import dev.ridgelet.portfolio.Decision;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.Outcome;
import dev.ridgelet.portfolio.PortfolioEvent;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.Rebalance;
import dev.ridgelet.portfolio.ReportArchive;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.book.Bookkeeper;
import dev.ridgelet.portfolio.internal.book.Report;
import dev.ridgelet.portfolio.internal.calendar.PortfolioCalendar;
import dev.ridgelet.portfolio.internal.calendar.Timeline;
import dev.ridgelet.portfolio.internal.calendar.Timeline.SchedulePeriod;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import dev.ridgelet.portfolio.internal.names.Names;
import dev.ridgelet.portfolio.internal.rebalance.DueRebalance;
import dev.ridgelet.portfolio.internal.rebalance.Publications;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceArchive;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceInputs;
import dev.ridgelet.portfolio.internal.rebalance.RebalanceRecord;
import dev.ridgelet.portfolio.internal.rebalance.RowFacts;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One portfolio's walk through its markets' histories. Call {@link #step} until it waits; when a rebalance is due,
 * decide it and pass the result to {@link #settle}. The events depend on each market's own feed, and not on how the feeds
 * interleave or how late the calls come. Not thread-safe.
 */
public final class Portfolio {
    /** Format 2 adds all that follows the facts, 3 and 4 each one more field, 5 has the facts as tables, 6 the reserve and more of a proposal, and 7 the weights that wait to be filled. */
    private static final int FORMAT = 7;

    private static final String PAUSED =
            "the portfolio is paused. After 'ridgelet resume', 'ridgelet rebalance' makes up for it";

    /**
     * What a portfolio reads and writes outside itself.
     *
     * @param fedMarkets the markets whose histories are kept up to date, whether or not they are in the mandate
     * @param announced each market's corporate actions after its last close
     */
    public record Surroundings(
            Function<String, MarketHistory> markets,
            Set<String> fedMarkets,
            RebalanceArchive archive,
            ReportArchive reports,
            Function<String, List<Adjustment>> announced) {
        /** For a portfolio that is not stored. */
        public static Surroundings of(Function<String, MarketHistory> markets) {
            return new Surroundings(
                    markets, Set.of(), RebalanceArchive.NONE, ReportArchive.inMemory(), market -> List.of());
        }
    }

    private final Mandate mandate;
    private final Surroundings surroundings;
    private Timeline timeline;
    private Bookkeeper books;
    private Publications publications;
    private RowFacts facts = RowFacts.NONE;
    private Restrictions restrictions = Restrictions.NONE;
    private boolean paused;

    /** The one advisory that is given only once, since it would hold for nearly every rebalance. */
    private boolean toldOfNoZeroVariance;

    /** For each market, the sequence of the newest rename that the restrictions and facts have taken in. */
    private Map<String, Long> renamesTaken = new TreeMap<>();

    /** @param bytes from {@link #toBytes}, perhaps under another mandate; empty to start at the beginning of the histories */
    public Portfolio(Mandate mandate, Surroundings surroundings, Optional<byte[]> bytes) {
        this.mandate = mandate;
        this.surroundings = surroundings;
        timeline = new Timeline(mandate, surroundings.markets, surroundings.announced);
        books = new Bookkeeper(
                mandate,
                timeline,
                surroundings.fedMarkets,
                surroundings.reports,
                id -> surroundings.archive.read(id).map(RebalanceRecord::target));
        publications = new Publications(mandate.id());
        bytes.ifPresent(this::read);
    }

    public static Portfolio fromStart(Mandate mandate, Function<String, MarketHistory> markets) {
        return new Portfolio(mandate, Surroundings.of(markets), Optional.empty());
    }

    /** A rebalance from an empty book on the lead market's last trading day, whatever the schedule. */
    public static Optional<DueRebalance> atLastDay(Mandate mandate, Function<String, MarketHistory> markets) {
        return markets.apply(mandate.lead())
                .latest()
                .lastTradingDay(LocalDate.MAX)
                .map(fromStart(mandate, markets)::dueNow);
    }

    public Mandate mandate() {
        return mandate;
    }

    public RebalanceArchive archive() {
        return surroundings.archive;
    }

    public Timeline timeline() {
        return timeline;
    }

    public Bookkeeper books() {
        return books;
    }

    public Publications publications() {
        return publications;
    }

    public Restrictions restrictions() {
        return restrictions;
    }

    /** The restrictions under the names that these lineages end in. */
    public Restrictions restrictions(Map<String, Lineage> lineages) {
        Restrictions renamed = restrictions;
        for (Map.Entry<String, Lineage> market : lineages.entrySet()) {
            renamed = renamed.renamed(
                    Names.renaming(market.getKey(), market.getValue(), renamesTaken.getOrDefault(market.getKey(), 0L)));
        }
        return renamed;
    }

    public RowFacts facts() {
        return facts;
    }

    /** Gives the restrictions the names of the cursor. A portfolio that holds nothing may not have done so yet. */
    public void takeRenames() {
        takeRenames(timeline.calendar(), timeline.cursor());
    }

    /** With this rule in place of any other; with none if it is empty. */
    public void restrict(Instrument instrument, Optional<Restriction> rule) {
        restrictions = restrictions.with(instrument, rule);
    }

    public boolean isPaused() {
        return paused;
    }

    public void setPaused(boolean paused) {
        this.paused = paused;
    }

    /** Takes a report of positions. */
    public Outcome take(String reportId, LocalDate date, List<Report.Stake> stakes, Cash cash, Optional<Double> flow) {
        return books.take(reportId, date, stakes, cash, flow, publications.standing());
    }

    /** Histories must keep what a window that ends on this date needs. */
    public LocalDate progress() {
        return timeline.leadView(timeline.cursor())
                .lastTradingDay(timeline.cursor())
                .orElse(timeline.cursor());
    }

    /** Moves on by one date or one rebalance, if the markets allow. */
    public Step step() {
        return books.newsOfMarkets()
                .<Step>map(Step.Moved::new)
                .or(() -> timeline.endedPeriod(books.asOf().isPresent()).map(this::end))
                .or(() -> timeline.nextClose().map(this::pass))
                .orElseGet(() -> new Step.Waiting(mandate.lead()));
    }

    /** Steps until the portfolio waits, deciding each rebalance on the calling thread. */
    public Step.Waiting run(Consumer<PortfolioEvent> listener) {
        while (true) {
            Step step = step();
            if (step instanceof Step.Waiting waiting) {
                return waiting;
            }
            (step instanceof Step.Due due
                            ? settle(due.rebalance(), due.rebalance().decide())
                            : ((Step.Moved) step).events())
                    .forEach(listener);
        }
    }

    private Step pass(MarketHistory.Close close) {
        LocalDate date = close.date();
        MarketView lead = timeline.leadView(close);
        List<PortfolioEvent> events = new ArrayList<>();
        if (lead.isTradingDay(date)) {
            boolean holds = books.holdsAnythingOn(date);
            Optional<String> behind = holds ? feedBehind(lead, date) : Optional.empty();
            if (behind.isPresent()) {
                return new Step.Waiting(behind.get());
            }
            events.addAll(publications.lapseAt(
                    date, () -> lead.lastTradingDay(date.minusDays(1)).orElse(date)));
            if (holds) {
                PortfolioCalendar calendar = timeline.calendar(lead, date);
                takeRenames(calendar, date);
                events.addAll(books.earn(calendar, date));
            }
        }
        timeline.pass(close);
        return new Step.Moved(events);
    }

    /** The first follower that is not complete through a date. The rates are one, unless nothing is in another currency. */
    public Optional<String> feedBehind(MarketView lead, LocalDate date) {
        return timeline.followerBehind(date)
                .or(() -> Optional.of(Rates.MARKET)
                        .filter(rates -> !mandate.get(PortfolioSettings.CURRENCY)
                                        .isEmpty()
                                && timeline.history(rates).completeThrough().isBefore(date)
                                && books.needsRates(
                                        timeline.calendar(lead, date).currencies(), date)));
    }

    /** Moves what is known by name to the new names, once for each rename. The old name is then free. */
    private Map<String, Lineage> takeRenames(PortfolioCalendar calendar, LocalDate date) {
        Map<String, Lineage> lineages = calendar.lineages(date.minus(Lineage.MEMORY), date);
        lineages.forEach((market, lineage) -> {
            long taken = renamesTaken.getOrDefault(market, 0L);
            if (lineage.lastRename() > taken) {
                books.rename(asOf -> Names.renaming(market, lineage.through(asOf), taken));
                restrictions = restrictions.renamed(Names.renaming(market, lineage, taken));
                facts = facts.renamed(Names.renaming(market, lineage, taken));
                renamesTaken.put(market, lineage.lastRename());
            }
        });
        return lineages;
    }

    private Step end(SchedulePeriod period) {
        Optional<LocalDate> asOf = timeline.lastTradingDayOf(period);
        if (asOf.isPresent() && !timeline.isDecided(asOf.get())) {
            return feedBehind(timeline.leadView(period.end()), asOf.get())
                    .<Step>map(Step.Waiting::new)
                    .orElseGet(() -> new Step.Due(due(asOf.get(), period.end(), paused)));
        }
        boolean isMissed = asOf.isEmpty() && books.asOf().isPresent() && timeline.isWhole(period);
        timeline.settleThrough(period.end());
        Advisory missed = new Advisory(
                Advisory.Code.EMPTY_PERIOD,
                period.end(),
                mandate.lead() + " has no usable trading day from " + period.start() + " to " + period.end()
                        + ", so there is no rebalance. Earlier weights stand.");
        return new Step.Moved(isMissed ? List.of(new PortfolioEvent.Advice(missed)) : List.of());
    }

    private DueRebalance due(LocalDate asOf, LocalDate periodEnd, boolean isPaused) {
        PortfolioCalendar calendar = timeline.calendar(timeline.leadView(periodEnd), asOf);
        Map<String, Lineage> lineages = takeRenames(calendar, asOf);
        Bookkeeper.Start start = books.startOfRebalance(calendar, asOf, publications.standing());
        return new DueRebalance(
                new RebalanceInputs(
                        Names.afterRenames(mandate, lineages),
                        asOf,
                        Facts.NONE,
                        start,
                        restrictions.barringSuspects(lineages)),
                Optional.of(facts),
                calendar,
                periodEnd,
                isPaused ? Optional.of(PAUSED) : start.obstacle());
    }

    /** A rebalance out of turn, on every correction so far. It changes this portfolio, so it is asked of a {@link #copy}. */
    public DueRebalance dueNow(LocalDate asOf) {
        timeline.feeds().forEach(timeline::seeAllOf);
        skipTo(asOf);
        if (hasBookedAfter(asOf)) {
            books.rewindTo(asOf);
        }
        return due(asOf, asOf, false);
    }

    /** It has if a proposal that was made late is approved. */
    private boolean hasBookedAfter(LocalDate asOf) {
        return !timeline.leadView(timeline.cursor())
                .tradingDays(asOf, timeline.cursor())
                .isEmpty();
    }

    /** Whether the next close is in already, or the period has ended on a holiday, which may show only with that close. */
    private boolean isLate(DueRebalance due) {
        return Weekend.USUAL.restAfter(due.asOf()).isBefore(due.periodEnd())
                || timeline.lead().latest().lastTradingDays(LocalDate.MAX, 2).indexOf(due.asOf()) == 0;
    }

    /** Records the decision of the rebalance that {@link #step} last returned. */
    public List<PortfolioEvent> settle(DueRebalance due, Decision decision) {
        timeline.settleThrough(due.periodEnd());
        return enter(due, decision);
    }

    /** Publishes a decision's weights, or proposes them. They are the first event. */
    public List<PortfolioEvent> enter(DueRebalance due, Decision decision) {
        timeline.decided(due.asOf());
        facts = due.rowFacts();
        boolean needsApproval = mandate.get(PortfolioSettings.APPROVAL) == PortfolioSettings.Approval.REQUIRED;
        Optional<Rebalance> issued = decision.rebalance()
                .map(rebalance -> publications.issue(rebalance, needsApproval, needsApproval && isLate(due)));
        List<PortfolioEvent> events = new ArrayList<>();
        issued.ifPresent(rebalance -> events.add(needsApproval ? rebalance : fill(due, rebalance)));
        for (Advisory advisory : decision.advisories()) {
            boolean isOnce = advisory.code() == Advisory.Code.NO_ZERO_VARIANCE;
            if (!(isOnce && toldOfNoZeroVariance)) {
                events.add(new PortfolioEvent.Advice(advisory));
            }
            toldOfNoZeroVariance |= isOnce;
        }
        issued.filter(Rebalance::isProposal)
                .ifPresent(proposal -> events.add(new PortfolioEvent.Advice(new Advisory(
                        Advisory.Code.PROPOSAL_WAITING,
                        due.asOf(),
                        "The weights wait for 'ridgelet approve " + proposal.id() + "'."))));
        return events;
    }

    /** Books published weights. */
    public Rebalance fill(DueRebalance due, Rebalance rebalance) {
        surroundings.archive.write(rebalance, () -> RebalanceRecord.of(due, rebalance));
        books.fill(
                rebalance.id(),
                rebalance.solution().toHoldings(),
                rebalance.solution().forecastVariance(),
                rebalance.turnover());
        if (hasBookedAfter(due.asOf())) {
            books.restate(timeline.calendar(), due.asOf(), timeline.cursor());
        }
        return rebalance;
    }

    /**
     * After an absence, or on joining markets that are already running, passes over all but the last of the periods that have
     * ended. Nobody could trade the others' weights any more. Holdings are kept.
     */
    public void skipToLastPeriod() {
        timeline.feeds().forEach(timeline::seeAllOf);
        rewindIfAhead();
        timeline.endOfLastPeriod().ifPresent(this::skipTo);
    }

    /** The days between are booked later, since a follower may not have got this far. */
    private void skipTo(LocalDate date) {
        if (date.isAfter(timeline.cursor())) {
            books.fallBehind(timeline.cursor());
            timeline.skipTo(date);
        }
    }

    /** Must follow each retraction in one of its markets. A rebalance that was due is void, and may fall due again. */
    public List<PortfolioEvent> afterRetraction(String market) {
        if (timeline.seeAllOf(market)) {
            giveBackRenames(market, timeline.history(market).lostAtTheEnd());
        }
        books.fallBehind(timeline.history(market).completeThrough());
        rewindIfAhead();
        return publications.lapse(timeline.cursor()::isBefore, "its day was retracted");
    }

    /** The instruments have their old names again, until the next day that closes renames them anew. */
    private void giveBackRenames(String market, Lineage lost) {
        if (lost.lastRename() > 0) {
            long taken = renamesTaken.getOrDefault(market, 0L);
            books.rename(asOf -> Names.unrenaming(market, lost.through(asOf), taken));
            restrictions = restrictions.renamed(Names.unrenaming(market, lost, taken));
            facts = facts.renamed(Names.unrenaming(market, lost, taken));
        }
    }

    private void rewindIfAhead() {
        if (timeline.rewindIfAhead(publications::lastIssuedBy)) {
            books.rewindTo(timeline.cursor());
        }
    }

    public Portfolio copy() {
        return new Portfolio(mandate, surroundings, Optional.of(toBytes()));
    }

    /** Goes on from where a copy has got to. */
    public void become(Portfolio copy) {
        timeline = copy.timeline;
        books = copy.books;
        publications = copy.publications;
        facts = copy.facts;
        restrictions = copy.restrictions;
        paused = copy.paused;
        toldOfNoZeroVariance = copy.toldOfNoZeroVariance;
        renamesTaken = copy.renamesTaken;
    }

    /** Everything that it must remember across a restart, starting with the format version. */
    public byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        timeline.writeTo(out);
        books.writeTo(out);
        facts.writeTo(out);
        books.writeRestTo(out);
        timeline.writeRestTo(out);
        publications.writeTo(out);
        restrictions.writeTo(out);
        out.writeBoolean(paused);
        out.writeBoolean(toldOfNoZeroVariance);
        out.writeMap(renamesTaken, out::writeLong);
        return out.toBytes();
    }

    /** Throws unless this release can read the stored form. */
    public static void check(byte[] bytes) {
        fromStart(Mandate.of("any", List.of("any")), market -> MarketHistory.inMemory())
                .read(bytes);
    }

    private void read(byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "portfolio", FORMAT);
        timeline.readFrom(in);
        books.readFrom(in);
        facts = RowFacts.readFrom(in, in.version() < 5);
        if (in.version() < 2) {
            books.asOf().ifPresent(publications::goOnAfter);
            return;
        }
        books.readRestFrom(in);
        timeline.readRestFrom(in);
        publications.readFrom(in);
        restrictions = Restrictions.readFrom(in);
        paused = in.readBoolean();
        toldOfNoZeroVariance = in.version() >= 3 && in.readBoolean();
        if (in.version() >= 4) {
            renamesTaken.putAll(in.readMap(in::readLong));
        }
    }

    /** What came of asking a {@link Portfolio} to move on. */
    public sealed interface Step {

        /** It moved, and may be able to move again. */
        record Moved(List<PortfolioEvent> events) implements Step {}

        /** It cannot move until this has been decided and settled. */
        record Due(DueRebalance rebalance) implements Step {}

        /** It cannot move until this market's feed does. */
        record Waiting(String market) implements Step {}
    }
}
