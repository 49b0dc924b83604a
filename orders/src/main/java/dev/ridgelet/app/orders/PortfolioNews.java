package dev.ridgelet.app.orders;

import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Restriction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** What the service has published for one portfolio that its orders depend on: its weights, and its restrictions. */
public final class PortfolioNews implements Consumer<SpecificRecord> {
    private final String portfolio;
    private final Set<String> portfolios = new TreeSet<>();
    private final Set<String> ids = new HashSet<>();
    private final Map<Instrument, Restriction> restrictions = new HashMap<>();
    private Optional<TargetWeights> latest = Optional.empty();

    public PortfolioNews(String portfolio) {
        this.portfolio = portfolio;
    }

    /** Takes the events of the weights and answers topics, each topic's in its order. */
    @Override
    public void accept(SpecificRecord event) {
        if (event instanceof TargetWeights weights) {
            portfolios.add(weights.getPortfolio());
            if (weights.getPortfolio().equals(portfolio) && ids.add(weights.getRebalanceId()) && isNews(weights)) {
                latest = Optional.of(weights);
            }
        } else if (event instanceof CommandAnswer answer
                && portfolio.equals(answer.getPortfolio())
                && answer.getDone()
                && !answer.getRepeated()) {
            if (answer.getAction().equals("lift")) {
                restrictions.remove(instrumentOf(answer));
            } else if (answer.getAction().equals("restrict")) {
                restrictions.put(
                        instrumentOf(answer),
                        Restriction.named(answer.getRule())
                                .orElseThrow(() -> new FailureException(
                                        answer.getInstrument() + " is under the restriction " + answer.getRule()
                                                + ", which this release does not know. Upgrade it")));
            }
        }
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

    public Optional<TargetWeights> latest() {
        return latest;
    }

    /** Throws {@link BadInputException} if the portfolio has none. */
    public TargetWeights requiredWeights() {
        return latest.orElseThrow(() -> new BadInputException("no weights have been published for the portfolio "
                + portfolio + (portfolios.isEmpty() ? "" : ". There are weights for " + Phrases.list(portfolios))));
    }

    /** Whether the weights with this id have been published. */
    boolean hasSeen(String rebalanceId) {
        return ids.contains(rebalanceId);
    }

    public Map<Instrument, Restriction> restrictions() {
        return Map.copyOf(restrictions);
    }

    /** The restrictions in force that these weights were made without, as "MARKET:NAME rule", sorted. */
    public List<String> restrictionsSince(TargetWeights weights) {
        Map<String, String> settings = weights.getSettings();
        List<String> newer = new ArrayList<>();
        restrictions.forEach((instrument, rule) -> {
            String name = instrument.market() + ":" + instrument.name();
            if (!rule.toString().equals(settings.get("restriction." + name))) {
                newer.add(name + " " + rule);
            }
        });
        return newer.stream().sorted().toList();
    }
}
