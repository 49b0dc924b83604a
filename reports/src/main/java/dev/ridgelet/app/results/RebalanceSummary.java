package dev.ridgelet.app.results;

import java.time.LocalDate;

/** A published rebalance's headline figures. */
public record RebalanceSummary(String id, LocalDate asOf, double turnover, double gross, double forecastVolatility) {}
