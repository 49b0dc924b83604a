package dev.ridgelet.market;

import dev.ridgelet.internal.Internal;
import java.time.LocalDate;
import java.util.Optional;
import java.util.Set;

/** What became of a market's instruments over some dates. It is a front, kept for programs that were written against release 0.3.0. */
@Internal
public final class Lineage {
    final dev.ridgelet.market.internal.history.Lineage own;

    Lineage(dev.ridgelet.market.internal.history.Lineage own) {
        this.own = own;
    }

    public Lineage through(LocalDate date) {
        return new Lineage(own.through(date));
    }

    public boolean isSteady() {
        return own.isSteady();
    }

    public Optional<String> lastName(String first) {
        return own.lastName(first);
    }

    public static String retired(String name) {
        return dev.ridgelet.market.internal.history.Lineage.retired(name);
    }

    public boolean isNewName(String name) {
        return own.isNewName(name);
    }

    public String renamed(String name, long afterSequence) {
        return own.renamed(name, afterSequence);
    }

    public long lastRename() {
        return own.lastRename();
    }

    public Set<String> suspects() {
        return own.suspects();
    }
}
