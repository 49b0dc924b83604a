package dev.ridgelet.app.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.events.TargetWeights;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradingPolicyTest {
    private static final Instant NOW = Instant.parse("2024-04-04T12:00:00Z");

    @TempDir
    Path folder;

    private static TargetWeights weights(String portfolio, String asOf) {
        return new TargetWeights(
                portfolio + "/" + asOf, portfolio, LocalDate.parse(asOf), "ridgelet2", 22, Map.of(), List.of());
    }

    /** The orders of 28 March were written a minute ago. */
    private TradingPolicy policy(OrderFolder orders, long holdingsAgeMs) throws IOException {
        orders.write(LocalDate.parse("2024-03-28"), List.of());
        Files.setLastModifiedTime(folder.resolve(".ridgelet/p/last-ordered"), FileTime.from(NOW.minusSeconds(60)));
        Path holdings = Files.setLastModifiedTime(
                Files.createFile(folder.resolve("holdings")), FileTime.from(NOW.minusMillis(holdingsAgeMs)));
        return new TradingPolicy(orders, holdings, 3, Clock.fixed(NOW, ZoneOffset.UTC));
    }

    @ParameterizedTest
    @CsvSource({
        "2024-03-28, 5000, PASS, Nothing new, PASS, Nothing new",
        "2024-02-29, 5000, PASS, Nothing new, PASS, Nothing new",
        "2024-04-01, 5000, ORDER, , ORDER, ",
        "2024-04-01, 500, ORDER, , WAIT, ",
        "2024-04-01, 90000, ORDER, these repeat them, WAIT, Waiting with p/2024-04-01"
    })
    void singleRunWarnsWhereAnUnattendedOneWaits(
            String asOf,
            long holdingsAgeMs,
            TradingPolicy.Action once,
            String onceSays,
            TradingPolicy.Action following,
            String followingSays)
            throws IOException {
        try (OrderFolder orders = new OrderFolder(folder, "p")) {
            TradingPolicy policy = policy(orders, holdingsAgeMs);

            assertVerdict(policy.once(weights("p", asOf)), once, onceSays);
            assertVerdict(policy.following(weights("p", asOf)), following, followingSays);
        }
    }

    private static void assertVerdict(TradingPolicy.Verdict verdict, TradingPolicy.Action action, String words) {
        assertThat(verdict.action()).isEqualTo(action);
        assertThat(verdict.remark().isPresent()).isEqualTo(words != null);
        verdict.remark().ifPresent(remark -> assertThat(remark).contains(words));
    }

    @Test
    void weightsOneDayTooOldAreNeverOrdered() throws IOException {
        try (OrderFolder orders = new OrderFolder(folder, "p")) {
            TradingPolicy policy = policy(orders, 5000);

            assertThatThrownBy(() -> policy.once(weights("p", "2024-03-31")))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("over 3 days ago");
            assertVerdict(policy.following(weights("p", "2024-03-31")), TradingPolicy.Action.PASS, "--max-age-days");
        }
    }

    @Test
    void latestWeightsGoByDateAndAMissingPortfolioIsToldTheOthers() {
        LatestWeights own = new LatestWeights("p");
        LatestWeights missing = new LatestWeights("typo");

        List.of(weights("p", "2024-03-28"), weights("q", "2024-04-30"), weights("p", "2024-02-29"))
                .forEach(own.andThen(missing));

        assertThat(own.required().getRebalanceId()).isEqualTo("p/2024-03-28");
        assertThatThrownBy(missing::required).hasMessageEndingWith("There are weights for p, q");
    }
}
