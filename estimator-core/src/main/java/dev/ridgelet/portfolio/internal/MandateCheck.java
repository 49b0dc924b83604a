package dev.ridgelet.portfolio.internal;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What can be seen to be wrong with mandates before any of them runs. */
public final class MandateCheck {
    /** Facts about instruments that some settings cannot do without. */
    public enum Need {
        MARKET_CAPS(PortfolioSettings.LARGEST, "market capitalisations"),
        SECTORS(PortfolioSettings.SECTOR_BOUNDS, "sectors");

        @SuppressWarnings("ImmutableEnumChecker") // Settings are immutable.
        private final Setting<?> setting;

        private final String words;

        Need(Setting<?> setting, String words) {
            this.setting = setting;
            this.words = words;
        }

        /** Such as "sector-bounds needs sectors". */
        public String reason() {
            return setting.name() + " needs " + words;
        }
    }

    private MandateCheck() {}

    public static List<Need> needs(List<Mandate> mandates) {
        return Stream.of(Need.values())
                .filter(need -> mandates.stream()
                        .anyMatch(mandate -> !mandate.get(need.setting).equals(need.setting.byDefault())))
                .toList();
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
    public static Set<String> unknownNames(List<Mandate> mandates, Map<String, List<String>> instrumentsByMarket) {
        Set<String> unknown = new TreeSet<>();
        for (Mandate mandate : mandates) {
            unknown.addAll(mandate.get(PortfolioSettings.INCLUDE));
            unknown.addAll(mandate.get(PortfolioSettings.EXCLUDE));
        }
        instrumentsByMarket.forEach(
                (market, names) -> names.forEach(name -> unknown.removeAll(List.of(name, market + ":" + name))));
        return unknown;
    }
}
