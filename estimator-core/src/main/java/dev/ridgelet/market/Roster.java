package dev.ridgelet.market;

import java.util.HashMap;
import java.util.Map;

/** The sorted names of a market's last closed day, with the place of each. The next day nearly always has the same. Immutable. */
final class Roster {
    static final Roster EMPTY = new Roster(new String[0]);

    private final String[] names;
    private final Map<String, Integer> places;

    private Roster(String[] names) {
        this.names = names;
        places = new HashMap<>(2 * names.length);
        for (int place = 0; place < names.length; place++) {
            places.put(names[place], place);
        }
    }

    /** The roster of these names, which is this one if they are its own. */
    Roster of(String[] sortedNames) {
        return sortedNames == names ? this : new Roster(sortedNames);
    }

    /** Not to be changed. */
    String[] names() {
        return names;
    }

    /** −1 for a name that is not on it. */
    int placeOf(String name) {
        Integer place = places.get(name);
        return place == null ? -1 : place;
    }
}
