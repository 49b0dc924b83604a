package dev.ridgelet.portfolio;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import dev.ridgelet.market.MarketHistory;
import dev.ridgelet.market.MarketView;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The latest market capitalisation and sector of each instrument. A feed may send them rarely, so they outlive the
 * window; they are forgotten once the instrument has no return in it. Immutable.
 */
final class Profiles {
    static final Profiles NONE = new Profiles(Map.of(), Map.of());

    private record Profile(double marketCap, String sector) {
        static final Profile UNKNOWN = new Profile(Double.NaN, "");

        Profile then(Profile later) {
            return new Profile(
                    Double.isNaN(later.marketCap) ? marketCap : later.marketCap,
                    later.sector.isEmpty() ? sector : later.sector);
        }
    }

    /** How far each market has been read. One that has just joined the portfolio is read from its start. */
    private final Map<String, LocalDate> through;

    private final Map<Instrument, Profile> profiles;

    private Profiles(Map<String, LocalDate> through, Map<Instrument, Profile> profiles) {
        this.through = through;
        this.profiles = profiles;
    }

    /** Brought up to {@code asOf}. The window is always read again, in case it has been corrected. */
    Profiles updated(
            PortfolioCalendar calendar,
            LocalDate windowStart,
            LocalDate asOf,
            Universe candidates,
            Set<Instrument> frozen) {
        Map<Instrument, Profile> latest = new HashMap<>(profiles);
        Map<String, LocalDate> read = new TreeMap<>();
        candidates.markets().forEach(market -> {
            MarketView view = requireNonNull(calendar.views().get(market));
            LocalDate known = through.getOrDefault(market, MarketHistory.NEVER);
            view.forEachDescribed(
                    known.isBefore(windowStart) ? known : windowStart.minusDays(1),
                    asOf,
                    row -> latest.merge(
                            new Instrument(market, row.instrument()),
                            new Profile(row.marketCap(), row.sector()),
                            Profile::then));
            read.put(market, asOf);
        });
        Map<Instrument, Profile> kept = new LinkedHashMap<>();
        // A holding that may not be traded still counts in its sector, however long it has been halted.
        for (Instrument instrument : Stream.concat(candidates.instruments().stream(), frozen.stream())
                .toList()) {
            Profile profile = latest.get(instrument);
            if (profile != null) {
                kept.put(instrument, profile);
            }
        }
        return new Profiles(read, kept);
    }

    Profiles renamed(UnaryOperator<Instrument> rename) {
        return new Profiles(through, InstrumentRules.moved(profiles, rename));
    }

    /** NaN if unknown. */
    double marketCap(Instrument instrument) {
        return profiles.getOrDefault(instrument, Profile.UNKNOWN).marketCap;
    }

    /** Empty if unknown. */
    String sector(Instrument instrument) {
        return profiles.getOrDefault(instrument, Profile.UNKNOWN).sector;
    }

    void writeTo(StoredWriter out) {
        out.writeMap(through, out::writeDate);
        out.writeAll(profiles.entrySet(), entry -> {
            entry.getKey().writeTo(out);
            out.writeDouble(entry.getValue().marketCap);
            out.writeText(entry.getValue().sector);
        });
    }

    static Profiles readFrom(StoredReader in) {
        Map<String, LocalDate> through = new TreeMap<>(in.readMap(in::readDate));
        Map<Instrument, Profile> profiles = new LinkedHashMap<>();
        for (int count = in.readInt(); count > 0; count--) {
            profiles.put(Instrument.readFrom(in), new Profile(in.readDouble(), in.readText()));
        }
        return new Profiles(through, profiles);
    }
}
