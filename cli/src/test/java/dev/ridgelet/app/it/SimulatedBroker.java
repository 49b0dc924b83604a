package dev.ridgelet.app.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** An account at a broker that fills orders in part, at prices that have moved, and cannot borrow every stock. */
final class SimulatedBroker {
    final Map<String, Double> prices = new TreeMap<>();
    final Map<String, Long> quantities = new TreeMap<>();

    /** The instruments of the shorts that it has refused. */
    final Set<String> refused = new TreeSet<>();

    double cash;
    int partlyFilled;

    private final Set<String> ids = new HashSet<>();
    private final Random random;

    /** It starts with a little of every instrument. */
    SimulatedBroker(Collection<String> instruments, Random random) {
        this.random = random;
        for (String name : instruments) {
            prices.put(name, 20 + 80 * random.nextDouble());
            quantities.put(name, Math.round(1e7 / instruments.size() / prices.get(name)));
        }
    }

    void move(Map<String, Double> returns) {
        prices.replaceAll((name, price) -> price * (1 + returns.get(name)));
    }

    double value() {
        return cash
                + quantities.entrySet().stream()
                        .mapToDouble(held -> held.getValue() * prices.get(held.getKey()))
                        .sum();
    }

    double weight(String name) {
        return quantities.get(name) * prices.get(name) / value();
    }

    static long signed(Map<String, String> order) {
        return Long.parseLong(order.get("quantity")) * (order.get("side").matches("buy|cover") ? 1 : -1);
    }

    /** Whatever is not filled is cancelled. */
    void execute(List<Map<String, String>> orders, boolean inFull) {
        for (Map<String, String> order : orders) {
            String name = order.get("instrument");
            assertThat(ids.add(order.get("order_id"))).as("%s is new", order).isTrue();
            if (order.get("side").equals("short") && name.matches(".*[37]")) {
                refused.add(name);
                continue;
            }
            long filled = inFull || random.nextBoolean() ? signed(order) : (long) (signed(order) * random.nextDouble());
            partlyFilled += filled == signed(order) ? 0 : 1;
            quantities.merge(name, filled, Long::sum);
            cash -= filled * prices.get(name) + 5e-4 * Math.abs(filled) * prices.get(name);
        }
    }

    /** Every instrument, so that it serves as the prices too. */
    Path statement(Path file) throws IOException {
        return Files.writeString(
                file,
                quantities.entrySet().stream()
                        .map(held -> held.getKey() + "," + (held.getValue() < 0 ? "Short," : "Long,")
                                + Math.abs(held.getValue()) + "," + prices.get(held.getKey()) + "\n")
                        .collect(Collectors.joining(
                                "",
                                "Symbol,Side,Quantity,Price\n",
                                "Cash,," + BigDecimal.valueOf(cash).toPlainString() + ",\n")));
    }
}
