package dev.ridgelet.app.config;

import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads a configuration file. */
public final class ConfigurationFile {
    private static final int MOST_CHARACTERS = 3_000_000;

    private ConfigurationFile() {}

    public static Configuration read(Path path) {
        try (Source source = Source.of(path)) {
            return parse(path.toString(), source.text(MOST_CHARACTERS), System.getenv());
        }
    }

    /** Parses the text of a file called {@code name}. */
    public static Configuration parse(String name, String yaml, Map<String, String> environment) {
        Node root = compose(name, yaml).orElseThrow(() -> new BadInputException(name + ": the configuration is empty"));
        return Sections.read(Value.root(name, root, environment));
    }

    private static Optional<Node> compose(String name, String yaml) {
        try {
            return new Compose(LoadSettings.builder()
                            .setSchema(new CoreSchema())
                            .setMaxAliasesForCollections(10_000)
                            .build())
                    .composeString(yaml);
        } catch (MarkedYamlEngineException e) {
            // The exception's own message quotes the line, which may hold a password, and so may the end of the
            // problem.
            throw new BadInputException(name + ", line "
                    + (e.getProblemMark().map(Mark::getLine).orElse(0) + 1) + ": this is not valid YAML ("
                    + BadInputException.printable(
                            e.getProblem().replaceFirst("(?s)(alias|handle|but found).*", "$1 ..."))
                    + ")");
        } catch (YamlEngineException | StackOverflowError e) {
            throw new BadInputException(name + ": this is not valid YAML, or is nested too deeply");
        }
    }
}
