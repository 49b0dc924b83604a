package dev.ridgelet.app.orders;

import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.Notice;
import dev.ridgelet.events.Severity;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;

/** What the service has published for one portfolio that its orders depend on. */
public final class PortfolioNews implements BiConsumer<SpecificRecord, Instant> {
    private static final Set<String> SKIPS =
            Set.of(Advisory.Code.REBALANCE_SKIPPED.name(), Advisory.Code.EMPTY_PERIOD.name());

    private static final Duration CLOCKS_DIFFER = Duration.ofMinutes(10);

    /** A report of positions that the service has taken. */
    record Report(String id, LocalDate date) {}

    private record Trouble(Notice notice, Instant published) {}

    /** An operator's last word on an instrument; no rule if it was lifted. */
    private record Ruling(Optional<Restriction> rule, Instant published) {}

    private final String portfolio;
    private final Set<String> portfolios = new TreeSet<>();
    private final Set<String> ids = new HashSet<>();
    private final Map<Instrument, Ruling> rulings = new HashMap<>();
    private final List<Trouble> errors = new ArrayList<>();
    private Optional<TargetWeights> latest = Optional.empty();
    private Instant latestPublished = Instant.MIN;
    private Optional<Report> report = Optional.empty();
    private Optional<Report> lastSent = Optional.empty();
    private final List<Trouble> proposals = new ArrayList<>();
    private Instant rejectedAt = Instant.MIN;
    private boolean paused;

    public PortfolioNews(String portfolio) {
        this.portfolio = portfolio;
    }

    /** Takes the events of the weights, notices and answers topics, each topic's in its order, with their records' timestamps. */
    @Override
    public void accept(SpecificRecord event, Instant published) {
        if (event instanceof TargetWeights weights) {
            portfolios.add(weights.getPortfolio());
            if (weights.getPortfolio().equals(portfolio) && ids.add(weights.getRebalanceId()) && isNews(weights)) {
                latest = Optional.of(weights);
                latestPublished = published;
            }
        } else if (event instanceof Notice notice
                && portfolio.equals(notice.getPortfolio())
                && notice.getSeverity() == Severity.ERROR) {
            errors.add(new Trouble(notice, published));
        } else if (event instanceof Notice notice
                && portfolio.equals(notice.getPortfolio())
                && notice.getCode().equals(Advisory.Code.PROPOSAL_WAITING.name())) {
            proposals.add(new Trouble(notice, published));
        } else if (event instanceof CommandAnswer answer
                && portfolio.equals(answer.getPortfolio())
                && answer.getDone()
                && !answer.getRepeated()) {
            obey(answer, published);
        }
    }

    private void obey(CommandAnswer answer, Instant published) {
        switch (answer.getAction()) {
            case "pause" -> paused = true;
            case "resume" -> paused = false;
            case "lift" -> rulings.put(instrumentOf(answer), new Ruling(Optional.empty(), published));
            case "restrict" ->
                rulings.put(
                        instrumentOf(answer),
                        new Ruling(Optional.of(rule(answer.getInstrument(), answer.getRule())), published));
            case "reject" -> rejectedAt = published;
            case "positions" -> {
                lastSent = Optional.of(new Report(answer.getCommandId(), answer.getDate()));
                report = report.filter(known -> known.date.isAfter(answer.getDate()))
                        .or(() -> lastSent);
            }
            default -> {}
        }
    }

    /** What speaks against trading the latest weights. */
    Map<Check, String> objections() {
        TargetWeights weights = requiredWeights();
        Map<Check, String> objections = new EnumMap<>(Check.class);
        if (paused) {
            objections.put(Check.PAUSED, portfolio + " is paused. End that with 'ridgelet resume'.");
        }
        waitingProposal()
                .ifPresent(message -> objections.put(
                        Check.SKIPPED,
                        "Newer weights than " + weights.getRebalanceId() + " have been proposed. " + message));
        // Topics have no common order, and one transaction gives its records the same time.
        Instant made = whenMade(weights);
        for (Trouble error : errors) {
            Notice notice = error.notice;
            boolean isSkip = SKIPS.contains(notice.getCode());
            if (!error.published.isBefore(made)
                    && !notice.getDate().isBefore(weights.getAsOf().plusDays(isSkip ? 1 : 0))) {
                objections.put(
                        isSkip ? Check.SKIPPED : Check.NOTICE,
                        (isSkip
                                        ? "A rebalance after " + weights.getRebalanceId() + " gave no weights. "
                                        : weights.getRebalanceId() + " has the error notice " + notice.getCode() + ". ")
                                + notice.getMessage());
            }
        }
        return objections;
    }

    /** Approved weights were made, and got their notices, when they were proposed. */
    private Instant whenMade(TargetWeights weights) {
        return proposals.stream()
                .filter(made -> made.notice.getDate().equals(weights.getAsOf()))
                .map(Trouble::published)
                .filter(time -> !time.isAfter(latestPublished))
                .max(Comparator.naturalOrder())
                .orElse(latestPublished);
    }

    private Optional<String> waitingProposal() {
        return proposals.stream()
                .reduce((earlier, later) -> later)
                .filter(made -> made.published.isAfter(latestPublished) && made.published.isAfter(rejectedAt))
                .map(made -> made.notice.getMessage());
    }

    /** A report that was sent after one with a later date may mean that the later date was a slip. */
    Optional<String> doubtAboutReport() {
        return lastSent.filter(sent -> !report.equals(lastSent))
                .map(sent -> "The report of " + requiredReport().date + " is used, but one of " + sent.date
                        + " was sent after it. Send the present book again, dated " + requiredReport().date + ".");
    }

    /** The latest report that the service has taken. Throws {@link BadInputException} unless the weights started from one. */
    Report requiredReport() {
        TargetWeights weights = requiredWeights();
        return report.filter(any -> weights.getReportId() != null)
                .orElseThrow(() -> new BadInputException("--holdings is needed, since " + weights.getRebalanceId()
                        + " was not made with book: reported"));
    }

    /** Weights with an earlier date are news only if they say so, as they do after a retraction. */
    private boolean isNews(TargetWeights weights) {
        return latest.filter(known -> !known.getAsOf().isBefore(weights.getAsOf())
                        && !known.getRebalanceId().equals(weights.getSupersedes()))
                .isEmpty();
    }

    private static Instrument instrumentOf(CommandAnswer answer) {
        return new Instrument(answer.getMarket(), answer.getInstrument());
    }

    String portfolio() {
        return portfolio;
    }

    public Optional<TargetWeights> latest() {
        return latest;
    }

    /** Throws {@link BadInputException} if the portfolio has none. */
    public TargetWeights requiredWeights() {
        return latest.orElseThrow(() -> new BadInputException("no weights have been published for the portfolio "
                + portfolio + (portfolios.isEmpty() ? "" : ". There are weights for " + Phrases.list(portfolios))
                + waitingProposal().map(". "::concat).orElse("")));
    }

    /** Whether the weights with this id have been published. */
    boolean hasSeen(String rebalanceId) {
        return ids.contains(rebalanceId);
    }

    private static Restriction rule(String instrument, String name) {
        return Restriction.named(name)
                .orElseThrow(() -> new FailureException(instrument + " is under the restriction " + name
                        + ", which this release does not know. Upgrade it"));
    }

    /** Those that the weights were made with, which follow renames and include suspect moves, and what operators have said since. */
    Map<Instrument, Restriction> restrictions() {
        Map<Instrument, Restriction> rules = new HashMap<>();
        Set<Instrument> named = new HashSet<>();
        latest.ifPresent(weights -> {
            weights.getPositions()
                    .forEach(position -> named.add(new Instrument(position.getMarket(), position.getInstrument())));
            weights.getSettings()
                    .forEach((key, name) -> Restrictions.namedBy(key)
                            .ifPresent(instrument -> rules.put(instrument, rule(instrument.name(), name))));
        });
        rulings.forEach((instrument, ruling) -> {
            // Two instances' clocks may differ, so a restriction just before the weights is not taken to be in them.
            boolean mayBeLater = ruling.rule.isPresent()
                    && named.contains(instrument)
                    && !rules.containsKey(instrument)
                    && ruling.published.plus(CLOCKS_DIFFER).isAfter(latestPublished);
            // It may be there for a suspect move, which only new weights can show to be over.
            boolean staysFrozen =
                    rules.get(instrument) == Restriction.NO_TRADE && !ruling.rule.equals(Optional.of(Restriction.EXIT));
            if (!staysFrozen && (mayBeLater || !ruling.published.isBefore(latestPublished))) {
                rules.compute(instrument, (same, old) -> ruling.rule.orElse(null));
            }
        });
        return rules;
    }

    /** The restrictions in force that these weights were made without, as "MARKET:NAME rule", sorted. */
    List<String> restrictionsSince(TargetWeights weights) {
        Map<String, String> settings = weights.getSettings();
        List<String> newer = new ArrayList<>();
        restrictions().forEach((instrument, rule) -> {
            if (!rule.toString().equals(settings.get(Restrictions.nameOf(instrument)))) {
                newer.add(instrument.qualifiedName() + " " + rule);
            }
        });
        return newer.stream().sorted().toList();
    }
}
