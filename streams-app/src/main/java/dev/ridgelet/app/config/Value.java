package dev.ridgelet.app.config;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.settings.Written;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A place in the configuration file. Scalars stay text until asked for, so NO is still Norway and 0700 still Tencent. */
final class Value implements Written {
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
    @Override
    public String text() {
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

    @Override
    public double number() {
        try {
            return new BigDecimal(text()).doubleValue();
        } catch (NumberFormatException e) {
            throw mustBe("a number");
        }
    }

    @Override
    public int integer() {
        try {
            return Integer.parseInt(text());
        } catch (NumberFormatException e) {
            throw mustBe("a whole number");
        }
    }

    /** A list, or one text with commas between its items, as a flag or a variable of the environment has them. */
    @Override
    public List<String> texts() {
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

    /** The entries of a mapping by their names, in which a dot stands for nesting. Any other entry is refused. */
    Map<String, Value> known(List<String> names) {
        Map<String, Value> given = new HashMap<>();
        collect(names, "", given);
        return given;
    }

    private void collect(List<String> names, String prefix, Map<String, Value> given) {
        entries().forEach((key, value) -> {
            String name = prefix + key;
            if (names.contains(name)) {
                if (given.put(name, value) != null) {
                    throw value.error("is given twice");
                }
            } else if (names.stream().anyMatch(known -> known.startsWith(name + "."))) {
                value.collect(names, name + ".", given);
            } else {
                throw value.unknown(
                        name,
                        names.stream()
                                .flatMap(known -> Stream.of(known, known.replaceFirst("\\..*", "")))
                                .toList());
            }
        });
    }

    /** Entries of the form {@code NAME: {min: 0, max: 0.02}}. */
    @Override
    public Map<String, Map<String, Double>> ends(List<String> keys) {
        Map<String, Map<String, Double>> all = new HashMap<>();
        entries().forEach((name, value) -> {
            Map<String, Double> ends = new HashMap<>();
            value.known(keys).forEach((key, end) -> ends.put(key, end.number()));
            all.put(name, ends);
        });
        return all;
    }

    /** Gives this place to the refusal of a check that knows nothing of files. */
    <T> T checking(Supplier<T> action) {
        try {
            return action.get();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(place() + ": " + BadInputException.printable(String.valueOf(e.getMessage())));
        }
    }

    @Override
    public String quoted() {
        return BadInputException.quote(written());
    }

    private BadInputException mustBe(String rule) {
        return error("must be " + rule + "; found " + quoted());
    }

    BadInputException unknown(String name, Collection<String> known) {
        LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
        String typed = name.substring(0, Math.min(name.length(), 100));
        String nearest = Collections.min(known, Comparator.comparing(candidate -> distance.apply(typed, candidate)));
        return error("is not a setting. The nearest is '" + nearest + "'");
    }

    @Override
    public BadInputException error(String problem) {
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
