package dev.ridgelet.market.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TableTest {
    private static Map<String, Map<String, Object>> cells(Table table) {
        Map<String, Map<String, Object>> cells = new TreeMap<>();
        table.columns()
                .forEach(column -> IntStream.range(0, table.size())
                        .filter(column::has)
                        .forEach(row -> cells.computeIfAbsent(table.instruments()[row], name -> new TreeMap<>())
                                .put(column.name(), column.value(row))));
        return cells;
    }

    @Test
    void draftHoldsWhatAMapWouldWhateverItsRosterAndTheOrderOfRows() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            Draft draft = new Draft(IntStream.range(10, 60)
                    .filter(any -> random.nextInt(3) > 0)
                    .mapToObj(i -> "S" + i)
                    .toArray(String[]::new));
            Map<String, Map<String, Object>> expected = new TreeMap<>();
            for (int step = random.nextInt(150); step > 0; step--) {
                String name = "S" + (10 + random.nextInt(80));
                Map<String, Object> row = expected.computeIfAbsent(name, any -> new TreeMap<>());
                double number = random.nextInt(3);
                String word = "w" + random.nextInt(2);
                if (random.nextBoolean()) {
                    assertThat(draft.set(draft.rowOf(name), "n", number))
                            .isEqualTo(!Objects.equals(row.put("n", number), number));
                } else {
                    assertThat(draft.set(draft.rowOf(name), "w", word)).isEqualTo(!word.equals(row.put("w", word)));
                }
            }
            StoredWriter out = new StoredWriter(1);
            draft.toTable().writeTo(out);
            Table stored = Table.readFrom(new StoredReader(out.toBytes(), "table", 1));

            assertThat(stored.instruments()).containsExactlyElementsOf(expected.keySet());
            assertThat(cells(stored)).isEqualTo(expected);
        }
    }

    @Test
    void dayWithAllOfItsRosterSharesItsNames() {
        String[] roster = {"A", "B"};
        Table batch = Table.of(new String[] {"B", "A"}, Column.of(Column.RETURN, new double[] {0.2, 0.1}));

        Table day = new Draft(roster).take(batch).toTable();

        assertThat(day.instruments()).isSameAs(roster);
        assertThat(DayReturns.of(day).values()).containsExactly(0.1, 0.2);
    }
}
