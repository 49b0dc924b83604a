package dev.ridgelet.app.orders;

import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Keeps the latest of one portfolio's weights, out of all that are published. */
public final class LatestWeights implements Consumer<SpecificRecord> {
    private final String portfolio;
    private final Set<String> published = new TreeSet<>();
    private Optional<TargetWeights> latest = Optional.empty();

    public LatestWeights(String portfolio) {
        this.portfolio = portfolio;
    }

    @Override
    public void accept(SpecificRecord event) {
        if (event instanceof TargetWeights weights) {
            published.add(weights.getPortfolio());
            if (weights.getPortfolio().equals(portfolio)
                    && latest.filter(known -> !known.getAsOf().isBefore(weights.getAsOf()))
                            .isEmpty()) {
                latest = Optional.of(weights);
            }
        }
    }

    public Optional<TargetWeights> find() {
        return latest;
    }

    /** Throws {@link BadInputException} if the portfolio has none. */
    public TargetWeights required() {
        return latest.orElseThrow(() -> new BadInputException("no weights have been published for the portfolio "
                + portfolio + (published.isEmpty() ? "" : ". There are weights for " + Phrases.list(published))));
    }
}
