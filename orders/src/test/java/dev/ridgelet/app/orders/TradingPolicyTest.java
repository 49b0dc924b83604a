package dev.ridgelet.app.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.events.BookTarget;
import dev.ridgelet.events.PortfolioBook;
import dev.ridgelet.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradingPolicyTest {
    private static final Instant NOW = Instant.parse("2024-04-04T12:00:00Z");

    @TempDir
    Path folder;

    private Book weights(String label) {
        return book(new Scene(folder).weights(label).event());
    }

    private static Book book(PortfolioBook event) {
        return Book.of(event, false, event.getTradeDate());
    }

    /** As the first release left them. */
    private void order(String label) throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve(".ridgelet/p")).resolve("last-ordered"), label + "\n");
    }

    /** The orders of 28 March were written a minute ago. */
    private TradingPolicy policy(int maxAgeDays, long holdingsAgeMs) throws IOException {
        order("2024-03-28");
        Files.setLastModifiedTime(folder.resolve(".ridgelet/p/last-ordered"), FileTime.from(NOW.minusSeconds(60)));
        Path holdings = Files.setLastModifiedTime(
                Files.createFile(folder.resolve("holdings")), FileTime.from(NOW.minusMillis(holdingsAgeMs)));
        BookFiles files = new BookFiles(
                Optional.of(holdings),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                ReadOptions.DETECT,
                id -> null);
        return new TradingPolicy(new Ledger(folder, "p"), files, maxAgeDays, Clock.fixed(NOW, ZoneOffset.UTC));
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
        TradingPolicy policy = policy(3, holdingsAgeMs);

        assertVerdict(policy.once(weights(asOf)), once, onceSays);
        assertVerdict(policy.following(weights(asOf)), following, followingSays);
    }

    private static void assertVerdict(TradingPolicy.Verdict verdict, TradingPolicy.Action action, String words) {
        assertThat(verdict.action()).isEqualTo(action);
        assertThat(verdict.remark().isPresent()).isEqualTo(words != null);
        verdict.remark().ifPresent(remark -> assertThat(remark).contains(words));
    }

    @Test
    void weightsOneDayTooOldAreNeverOrdered() throws IOException {
        TradingPolicy policy = policy(3, 5000);

        assertThatThrownBy(() -> policy.once(weights("2024-03-31")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("over 3 days ago");
        assertVerdict(policy.following(weights("2024-03-31")), TradingPolicy.Action.PASS, "--max-age-days");
    }

    @ParameterizedTest
    @CsvSource({"p/2024-03-28/2, p_2024-03-28_2.csv", "p/2024-03-27, p_2024-03-27.csv"})
    void weightsThatSupersedeOrderedOnesAreOrderedOnceAndOnlyFromFreshHoldings(String id, String file)
            throws IOException {
        Book redone = book(PortfolioBook.newBuilder(weights(id.substring(2)).event())
                .setTarget(BookTarget.newBuilder(Scene.target(id.substring(2)))
                        .setSupersedes(List.of("p/2024-03-28"))
                        .build())
                .build());
        TradingPolicy policy = policy(30, 90_000);

        assertThatThrownBy(() -> policy.once(redone))
                .hasMessageContainingAll("supersedes p/2024-03-28", "Cancel what is left");

        Files.setLastModifiedTime(folder.resolve("holdings"), FileTime.from(NOW.minusSeconds(5)));

        assertVerdict(policy.once(redone), TradingPolicy.Action.ORDER, null);
        assertThat("p_" + Batch.firstOf(redone.target()).stem() + ".csv").isEqualTo(file);
        order(Batch.firstOf(redone.target()).label());
        assertVerdict(policy.once(redone), TradingPolicy.Action.PASS, "Nothing new");
    }

    @Test
    void restrictionThatTheOrderedWeightsDoNotObeyIsNamed() throws IOException {
        Scene scene = new Scene(folder)
                .weights(Scene.position("A", 0.4, 0.5), Scene.position("B", 0.6, 0.5))
                .restrict("A", "no-buy")
                .restrict("B", "no-buy");

        assertVerdict(
                policy(30, 5000).once(book(scene.event())), TradingPolicy.Action.PASS, "may not obey US:B no-buy.");
    }
}
