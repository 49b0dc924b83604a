package dev.ridgelet.market.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RosterTest {
    private static final List<String> NAMES = List.of("A", "B", "C", "D");

    /** A batch often repeats the order of the one before. Some have a stranger, or one name twice. */
    @Test
    void batchIsSortedOnlyIfItHasEachInstrumentOnce() {
        Random random = new Random(1);
        Roster roster = new Roster(NAMES.toArray(String[]::new));
        List<String> sent = NAMES;
        for (int day = 0; day < 300; day++) {
            if (random.nextBoolean()) {
                sent = new ArrayList<>(NAMES);
                Collections.shuffle(sent, random);
                sent.set(0, List.of(sent.get(0), sent.get(0), "B", "Z").get(random.nextInt(4)));
            }
            double[] returns = random.doubles(sent.size()).toArray();

            Optional<Table> sorted =
                    roster.sorted(Table.of(sent.toArray(String[]::new), Column.of(Column.RETURN, returns)));

            assertThat(sorted.isPresent()).isEqualTo(sent.containsAll(NAMES));
            if (sorted.isPresent()) {
                assertThat(sorted.get().instruments()).containsExactlyElementsOf(NAMES);
                assertThat(new Lookup(sent).in(sorted.get(), Column.RETURN)).isEqualTo(returns);
            }
        }
    }
}
