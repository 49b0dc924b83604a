package dev.ridgelet.app.service;

import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.stream.IntStream;

/** Every metric of Ridgelet's own. No label holds anything that a feed can choose freely. */
enum Metric {
    ESTIMATION(
            "ridgelet_estimation_seconds",
            Kind.HISTOGRAM,
            "Time to estimate one rebalance, its risk forecast and limits included.",
            "portfolio",
            "estimator"),
    CLOSE_TO_PUBLISH(
            "ridgelet_close_to_publish_seconds",
            Kind.HISTOGRAM,
            "Time from closing a period's last day to handing its weights to Kafka. The commit follows.",
            "portfolio"),
    REBALANCES(
            "ridgelet_rebalances_total",
            Kind.COUNTER,
            "Rebalances that fell due: published, proposed, skipped or warming_up.",
            "portfolio",
            "outcome"),
    RETURNS(
            "ridgelet_returns_total",
            Kind.COUNTER,
            "Returns, prices and actions received for dates that were not closed yet.",
            "market"),
    CORRECTIONS(
            "ridgelet_corrections_total",
            Kind.COUNTER,
            "Late or corrected returns, prices and actions for closed dates.",
            "market"),
    DUPLICATES(
            "ridgelet_duplicates_total", Kind.COUNTER, "Returns, prices and actions that changed nothing.", "market"),
    DEAD_LETTERS("ridgelet_dead_letters_total", Kind.COUNTER, "Input records sent to the dead letters.", "reason"),
    NOTICES("ridgelet_notices_total", Kind.COUNTER, "Notices published.", "code", "severity"),
    COMMANDS(
            "ridgelet_commands_total",
            Kind.COUNTER,
            "Commands and reports of positions answered: done or refused. Repeats do not count.",
            "action",
            "outcome"),
    LAG("ridgelet_input_lag_records", "Records that the instance has yet to read, on its slowest partition."),
    CONFIGURED("ridgelet_portfolios_configured", "Portfolios in the configuration, whichever instance runs them."),
    REGISTRY_WAITING(
            "ridgelet_schema_registry_waiting",
            "1 while the instance is waiting for a schema registry that gives no proper answer."),
    TOPIC_RISKS(
            "ridgelet_topic_risks",
            "Ways in which the topics' settings can lose records, as found when the instance started."),
    FEED_AGE("ridgelet_feed_age_seconds", "Time since the market's last usable record.", "market"),
    FEED_DUE(
            "ridgelet_feed_due_timestamp_seconds",
            "Midnight UTC at the end of the next day that the feed should send. That is the next weekday, or the day that the last close announced.",
            "market"),
    LAST_TRADING_DAY(
            "ridgelet_market_last_trading_day_timestamp_seconds",
            "The start, in UTC, of the last closed trading day.",
            "market"),
    OPEN_DATES("ridgelet_market_open_dates", "Dates that have returns or prices and are not closed.", "market"),
    DOUBTFUL_DATES(
            "ridgelet_market_doubtful_dates",
            "Dates that the feed has closed although they are not whole, and for which the market waits.",
            "market"),
    WAITING(
            "ridgelet_portfolio_waiting",
            "1 if the portfolio is waiting for this market to close its next day. It is 0 for every market while the portfolio is estimating or catching up.",
            "portfolio",
            "market"),
    LAST_REBALANCE(
            "ridgelet_portfolio_last_rebalance_timestamp_seconds",
            "The as-of date of the current weights, as midnight UTC at its start.",
            "portfolio"),
    REBALANCE_DUE(
            "ridgelet_portfolio_rebalance_due_timestamp_seconds",
            "The end, in UTC, of the period whose rebalance comes next.",
            "portfolio"),
    SKIPPED(
            "ridgelet_portfolio_rebalance_skipped",
            "1 if the last rebalance that fell due gave no weights.",
            "portfolio"),
    PAUSED("ridgelet_portfolio_paused", "1 if an operator has paused the portfolio.", "portfolio"),
    PROPOSAL("ridgelet_portfolio_proposal_waiting", "1 if weights are waiting for approval.", "portfolio"),
    RESTRICTIONS("ridgelet_portfolio_restrictions", "Instruments that an operator has restricted.", "portfolio"),
    LAST_REPORT(
            "ridgelet_portfolio_last_report_timestamp_seconds",
            "With `book: reported`, the date of the latest report of positions, as midnight UTC at its start.",
            "portfolio"),
    TARGET_DISTANCE(
            "ridgelet_portfolio_target_distance_ratio",
            "With `book: reported`, the sum of absolute differences between the latest report's weights and the target's, both drifted.",
            "portfolio"),
    VALUE(
            "ridgelet_portfolio_value",
            "With `book: reported`, what the holdings and the cash are worth at the last closes, in the book's currency.",
            "portfolio"),
    UNIVERSE("ridgelet_portfolio_instruments", "Eligible instruments at the last rebalance.", "portfolio"),
    FORECAST_VOLATILITY(
            "ridgelet_portfolio_forecast_volatility_ratio",
            "Annualised volatility forecast at the last rebalance.",
            "portfolio"),
    REALISED_VOLATILITY(
            "ridgelet_portfolio_realised_volatility_ratio",
            "Annualised volatility of held returns over the last 63 trading days.",
            "portfolio"),
    VALUE_AT_RISK(
            "ridgelet_portfolio_value_at_risk_ratio",
            "The next day's 99% value at risk, as a share of the book.",
            "portfolio"),
    DRAWDOWN("ridgelet_portfolio_drawdown_ratio", "The fall from the peak.", "portfolio"),
    GROSS("ridgelet_portfolio_gross_ratio", "The sum of absolute weights at the last rebalance.", "portfolio"),
    LARGEST_WEIGHT(
            "ridgelet_portfolio_largest_weight_ratio",
            "The largest absolute weight at the last rebalance.",
            "portfolio"),
    TURNOVER("ridgelet_portfolio_turnover_ratio", "The sum of absolute trades at the last rebalance.", "portfolio");

    enum Kind {
        COUNTER,
        GAUGE,
        HISTOGRAM
    }

    final String prometheusName;
    final Kind kind;
    final String description;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<String> labels;

    /** A gauge. */
    Metric(String prometheusName, String description, String... labels) {
        this(prometheusName, Kind.GAUGE, description, labels);
    }

    Metric(String prometheusName, Kind kind, String description, String... labels) {
        this.prometheusName = prometheusName;
        this.kind = kind;
        this.description = description;
        this.labels = List.of(labels);
    }

    /** Micrometer adds the suffix of a counter or a timer itself. */
    String meterName() {
        return (kind == Kind.GAUGE ? prometheusName : prometheusName.replaceFirst("_(total|seconds)$", ""))
                .replace('_', '.');
    }

    Tags tags(String... values) {
        return Tags.of(IntStream.range(0, labels.size())
                .mapToObj(k -> Tag.of(labels.get(k), values[k]))
                .toList());
    }
}
