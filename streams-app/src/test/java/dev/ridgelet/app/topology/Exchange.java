package dev.ridgelet.app.topology;

import dev.ridgelet.app.Quotes;
import dev.ridgelet.app.events.Batches;
import dev.ridgelet.events.BatchedReturn;
import dev.ridgelet.events.CorporateAction;
import dev.ridgelet.events.InstrumentFacts;
import dev.ridgelet.events.Positions;
import dev.ridgelet.events.ReportedPosition;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** A simulated market and a broker's ledger in it. It shares no code with the service: instruments have numbers, and names only label them. */
final class Exchange {
    static final List<String> UNITS = List.of("USD", "JPY", "GBX");

    final int size;
    final String[] names;
    final double[] prices;
    final double[] held;
    final double[] lots;
    final boolean[] isGone;

    /** What a unit of money in each instrument has become, with dividends reinvested at the close. */
    final double[] growth;

    /** A target, in units of growth. Mergers and spin-offs pass it on. */
    final double[] target;

    /** What each instrument is priced in, as a place among the {@link #UNITS}. */
    final int[] units;

    /** The dollars for one of each unit, and the cash that is held in it. */
    private final double[] rates = {1, 1 / 150.0, 0.0125};

    final double[] cash = new double[UNITS.size()];
    private final boolean hasCurrencies;
    private final Random random;
    private int unborn;
    private final Deque<String> freed = new ArrayDeque<>();

    /** For the day in progress: the last close, and the shares and cash that one share of it has become. */
    private final double[] lastCloses;

    private final double[] shares;
    private final double[] paid;
    private final double[] returns;

    /** The last two instruments are listed only if they are spun off. */
    Exchange(int size, boolean hasCurrencies, Random random) {
        this.hasCurrencies = hasCurrencies;
        this.size = size;
        target = new double[size];
        this.random = random;
        names = IntStream.range(0, size).mapToObj(i -> "S" + i).toArray(String[]::new);
        prices = random.doubles(size, 20, 200).toArray();
        lots = IntStream.range(0, size)
                .mapToDouble(i -> random.nextInt(4) == 0 ? 10 : 1)
                .toArray();
        held = IntStream.range(0, size)
                .mapToDouble(i -> i < 2 || i >= size - 2 ? 0 : 10 * Math.rint(random.nextDouble(4e4, 1e5) / prices[i]))
                .toArray();
        cash[0] = random.nextDouble(1e5);
        units = IntStream.range(0, size)
                .map(i -> hasCurrencies ? random.nextInt(UNITS.size()) : 0)
                .toArray();
        Arrays.setAll(prices, i -> prices[i] / rates[units[i]]);
        isGone = new boolean[size];
        Arrays.fill(isGone, size - 2, size, true);
        unborn = size - 2;
        growth = DoubleStream.generate(() -> 1).limit(size).toArray();
        lastCloses = new double[size];
        shares = new double[size];
        paid = new double[size];
        returns = new double[size];
    }

    IntStream listed() {
        return IntStream.range(0, size).filter(i -> !isGone[i]);
    }

    int numberOf(String name) {
        return listed().filter(i -> names[i].equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not listed"));
    }

    double value() {
        return cash() + listed().mapToDouble(i -> held[i] * inDollars(i)).sum();
    }

    double cash() {
        return IntStream.range(0, cash.length)
                .mapToDouble(k -> cash[k] * rates[k])
                .sum();
    }

    /** The price of a share. */
    double inDollars(int i) {
        return prices[i] * rates[units[i]];
    }

    /** Buys so much of a currency, at the last rate. */
    void change(String currency, double amount) {
        int k = currency.equals("JPY") ? 1 : 2;
        double inUnit = k == 1 ? amount : 100 * amount;
        cash[k] += inUnit;
        cash[0] -= inUnit * rates[k];
    }

    InstrumentFacts currencies(LocalDate date) {
        Map<String, Object> codes = new HashMap<>();
        listed().filter(i -> units[i] > 0).forEach(i -> codes.put(names[i], UNITS.get(units[i])));
        return new InstrumentFacts("US", date, "currency", codes, false);
    }

    /** The yen is quoted directly, and the pound through it. */
    SpecificRecord rates(LocalDate date, double factor) {
        return Batches.event(
                "FX",
                date,
                true,
                List.of(
                        new BatchedReturn("USDJPY", factor / rates[1], null, null),
                        new BatchedReturn("GBP/JPY", 100 * rates[2] / rates[1], null, null)));
    }

    /** Carries out the day's actions, each with this chance, and gives them. Prices are then those of the opening. */
    List<CorporateAction> open(String date, double chance, boolean asPrices) {
        List<CorporateAction> actions = new ArrayList<>();
        List<String> givenUp = new ArrayList<>();
        for (int i : listed().toArray()) {
            lastCloses[i] = prices[i];
            shares[i] = 1;
            paid[i] = 0;
            if (random.nextDouble() < chance / 4 && listed().count() > size - 4) {
                double lastReturn = List.of(-1.0, -0.3, 0.0, 0.2).get(random.nextInt(4));
                actions.add(Quotes.action("US", date, names[i], "DELISTING", lastReturn));
                cash[units[i]] += held[i] * prices[i] * (1 + lastReturn);
                growth[i] *= 1 + lastReturn;
                held[i] = 0;
                isGone[i] = true;
                continue;
            }
            if (random.nextDouble() < chance) {
                String name =
                        !freed.isEmpty() && random.nextBoolean() ? freed.remove() : "N" + random.nextInt(1_000_000);
                actions.add(Quotes.action("US", date, names[i], "RENAME", name));
                givenUp.add(names[i]);
                names[i] = name;
            }
            if (random.nextDouble() < chance) {
                shares[i] = List.of(2.0, 1.25, 0.1, 10.0).get(random.nextInt(4));
                actions.add(Quotes.action("US", date, names[i], "SPLIT", shares[i]));
                held[i] *= shares[i];
                prices[i] /= shares[i];
            }
            if (random.nextDouble() < chance) {
                double dividend = random.nextDouble(0.03) * prices[i];
                actions.add(Quotes.action("US", date, names[i], "DIVIDEND", dividend));
                paid[i] = shares[i] * dividend;
                cash[units[i]] += held[i] * dividend;
                prices[i] -= dividend;
            }
        }
        freed.addAll(givenUp);
        // A target reinvests a dividend at the close, which this ledger does not split among successors.
        int[] plain = listed().filter(i -> paid[i] == 0).toArray();
        int one = plain[random.nextInt(plain.length)];
        int other = plain[random.nextInt(plain.length)];
        if (random.nextDouble() < 3 * chance
                && one != other
                && units[one] == units[other]
                && listed().count() > size - 4) {
            actions.add(merge(date, one, other, asPrices && random.nextBoolean() ? random.nextDouble(0.6) : 0));
        } else if (random.nextDouble() < 3 * chance && asPrices && unborn < size) {
            actions.add(spinOff(date, one, unborn++, random.nextDouble(0.05, 0.6)));
        }
        return actions;
    }

    private CorporateAction merge(String date, int bought, int buyer, double inCash) {
        double ratio = (1 - inCash) * prices[bought] / prices[buyer];
        double amount = inCash * prices[bought];
        held[buyer] += ratio * held[bought];
        cash[units[bought]] += amount * held[bought];
        target[buyer] += (1 - inCash) * target[bought] * growth[bought] / growth[buyer];
        growth[bought] *= inCash;
        held[bought] = 0;
        isGone[bought] = true;
        return new CorporateAction(
                "US", LocalDate.parse(date), names[bought], "MERGER", ratio, amount, names[buyer], null, false);
    }

    private CorporateAction spinOff(String date, int parent, int child, double share) {
        double ratio = List.of(0.25, 1.0, 3.0).get(random.nextInt(3));
        isGone[child] = false;
        units[child] = units[parent];
        growth[child] = 1;
        held[child] = ratio * held[parent];
        prices[child] = share * prices[parent] / ratio;
        lastCloses[child] = prices[child];
        shares[child] = 1;
        lots[child] = 1;
        target[child] = share * target[parent] * growth[parent];
        prices[parent] *= 1 - share;
        lastCloses[parent] *= 1 - share;
        growth[parent] *= 1 - share;
        return new CorporateAction(
                "US", LocalDate.parse(date), names[parent], "SPINOFF", ratio, null, names[child], null, false);
    }

    void trade(String name, double quantity, double costs) {
        int i = numberOf(name);
        held[i] += quantity;
        cash[units[i]] -= quantity * prices[i] + costs * Math.abs(quantity) * prices[i];
    }

    void close() {
        for (int k = 1; hasCurrencies && k < rates.length; k++) {
            double move = 1 + 0.007 * random.nextGaussian();
            rates[k] *= move;
            for (int i = 0; i < size; i++) {
                growth[i] *= units[i] == k ? move : 1;
            }
        }
        double market = 0.008 * random.nextGaussian();
        listed().forEach(i -> {
            prices[i] *= 1 + market + 0.012 * random.nextGaussian();
            returns[i] = (shares[i] * prices[i] + paid[i]) / lastCloses[i] - 1;
            growth[i] *= 1 + returns[i];
        });
    }

    /** The day as a feed has it, with one instrument's number off by a factor. */
    SpecificRecord day(LocalDate date, boolean asPrices, int wrong, double factor) {
        IntToDoubleFunction number = i ->
                asPrices ? prices[i] * (i == wrong ? factor : 1) : (1 + returns[i]) * (i == wrong ? factor : 1) - 1;
        return Batches.event(
                "US",
                date,
                asPrices,
                listed().mapToObj(i -> new BatchedReturn(names[i], number.applyAsDouble(i), null, null))
                        .toList());
    }

    /** It lists what is not held too, since a feed of returns has no price for that. */
    Positions report(LocalDate date, double flow) {
        return new Positions(
                "us",
                date,
                cash[0],
                listed().mapToObj(i -> new ReportedPosition(names[i], null, held[i], prices[i]))
                        .toList(),
                "",
                flow,
                hasCurrencies ? Map.of("USD", cash[0], "JPY", cash[1], "GBP", cash[2] / 100) : Map.of());
    }
}
