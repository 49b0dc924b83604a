package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.StoredValue;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Everything but the returns that a rebalance's weights depend on. */
record RebalanceInputs(
        Mandate mandate, LocalDate asOf, Profiles profiles, StartingBook book, Restrictions restrictions) {
    /** Format 2 adds the report, and is used only if there is one. */
    private static final int FORMAT = 2;

    Map<Instrument, Double> held() {
        return book.weights();
    }

    RebalanceInputs withProfiles(Profiles other) {
        return new RebalanceInputs(mandate, asOf, other, book, restrictions);
    }

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(book.reportId().isPresent() ? FORMAT : 1);
        out.writeAll(mandate.markets(), out::writeText);
        out.writeAll(
                PortfolioSettings.all().stream()
                        .filter(setting -> !mandate.get(setting).equals(setting.byDefault()))
                        .toList(),
                setting -> write(setting, out));
        out.writeDate(asOf);
        profiles.writeTo(out);
        out.writeAll(held().entrySet(), holding -> {
            holding.getKey().writeTo(out);
            out.writeDouble(holding.getValue());
        });
        restrictions.writeTo(out);
        book.reportId().ifPresent(id -> {
            out.writeText(id);
            out.writeAll(book.strangers(), stranger -> stranger.writeTo(out));
        });
        return out.toBytes();
    }

    private <T> void write(Setting<T> setting, StoredWriter out) {
        out.writeText(setting.name());
        out.writeAll(setting.toTexts(mandate.get(setting)), out::writeText);
    }

    static RebalanceInputs fromBytes(String portfolio, byte[] bytes) {
        StoredReader in = new StoredReader(bytes, "rebalance's inputs", FORMAT);
        Mandate mandate = Mandate.of(portfolio, in.readAll(in::readText));
        for (int count = in.readInt(); count > 0; count--) {
            String name = in.readText();
            Setting<?> setting = PortfolioSettings.all().stream()
                    .filter(known -> known.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> in.fromALaterRelease("has the setting " + name));
            mandate = with(mandate, setting, new StoredValue(in.readAll(in::readText)));
        }
        LocalDate asOf = in.readDate();
        Profiles profiles = Profiles.readFrom(in);
        Map<Instrument, Double> held = new LinkedHashMap<>();
        for (int count = in.readInt(); count > 0; count--) {
            held.put(Instrument.readFrom(in), in.readDouble());
        }
        Restrictions restrictions = Restrictions.readFrom(in);
        StartingBook book = in.version() < 2
                ? StartingBook.of(held)
                : new StartingBook(
                        held,
                        Optional.of(in.readText()),
                        Set.copyOf(in.readAll(() -> Instrument.readFrom(in))),
                        Optional.empty());
        return new RebalanceInputs(mandate, asOf, profiles, book, restrictions);
    }

    private static <T> Mandate with(Mandate mandate, Setting<T> setting, StoredValue value) {
        return mandate.with(setting, setting.read(value));
    }
}
