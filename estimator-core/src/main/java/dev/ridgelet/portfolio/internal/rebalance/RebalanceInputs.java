package dev.ridgelet.portfolio.internal.rebalance;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.internal.settings.Texts;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Mandate;
import dev.ridgelet.portfolio.PortfolioSettings;
import dev.ridgelet.portfolio.internal.book.Bookkeeper;
import dev.ridgelet.portfolio.internal.limits.Facts;
import dev.ridgelet.portfolio.internal.limits.Restrictions;
import dev.ridgelet.portfolio.internal.names.Universe;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Everything but the returns that a rebalance's weights depend on. */
public record RebalanceInputs(
        Mandate mandate, LocalDate asOf, Facts facts, Bookkeeper.Start book, Restrictions restrictions) {
    /** Format 1 has no report, and 2 always has one. In both, the facts are rows. */
    private static final int FORMAT = 3;

    Map<Instrument, Double> held() {
        return book.weights();
    }

    RebalanceInputs withFacts(Facts other) {
        return new RebalanceInputs(mandate, asOf, other, book, restrictions);
    }

    byte[] toBytes() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeAll(mandate.markets(), out::writeText);
        out.writeAll(
                settings()
                        .filter(setting -> !mandate.get(setting).equals(setting.byDefault()))
                        .toList(),
                setting -> write(setting, out));
        out.writeDate(asOf);
        facts.writeTo(out);
        out.writeMap(held(), instrument -> Universe.write(out, instrument), out::writeDouble);
        restrictions.writeTo(out);
        out.writeOptional(book.reportId(), id -> {
            out.writeText(id);
            out.writeAll(book.strangers(), stranger -> Universe.write(out, stranger));
        });
        return out.toBytes();
    }

    private static Stream<Setting<?>> settings() {
        return Stream.concat(PortfolioSettings.all().stream(), Stream.of(PortfolioSettings.MARKET_CURRENCIES));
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
            Setting<?> setting = settings()
                    .filter(known -> known.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> in.fromALaterRelease("has the setting " + name));
            mandate = with(mandate, setting, Texts.stored(in.readAll(in::readText)));
        }
        LocalDate asOf = in.readDate();
        Facts facts = in.version() < 3 ? RowFacts.readFrom(in, true).facts() : Facts.readFrom(in);
        Map<Instrument, Double> held = in.readMap(() -> Universe.readInstrument(in), in::readDouble);
        Restrictions restrictions = Restrictions.readFrom(in);
        boolean hasReport = in.version() < 3 ? in.version() == 2 : in.readBoolean();
        Bookkeeper.Start book = new Bookkeeper.Start(
                held,
                hasReport ? Optional.of(in.readText()) : Optional.empty(),
                hasReport ? Set.copyOf(in.readAll(() -> Universe.readInstrument(in))) : Set.of(),
                Optional.empty(),
                Optional.empty());
        return new RebalanceInputs(mandate, asOf, facts, book, restrictions);
    }

    private static <T> Mandate with(Mandate mandate, Setting<T> setting, Texts value) {
        return mandate.with(setting, setting.read(value));
    }
}
