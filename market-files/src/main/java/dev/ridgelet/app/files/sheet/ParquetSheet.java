package dev.ridgelet.app.files.sheet;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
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

    private final Source source;
    private final ParquetFileReader file;
    private final MessageType schema;
    private final ZoneId zone;
    private @Nullable RecordReader<Group> rows;
    private long leftInGroup;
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
            zone = zoneOf(file.getFileMetaData().getKeyValueMetaData().getOrDefault("pandas", "{}"));
        } catch (IOException | RuntimeException e) {
            file.close();
            throw damaged(e);
        }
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
                    ? Row.of(
                            line,
                            schema.getFields().stream()
                                    .map(ParquetSheet::heading)
                                    .toList())
                    : null;
            for (; row == null && hasMore(); line += row == null ? 1 : 0) {
                leftInGroup--;
                Group values = requireNonNull(rows).read();
                row = Row.of(
                        line,
                        IntStream.range(0, schema.getFieldCount())
                                .mapToObj(field -> ParquetCells.text(
                                        values, field, schema.getType(field).asPrimitiveType(), zone))
                                .toList());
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
