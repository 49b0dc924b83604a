package dev.ridgelet.app.files.sheet;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.app.files.source.Vocabulary;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A Parquet file, as a table with its times first, since pandas writes its index last. Nested columns are left out. A line is a row. */
final class ParquetSheet implements Sheet {
    private static final Pattern UNNAMED_INDEX = Pattern.compile("__index_level_\\d+__");
    /** How pandas names a column under two levels of headings. */
    private static final Pattern PAIR = Pattern.compile("\\('([^']*)', '([^']*)'\\)");

    private static final int SHORT_CELL = 1000;

    private final Source source;
    private final ParquetFileReader file;
    private final MessageType schema;
    private final ZoneId zone;

    /** The columns that are in the names of its folders. */
    private final Map<String, String> partition;

    private @Nullable RecordReader<Group> rows;
    private long leftInGroup;
    private long characters;
    private long line;

    ParquetSheet(Source source) throws IOException {
        this.source = source;
        try {
            file = ParquetFileReader.open(
                    new LocalInputFile(source.path()),
                    ParquetReadOptions.builder(new PlainParquetConfiguration())
                            .withCodecFactory(new ParquetCodecs(source))
                            .usePageChecksumVerification()
                            .build());
        } catch (IOException | RuntimeException e) {
            throw damaged(e);
        }
        try {
            schema = new MessageType(
                    "table",
                    file.getFileMetaData().getSchema().getFields().stream()
                            .filter(type -> type.isPrimitive() && !type.isRepetition(Type.Repetition.REPEATED))
                            .sorted(Comparator.comparing((Type type) -> !ParquetCells.isTime(type.asPrimitiveType()))
                                    .thenComparing(type -> !UNNAMED_INDEX
                                            .matcher(type.getName())
                                            .matches()))
                            .toList());
            if (schema.getFieldCount() > MOST_COLUMNS) {
                throw new BadInputException(
                        source.name() + ": more than the limit of " + Phrases.count(MOST_COLUMNS, "column"));
            }
            // A run of equal values takes next to no room, so each cell counts as a byte.
            source.checkUnpacksTo(Math.multiplyExact(file.getRecordCount(), schema.getFieldCount()));
            file.setRequestedSchema(schema);
            partition = source.partition();
            // A year or a bucket says nothing more of a row, and in a wide table it would pass for an instrument.
            partition
                    .entrySet()
                    .removeIf(column -> schema.containsField(column.getKey())
                            || (column.getValue().matches("\\d+|\\d{4}-\\d\\d")
                                    && !isKey(column.getKey(), column.getValue())));
            zone = zoneOf(file.getFileMetaData().getKeyValueMetaData().getOrDefault("pandas", "{}"));
        } catch (IOException | RuntimeException e) {
            file.close();
            throw damaged(e);
        }
    }

    private static boolean isKey(String heading, String value) {
        return Stream.of("INSTRUMENT", "LISTING", value.length() == 8 ? "DATE" : "INSTRUMENT")
                .anyMatch(field -> Vocabulary.of(field).containsKey(Vocabulary.key(heading)));
    }

    private @Nullable Row row(Stream<String> cells, Collection<String> ofFolders) {
        List<String> all = Stream.concat(cells, ofFolders.stream()).toList();
        for (String cell : all) {
            if (cell.length() > LONGEST_CELL) {
                throw source.error(line, "a cell is longer than the limit of 1 MiB");
            }
            // One long value may stand in a dictionary for every row.
            characters += cell.length() > SHORT_CELL ? cell.length() : 0;
        }
        source.checkUnpacksTo(characters);
        return Row.of(line, all);
    }

    /** Parquet keeps instants in UTC, and pandas notes the zone beside them. */
    private static ZoneId zoneOf(String pandas) throws IOException {
        try (JsonParser json = new JsonFactory().createParser(pandas)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.VALUE_STRING
                        && "timezone".equals(json.currentName())
                        && (ZoneId.getAvailableZoneIds().contains(json.getText())
                                || json.getText().matches("[+-]\\d\\d:\\d\\d"))) {
                    return ZoneId.of(json.getText());
                }
            }
        }
        return ZoneOffset.UTC;
    }

    private static String heading(Type type) {
        Matcher pair = PAIR.matcher(type.getName());
        return UNNAMED_INDEX.matcher(type.getName()).matches()
                ? ""
                : pair.matches() ? (pair.group(1) + " " + pair.group(2)).strip() : type.getName();
    }

    @Override
    public @Nullable Row next() {
        try {
            Row row = line++ == 0
                    ? row(schema.getFields().stream().map(ParquetSheet::heading), partition.keySet())
                    : null;
            for (; row == null && hasMore(); line += row == null ? 1 : 0) {
                leftInGroup--;
                Group values = requireNonNull(rows).read();
                row = row(
                        IntStream.range(0, schema.getFieldCount())
                                .mapToObj(field -> ParquetCells.text(
                                        values, field, schema.getType(field).asPrimitiveType(), zone)),
                        partition.values());
            }
            return row;
        } catch (IOException | RuntimeException e) {
            throw damaged(e);
        }
    }

    private boolean hasMore() throws IOException {
        while (leftInGroup == 0) {
            PageReadStore group = file.readNextRowGroup();
            if (group == null) {
                return false;
            }
            leftInGroup = group.getRowCount();
            for (ColumnDescriptor column : schema.getColumns()) {
                // Parquet makes room for as many entries as a dictionary claims.
                DictionaryPage dictionary = group.getPageReader(column).readDictionaryPage();
                if (dictionary != null && dictionary.getDictionarySize() > dictionary.getUncompressedSize()) {
                    throw new BadInputException(source.name() + ": the Parquet file is damaged: a dictionary of "
                            + Phrases.count(dictionary.getUncompressedSize(), "byte") + " claims "
                            + Phrases.count(dictionary.getDictionarySize(), "value"));
                }
            }
            rows = new ColumnIOFactory().getColumnIO(schema).getRecordReader(group, new GroupRecordConverter(schema));
        }
        return true;
    }

    private BadInputException damaged(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof BadInputException refusal) {
                return refusal;
            }
        }
        return new BadInputException(source.name() + ": the Parquet file is truncated, damaged or encrypted");
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
