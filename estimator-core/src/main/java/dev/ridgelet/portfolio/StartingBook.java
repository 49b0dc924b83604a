package dev.ridgelet.portfolio;

import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a rebalance measures its trades from.
 *
 * @param weights the drifted weights that are not 0; empty if nothing is held
 * @param reportId empty for the model's book
 * @param strangers the reported holdings that the last weights knew nothing of
 * @param doubt what speaks against the report. It changes no weight, so it is not stored.
 */
record StartingBook(
        Map<Instrument, Double> weights, Optional<String> reportId, Set<Instrument> strangers, Optional<String> doubt) {
    static StartingBook of(Map<Instrument, Double> weights) {
        return new StartingBook(weights, Optional.empty(), Set.of(), Optional.empty());
    }

    static StartingBook of(BookSnapshot report, ModelBook model, Optional<String> doubt) {
        Map<Instrument, Double> weights = report.holdings().weights();
        Set<Instrument> strangers = new LinkedHashSet<>(weights.keySet());
        model.instruments().forEach(strangers::remove);
        return new StartingBook(weights, Optional.of(report.reportId()), strangers, doubt);
    }

    /**
     * Why a rebalance cannot start from this report; empty if it can. The last weights are traded after their date, so only a
     * report of a later trading day shows the fills. Until a later day has closed, it is enough that the report came after those weights.
     */
    static Optional<String> objection(
            Optional<BookSnapshot> latest,
            Mandate mandate,
            MarketView lead,
            LocalDate asOf,
            Optional<RebalanceId> standing) {
        String remedy = ". Send the book with 'ridgelet positions', dated " + asOf
                + ", and then run 'ridgelet rebalance'. A later date counts only once that day has closed";
        if (latest.isEmpty()) {
            return Optional.of("there is no report of positions dated up to that day" + remedy);
        }
        BookSnapshot report = latest.get();
        String subject = "the latest report of positions up to that day, of " + report.reportDate() + ", ";
        int mostDays = mandate.get(PortfolioSettings.MAX_REPORT_AGE_DAYS);
        if (report.reportDate().plusDays(mostDays).isBefore(asOf)) {
            return Optional.of(subject + "is older than the " + Phrases.count(mostDays, "day")
                    + " of max-report-age-days" + remedy);
        }
        return standing.filter(last -> asOf.isAfter(last.asOf())
                        ? lead.tradingDays(last.asOf(), report.reportDate()).isEmpty()
                        : !report.afterWeights().equals(last.of(mandate.id())))
                .map(last -> subject + "cannot show what was traded for " + last.of(mandate.id()) + remedy);
    }
}
