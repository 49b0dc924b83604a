package dev.ridgelet.portfolio;

import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Set;
import java.util.TreeSet;

/** An instrument of one market. The same name in two markets is two instruments. */
public record Instrument(String market, String name) {

    /** {@code MARKET:NAME}. */
    String qualifiedName() {
        return market + ":" + name;
    }

    static final Comparator<Instrument> ORDER =
            Comparator.comparing(Instrument::market).thenComparing(Instrument::name);

    void writeTo(StoredWriter out) {
        out.writeText(market);
        out.writeText(name);
    }

    static Instrument readFrom(StoredReader in) {
        return new Instrument(in.readText(), in.readText());
    }

    /** Those of the names, each {@code NAME} or {@code MARKET:NAME}, that none of the instruments has, sorted. */
    static Set<String> unmatched(Collection<String> names, Collection<Instrument> instruments) {
        Set<String> loose = new TreeSet<>(names);
        for (Iterator<Instrument> all = instruments.iterator(); all.hasNext() && !loose.isEmpty(); ) {
            Instrument instrument = all.next();
            loose.remove(instrument.name);
            loose.remove(instrument.qualifiedName());
        }
        return loose;
    }

    @Override
    public String toString() {
        return name;
    }
}
