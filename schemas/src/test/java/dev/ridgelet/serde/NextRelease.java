package dev.ridgelet.serde;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.compiler.specific.SpecificCompiler;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * This module as it would be after a release that adds two fields to every record: generated with the build's templates,
 * compiled, and loaded in place of today's event classes. The serde and the tests' classes are today's bytecode.
 */
final class NextRelease extends URLClassLoader {
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String ADDED = """
        [{"name": "source", "type": "string", "default": "unknown", "since": "next"},
         {"name": "quality", "type": ["null", "double"], "default": null, "since": "next"}]
        """;

    private NextRelease(Path classes) throws IOException {
        super(new URL[] {classes.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            addURL(Path.of(entry).toUri().toURL());
        }
    }

    static NextRelease buildIn(Path folder) throws IOException {
        Path resource = Path.of("dev/ridgelet/serde", WrittenSchemas.RESOURCE);
        List<String> written =
                new ArrayList<>(Files.readAllLines(Path.of("src/main/resources").resolve(resource)));
        for (EventType type : EventType.values()) {
            Schema schema = withAddedFields(type);
            written.add(SchemaNormalization.toParsingForm(schema));
            SpecificCompiler compiler = new SpecificCompiler(schema);
            compiler.setTemplateDir(Path.of("src/main/avro-templates").toAbsolutePath() + "/");
            compiler.setStringType(GenericData.StringType.String);
            compiler.setCreateSetters(false);
            compiler.setOutputCharacterEncoding("UTF-8");
            compiler.compileToDestination(null, folder.toFile());
        }
        Files.createDirectories(folder.resolve(resource).getParent());
        Files.write(folder.resolve(resource), written);
        compile(folder);
        return new NextRelease(folder);
    }

    private static Schema withAddedFields(EventType type) throws IOException {
        JsonNode schema = JSON.readTree(type.definition());
        addFields(schema, (ArrayNode) JSON.readTree(ADDED));
        return new Schema.Parser().parse(schema.toString());
    }

    private static void addFields(JsonNode node, ArrayNode added) {
        node.forEach(child -> addFields(child, added));
        if (node.get("fields") instanceof ArrayNode fields) {
            fields.addAll(added);
        }
    }

    private static void compile(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            String[] arguments = Stream.concat(
                            Stream.of("-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path")),
                            files.map(Path::toString).filter(name -> name.endsWith(".java")))
                    .toArray(String[]::new);
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                    .isZero();
        }
    }

    /** Calls a method of {@link Inside}, as loaded beside the new classes. */
    Object call(String method, Object argument) throws ReflectiveOperationException {
        return loadClass(Inside.class.getName())
                .getMethod(method, argument.getClass())
                .invoke(null, argument);
    }

    /** Only the JDK's types are shared with the test, so events cross as JSON text or as bytes. */
    public static final class Inside {
        private Inside() {}

        /** What {@link Samples}, compiled against today's constructors, makes of the new classes. */
        public static String sample(Integer index) {
            return Samples.ALL.get(index).toString();
        }

        public static String read(byte[] bytes) {
            return new EventDeserializer<>().deserialize("t", bytes).toString();
        }

        /** A sample with a value in a new field: its bytes, and then its schema header if it has one. */
        public static byte[][] write(Integer index) {
            SpecificRecord event = new EventDeserializer<>()
                    .deserialize("t", new EventSerializer<>().serialize("t", Samples.ALL.get(index)));
            event.put(event.getSchema().getField("quality").pos(), 0.5);
            RecordHeaders headers = new RecordHeaders();
            byte[] bytes = new EventSerializer<>().serialize("t", headers, event);
            return Stream.concat(Stream.of(bytes), Stream.of(headers.toArray()).map(header -> header.value()))
                    .toArray(byte[][]::new);
        }
    }
}
