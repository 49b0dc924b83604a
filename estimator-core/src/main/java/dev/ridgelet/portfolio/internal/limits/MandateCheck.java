package dev.ridgelet.portfolio.internal.limits;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.internal.table.Fact;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.names.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What can be seen to be wrong with mandates before any of them runs. */
public final class MandateCheck {
    private MandateCheck() {}

    /** The facts that the mandates cannot do without, each with the name of a setting that needs it. */
    public static Map<String, String> needs(List<Mandate> mandates) {
        Map<String, String> needs = new TreeMap<>();
        for (Mandate mandate : mandates) {
            Limit.of(mandate.limits()).forEach(limit -> needs.putAll(limit.needs()));
            if (!PortfolioSettings.parentOf(mandate).isEmpty()) {
                needs.put(PortfolioSettings.parentOf(mandate), PortfolioSettings.PARENT.name());
            }
            if (mandate.get(PortfolioSettings.LARGEST) > 0) {
                needs.put(Fact.MARKET_CAP, PortfolioSettings.LARGEST.name());
            }
        }
        return needs;
    }

    /** A warning that names the portfolios whose limits let leverage build up, if there are any. */
    public static Optional<String> runawayLeverage(List<Mandate> mandates) {
        List<String> exposed = mandates.stream()
                .filter(mandate -> mandate.limits().letLeverageBuildUp()
                        && !mandate.estimator().takesHurdle())
                .map(Mandate::id)
                .toList();
        return exposed.isEmpty()
                ? Optional.empty()
                : Optional.of("max-turnover without max-gross or long-only lets leverage build up from month to month ("
                        + Phrases.list(exposed) + ")");
    }

    /** The entries of the mandates' include and exclude lists that name none of these instruments, sorted. */
    public static Set<String> unknownNames(List<Mandate> mandates, Names instruments) {
        return instruments.unmatched(mandates.stream()
                .flatMap(mandate -> Stream.of(PortfolioSettings.INCLUDE, PortfolioSettings.EXCLUDE)
                        .flatMap(list -> mandate.get(list).stream()))
                .toList());
    }
}
