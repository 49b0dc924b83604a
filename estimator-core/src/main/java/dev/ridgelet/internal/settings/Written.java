package dev.ridgelet.internal.settings;

import dev.ridgelet.internal.BadInputException;
import java.util.List;
import java.util.Map;

/** A setting's value as the user wrote it, in a flag or in the configuration file. Each reading refuses what does not fit. */
public interface Written {
    String text();

    List<String> texts();

    double number();

    int integer();

    /** For each of some names, the numbers that it has under these keys. */
    Map<String, Map<String, Double>> ends(List<String> keys);

    /** A single value, quoted for a message. It is as written, so a secret from the environment is never shown. */
    String quoted();

    /** A refusal that starts with where the value stands. */
    BadInputException error(String problem);
}
