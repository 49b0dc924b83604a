package dev.ridgelet.app.config;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A place in the configuration file. Scalars stay text until asked for, so NO is still Norway and 0700 still Tencent. */
final class Value {
    /** Kafka's own ${provider:path:key} does not match, and passes through. */
    private static final Pattern VARIABLE = Pattern.compile("\\$(\\$?)\\{([A-Za-z_]\\w*)(?::-([^}]*))?}");

    private final String file;
    private final String path;
    private final int line;
    private final Node node;
    private final Map<String, String> environment;

    private Value(String file, String path, int line, Node node, Map<String, String> environment) {
        this.file = file;
        this.path = path;
        this.line = line;
        this.node = node;
        this.environment = environment;
    }

    static Value root(String file, Node node, Map<String, String> environment) {
        return new Value(file, "", 1, node, environment);
    }

    /** With ${NAME} and ${NAME:-default} filled in from the environment. $${NAME} is the text ${NAME}. */
    String text() {
        return VARIABLE.matcher(written()).replaceAll(variable -> {
            String value = variable.group(1).isEmpty()
                    ? environment.getOrDefault(variable.group(2), variable.group(3))
                    : variable.group().substring(1);
            if (value == null) {
                throw error("needs the environment variable " + variable.group(2) + ", which is not set");
            }
            return Matcher.quoteReplacement(value);
        });
    }

    private String written() {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw error("must be a single value");
    }

    double number() {
        try {
            return new BigDecimal(text()).doubleValue();
        } catch (NumberFormatException e) {
            throw mustBe("a number");
        }
    }

    int integer() {
        try {
            return Integer.parseInt(text());
        } catch (NumberFormatException e) {
            throw mustBe("a whole number");
        }
    }

    int integer(int min, int max) {
        int value = integer();
        if (value < min || value > max) {
            throw mustBe("from " + min + " to " + max);
        }
        return value;
    }

    boolean bool() {
        return choice(List.of(true, false));
    }

    <T> T choice(List<T> choices) {
        return choices.stream()
                .filter(choice -> choice.toString().equalsIgnoreCase(text()))
                .findFirst()
                .orElseThrow(() -> mustBe("one of " + Phrases.list(choices).toLowerCase(Locale.ROOT)));
    }

    /** A list, or one text with commas between its items, as a flag or a variable of the environment has them. */
    List<String> texts() {
        return node instanceof SequenceNode list
                ? list.getValue().stream()
                        .map(item -> new Value(file, path, line, item, environment).text())
                        .toList()
                : Arrays.stream(text().split(",", -1)).map(String::strip).toList();
    }

    /** The entries of a mapping, in the file's order. A blank is a mapping with none. */
    Map<String, Value> entries() {
        if (node instanceof ScalarNode scalar && scalar.getValue().isEmpty()) {
            return Map.of();
        }
        if (!(node instanceof MappingNode mapping)) {
            throw error("must hold entries of the form name: value");
        }
        Map<String, Value> entries = new LinkedHashMap<>();
        for (NodeTuple entry : mapping.getValue()) {
            int keyLine = entry.getKeyNode().getStartMark().map(Mark::getLine).orElse(0) + 1;
            String key = new Value(file, path, keyLine, entry.getKeyNode(), environment).written();
            Value value = new Value(
                    file, path.isEmpty() ? key : path + "." + key, keyLine, entry.getValueNode(), environment);
            if (entries.put(key, value) != null) {
                throw value.error("is given twice");
            }
        }
        return entries;
    }

    /** Gives this place to the refusal of a check that knows nothing of files. */
    void checking(Runnable action) {
        try {
            action.run();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(place() + ": " + BadInputException.printable(String.valueOf(e.getMessage())));
        }
    }

    /** Quotes the value as written, so that a secret from the environment is never shown. */
    BadInputException mustBe(String rule) {
        return error("must be " + rule + "; found " + BadInputException.quote(written()));
    }

    BadInputException unknown(String name, Collection<String> known) {
        LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
        String typed = name.substring(0, Math.min(name.length(), 100));
        String nearest = Collections.min(known, Comparator.comparing(candidate -> distance.apply(typed, candidate)));
        return error("is not a setting. The nearest is '" + nearest + "'");
    }

    BadInputException error(String problem) {
        return new BadInputException(place() + " " + problem);
    }

    /** A mistyped "name=secret" or "name:secret" parses as a name, so the path stops before such a sign. */
    private String place() {
        return file + ", line " + line + ": "
                + (path.isEmpty()
                        ? "the file"
                        : BadInputException.printable(
                                path.replaceFirst("(?s)^(kafka\\..*?|schema-registry.*?)[=: ].*", "$1")));
    }
}
