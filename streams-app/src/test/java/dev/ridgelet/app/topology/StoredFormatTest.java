package dev.ridgelet.app.topology;

import static dev.ridgelet.app.Tape.date;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.events.DailyReturn;
import dev.ridgelet.events.TargetWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files under released/ are never edited. A release that changes a stored format adds one beside them. */
class StoredFormatTest {
    private static final String YAML = "portfolios: {us: {markets: [US], window: 10, cost-bps: 5, max-turnover: 1}}";

    private static final String MOVED = "portfolios: {us: {markets: [JP], window: 10}}";

    private final Tape tape = Tape.weekdays("US", 4, "2024-01-15", "2024-03-04");

    /** State of every kind: closed days, a corrected one, holdings, descriptions, an open day, and an update on its way. */
    private Rig halfway() {
        Rig rig = new Rig(YAML)
                .send(List.of(new DailyReturn("US", date("2024-01-15"), "US00", 0.01, 1e9, "Energy")))
                .send(tape.between("2024-01-15", "2024-02-02").events())
                .send(List.of(new DailyReturn("US", date("2024-02-01"), "US01", 0.02, null, null)))
                .send(tape.between("2024-02-05", "2024-02-05").events());
        rig.output();
        return rig.send(tape.between("2024-02-06", "2024-02-06").events())
                .send(tape.singles(date("2024-02-07")).subList(0, 3));
    }

    /** Only a fixture that is missing, and only when asked to. */
    private static boolean mayRecord(Path fixture) {
        return Boolean.getBoolean("ridgelet.record") && !Files.exists(fixture);
    }

    private List<SpecificRecord> carryOn(Rig rig) {
        return rig.send(tape.singles(date("2024-02-07")).subList(3, 4))
                .send(tape.between("2024-02-08", "2024-03-04").events())
                .output()
                .events;
    }

    @ParameterizedTest
    @ValueSource(strings = "0.1.0")
    void releasedStateCarriesOnAsIfNothingHadHappened(String release) throws IOException {
        Path fixture = Path.of("src/test/resources/released/stores-" + release + ".tsv");
        if (mayRecord(fixture)) {
            Files.write(fixture, halfway().dump());
        }
        List<SpecificRecord> uninterrupted = carryOn(halfway());

        List<SpecificRecord> resumed = carryOn(new Rig(YAML).load(Files.readAllLines(fixture)));

        assertThat(resumed).hasAtLeastOneElementOfType(TargetWeights.class).hasSizeGreaterThan(20);
        // Later releases may round differently, so numbers need only be close.
        assertThat(resumed)
                .usingRecursiveComparison()
                .withComparatorForType((a, b) -> a.equals(b) || Math.abs(a - b) < 1e-9 ? 0 : 1, Double.class)
                .isEqualTo(uninterrupted.subList(uninterrupted.size() - resumed.size(), uninterrupted.size()));
    }

    @Test
    void stateFromALaterReleaseIsRefusedByName() {
        Rig rig = halfway();
        byte[] state = rig.keyValueStores.get(RidgeletTopology.SHARD_STATE).get("portfolio/us");
        state[0] = 9;

        assertThatThrownBy(() -> rig.restart().output()).hasMessageContaining("stored portfolio has format version 9");
    }

    @Test
    void messageOfAnUnknownKindIsRefusedByName() {
        byte[] message = new ShardInput.Misrouted(date("2024-02-07"), "US00").toBytes();
        message[4] = 77;

        assertThatThrownBy(() -> ShardInput.fromBytes(message))
                .hasMessageContainingAll("market update is of kind 77", "a later one");
    }

    private static byte portfolioFormat(Rig rig) {
        return rig.keyValueStores.get(RidgeletTopology.SHARD_STATE).get("portfolio/us")[0];
    }

    /** Format 2 of a portfolio remembers which removed markets it has announced. */
    @Test
    void releasedPortfolioMovesToFormatTwoOnlyWhileItHasSomethingToSayInIt() throws IOException {
        Rig rig = new Rig(YAML).load(Files.readAllLines(Path.of("src/test/resources/released/stores-0.1.0.tsv")));
        rig.output();
        assertThat(portfolioFormat(rig)).isEqualTo((byte) 1);

        rig.restart(MOVED).output();
        assertThat(portfolioFormat(rig)).isEqualTo((byte) 2);

        rig.restart()
                .send(Tape.weekdays("JP", 4, "2024-01-15", "2024-03-04").events())
                .output();
        assertThat(rig.output().notices("MARKET_REMOVED")).hasSize(1);
        assertThat(rig.output().asOfDates()).containsExactly("2024-02-29");
        assertThat(portfolioFormat(rig)).isEqualTo((byte) 1);
    }

    @Test
    void recordedFormatTwoStillOpensAndAnnouncesNothingAgain() throws IOException {
        Path fixture = Path.of("src/test/resources/released/stores-portfolio-format-2.tsv");
        if (mayRecord(fixture)) {
            Rig moved = halfway().restart(MOVED);
            moved.output();
            Files.write(fixture, moved.dump());
        }
        Rig rig = new Rig(MOVED).load(Files.readAllLines(fixture));
        assertThat(portfolioFormat(rig)).isEqualTo((byte) 2);

        Output output = rig.send(
                        Tape.weekdays("JP", 4, "2024-01-15", "2024-03-04").events())
                .output();

        assertThat(output.notices("MARKET_REMOVED")).isEmpty();
        assertThat(output.weightsAsOf("2024-02-29").getPositions())
                .filteredOn(position -> position.getMarket().equals("US"))
                .hasSize(4)
                .allMatch(position -> position.getWeight() == 0 && position.getTrade() != 0);
    }
}
