package dev.ridgelet.portfolio;

/** An instrument of one market. The same name in two markets is two instruments. */
public record Instrument(String market, String name) {

    /** {@code MARKET:NAME}. */
    String qualifiedName() {
        return market + ":" + name;
    }

    @Override
    public String toString() {
        return name;
    }
}
