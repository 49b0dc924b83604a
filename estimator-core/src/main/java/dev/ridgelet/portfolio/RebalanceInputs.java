package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.StoredValue;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Everything but the returns that a rebalance's weights depend on.
 *
 * @param held the drifted weights; empty before the first rebalance
 */
record RebalanceInputs(
        Mandate mandate, LocalDate asOf, Profiles profiles, Map<Instrument, Double> held, Restrictions restrictions) {
    RebalanceInputs withProfiles(Profiles other) {
        return new RebalanceInputs(mandate, asOf, other, held, restrictions);
    }

    void writeTo(StoredWriter out) {
        out.writeAll(mandate.markets(), out::writeText);
        out.writeAll(
                PortfolioSettings.all().stream()
                        .filter(setting -> !mandate.get(setting).equals(setting.byDefault()))
                        .toList(),
                setting -> write(setting, out));
        out.writeDate(asOf);
        profiles.writeTo(out);
        out.writeAll(held.entrySet(), holding -> {
            holding.getKey().writeTo(out);
            out.writeDouble(holding.getValue());
        });
        restrictions.writeTo(out);
    }

    private <T> void write(Setting<T> setting, StoredWriter out) {
        out.writeText(setting.name());
        out.writeAll(setting.toTexts(mandate.get(setting)), out::writeText);
    }

    static RebalanceInputs readFrom(String portfolio, StoredReader in) {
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
        return new RebalanceInputs(mandate, asOf, profiles, held, Restrictions.readFrom(in));
    }

    private static <T> Mandate with(Mandate mandate, Setting<T> setting, StoredValue value) {
        return mandate.with(setting, setting.read(value));
    }
}
