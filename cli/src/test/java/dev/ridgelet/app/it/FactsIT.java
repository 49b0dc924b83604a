package dev.ridgelet.app.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ridgelet.app.Cli;
import dev.ridgelet.app.Output;
import dev.ridgelet.app.Tape;
import dev.ridgelet.app.service.Service;
import dev.ridgelet.events.TargetPosition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FactsIT {
    @TempDir
    Path folder;

    private final Tape tape = Tape.weekdays("US", 12, "2023-01-02", "2023-04-04");

    /** Four instruments are in Energy, and which four changes on a Sunday in February. */
    private Path facts(String... spellings) throws IOException {
        StringBuilder text = new StringBuilder("date,instrument,sector,carbon\n");
        for (int k = 0; k < 24; k++) {
            boolean isEnergy = k < 12 ? k < 4 : k >= 20;
            text.append("%s,US%02d,%s,%d%n"
                    .formatted(
                            k < 12 ? "2022-12-30" : "2023-02-12",
                            k % 12,
                            isEnergy ? spellings[k % spellings.length] : "Other",
                            k));
        }
        return Files.writeString(folder.resolve("facts" + spellings.length + ".csv"), text);
    }

    @Test
    void backtestReplayAndAFedServiceKeepTheSameBoundWhateverTheSpelling() throws IOException {
        Path returns = tape.write(folder.resolve("us.csv"));
        Path mixed = facts("Energy", "ENERGY", "Energy.");
        try (Deployment d = Deployment.of(
                        folder,
                        "portfolios: {us: {markets: [US], long-only: true, sector-bounds: {Energy: {min: 0.6}}}}");
                Service service = d.serveHere("data")) {
            Cli backtest = Cli.succeed(
                    "backtest",
                    returns,
                    "--config",
                    d.config,
                    "--facts",
                    facts("Energy"),
                    "--out",
                    folder.resolve("plain"));
            d.succeed("replay", returns, "--facts", mixed, "--out", folder.resolve("replay"));
            assertThat(d.command("feed", "--market", "US", "--facts", mixed).err())
                    .contains("Sent 4 facts of US.");
            d.succeed("feed", returns, "--market", "US", "--facts", mixed);
            Output output = d.readUntil(read -> read.weights().size() == 3);

            assertThat(backtest.err()).contains("carbon (numbers, 2 dates up to 2023-02-12); sector (words, 2 dates");
            List<Map<String, String>> weights = Cli.rows(folder.resolve("plain/weights.csv"));
            assertThat(Cli.rows(folder.resolve("replay/weights.csv")))
                    .map(row -> row.get("weight"))
                    .isEqualTo(weights.stream().map(row -> row.get("weight")).toList());
            assertThat(weights)
                    .allMatch(row -> Output.position(output.weightsAsOf(row.get("as_of")), row.get("instrument"))
                                    .getWeight()
                            == Double.parseDouble(row.get("weight")));
            assertThat(output.lastWeights().getPositions().stream()
                            .skip(8)
                            .mapToDouble(TargetPosition::getWeight)
                            .sum())
                    .isCloseTo(0.6, within(1e-9));
            assertThat(output.notices("CORRECTION")).isEmpty();
            assertThat(d.command("explain", "us/2023-03-31", "--instrument", "US11")
                            .err())
                    .contains("carbon 23");
            assertThat(folder.resolve("plain/report.html"))
                    .content(UTF_8)
                    .containsPattern("sector-bounds.Energy</td>.*Least\">60.00%.*Used\">60.00%");
        }
    }

    @Test
    void listOfSectorsInTwoSpellingsGivesTheWeightsOfOne() throws IOException {
        Path returns = tape.write(folder.resolve("us.csv"));
        List<String> weights = new ArrayList<>();
        for (String first : List.of("Energy", "ENERGY", "Other")) {
            Path sectors = Files.writeString(
                    folder.resolve("sectors.csv"), "instrument,sector\nUS00," + first + "\nUS01,Energy\nUS02,Energy\n");
            weights.add(Cli.succeed("estimate", returns, "--sectors", sectors, "--sector-bounds", "Energy=0.9:")
                    .out());
        }

        assertThat(weights.get(1)).isEqualTo(weights.get(0)).isNotEqualTo(weights.get(2));
    }
}
