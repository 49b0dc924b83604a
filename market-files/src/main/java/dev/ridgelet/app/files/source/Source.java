package dev.ridgelet.app.files.source;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.net.URLDecoder;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** The bytes of a file or of standard input, gunzipped if need be. It can be read more than once. */
public final class Source implements AutoCloseable {
    private static final long MOST_BYTES = 16L << 30;
    private static final int MOST_EXPANSION = 300;
    private static final long ALWAYS_ALLOWED = 32L << 20;
    private static final int MOST_BLANK_BYTES = 1 << 20;

    private final String name;
    private final Path path;
    private final boolean temporary;
    private final String fileName;
    private final OptionalInt worksheet;

    /** The folders above it, below the one that the user named. */
    private List<String> folders = List.of();

    /** How much it may unpack to. */
    private final long allowance;

    private Source(String name, String fileName, Path path, boolean temporary, OptionalInt worksheet, long allowance) {
        this.fileName = fileName;
        this.worksheet = worksheet;
        this.allowance = allowance;
        this.name = name;
        this.path = path;
        this.temporary = temporary;
    }

    /** The path {@code -} is standard input. */
    public static Source of(Path path) {
        boolean stdin = path.toString().equals("-");
        String name = stdin ? "standard input" : BadInputException.printable(path.toString());
        if (Files.isRegularFile(path) && !stdin) {
            return new Source(
                    name, String.valueOf(path.getFileName()), path, false, OptionalInt.empty(), allowanceOf(path));
        }
        if (Files.isDirectory(path)) {
            throw new BadInputException(name + ": a file is needed here, and this is a folder");
        }
        try (InputStream in = stdin ? System.in : Files.newInputStream(path)) {
            Path copy = copy(new Bounded(in, name, MOST_BYTES));
            return new Source(name, "series", copy, true, OptionalInt.empty(), allowanceOf(copy));
        } catch (IOException e) {
            throw FileErrors.of(name, e);
        }
    }

    /** Opens a path for one reading. */
    public static <T> T read(Path path, Function<Source, T> reader) {
        try (Source source = of(path)) {
            return reader.apply(source);
        }
    }

    private static long allowanceOf(Path path) {
        return Math.min(
                MOST_BYTES, ALWAYS_ALLOWED + MOST_EXPANSION * path.toFile().length());
    }

    private static Path copy(InputStream in) throws IOException {
        Path copy = Files.createTempFile("ridgelet-", ".input");
        copy.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
        } catch (IOException | BadInputException e) {
            Files.delete(copy);
            throw e;
        }
        return copy;
    }

    /** A file of this archive, unpacked. If it is packed again, it too may grow to no more than the archive may. */
    Source entry(String entry, InputStream in) throws IOException {
        Path copy = copy(bounded(in));
        return new Source(
                        name + "/" + BadInputException.printable(entry),
                        entry.substring(entry.lastIndexOf('/') + 1),
                        copy,
                        true,
                        OptionalInt.empty(),
                        Math.min(allowance, allowanceOf(copy)))
                .under(entry);
    }

    /** Takes its path from the folder or the archive that holds it. */
    Source under(String relative) {
        List<String> parts = List.of(relative.split("[/\\\\]", -1));
        folders = parts.subList(0, parts.size() - 1);
        return this;
    }

    /** What folders such as {@code ticker=AA} say of all its rows, as Spark and pandas partition a table. */
    public Map<String, String> partition() {
        Map<String, String> values = new LinkedHashMap<>();
        folders.stream()
                .map(folder -> folder.split("=", 2))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> values.put(
                        pair[0],
                        URLDecoder.decode(
                                pair[1].replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"),
                                StandardCharsets.UTF_8)));
        return values;
    }

    public boolean isStandardInput() {
        return temporary && fileName.equals("series");
    }

    /** One worksheet of this workbook, named as a file would be. */
    public Source worksheet(int index, String title) {
        return new Source(
                name + ", worksheet " + BadInputException.quote(title),
                title,
                path,
                false,
                OptionalInt.of(index),
                allowance);
    }

    /** Empty unless this stands for one worksheet. */
    public OptionalInt worksheet() {
        return worksheet;
    }

    /** Whether it is a file of an archive, or a worksheet, rather than what the user named. */
    public boolean isPart() {
        return worksheet.isPresent() || (temporary && !isStandardInput());
    }

    public String name() {
        return name;
    }

    public Path path() {
        return path;
    }

    /** The day, in UTC. */
    public LocalDate lastChanged() {
        return LocalDate.ofInstant(Instant.ofEpochMilli(path.toFile().lastModified()), ZoneOffset.UTC);
    }

    /** The file's name without its folder and extensions. */
    public String stem() {
        return worksheet.isPresent()
                ? fileName
                : fileName.replaceFirst("(?i)(\\.(csv|tsv|txt|dat|xlsx|parquet))?(\\.gz)?$", "");
    }

    InputStream open() throws IOException {
        boolean gzipped = startsWith(0x1f, 0x8b);
        InputStream in = Files.newInputStream(path);
        try {
            return bounded(gzipped ? new GZIPInputStream(in, 1 << 16) : in);
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Refuses to deliver far more than a real file of this size could unpack to. */
    public InputStream bounded(InputStream in) {
        return new Bounded(in, name, allowance);
    }

    /** Refuses a file that says that it unpacks to so many bytes, if that is too many. */
    public void checkUnpacksTo(long bytes) {
        if (bytes > allowance || bytes < 0) {
            throw tooLarge(name, allowance);
        }
    }

    private static BadInputException tooLarge(String name, long most) {
        return new BadInputException(name + ": it unpacks to more than " + (most >> 20) + " MiB. The limits are "
                + (MOST_BYTES >> 30) + " GiB, and " + MOST_EXPANSION + " times the packed size");
    }

    /** The first bytes, after any gunzipping. */
    byte[] first(int length) throws IOException {
        try (InputStream in = open()) {
            return in.readNBytes(length);
        }
    }

    /** Refuses text that starts with a megabyte of nothing. Each way to read it would otherwise go through it all. */
    public void checkNotBlank() throws IOException {
        try (InputStream in = new BufferedInputStream(open())) {
            for (int count = 0; count < MOST_BLANK_BYTES; count++) {
                int next = in.read();
                if (next < 0 || (next > ' ' && next < 0x80 && ",;|\"".indexOf(next) < 0)) {
                    return;
                }
            }
        }
        throw new BadInputException(name + ": it starts with 1 MiB of empty lines, so it holds no table");
    }

    public boolean startsWith(int... magic) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] head = in.readNBytes(magic.length);
            return head.length == magic.length
                    && IntStream.range(0, magic.length).allMatch(k -> (head[k] & 0xff) == magic[k]);
        }
    }

    /** The whole text, in whatever encoding it turns out to have. */
    public String text(int mostCharacters) {
        return Encodings.attempt(this, Optional.empty(), charset -> {
            try (Reader reader = Encodings.open(this, charset)) {
                CharBuffer buffer = CharBuffer.allocate(mostCharacters + 1);
                while (reader.read(buffer) >= 0) {
                    if (!buffer.hasRemaining()) {
                        throw new BadInputException(
                                name + ": longer than the limit of " + Phrases.count(mostCharacters, "character"));
                    }
                }
                return buffer.flip().toString();
            }
        });
    }

    /** The first characters, without white space, as far as they are ASCII. */
    public String head() {
        try (InputStream in = open()) {
            return new String(in.readNBytes(256), StandardCharsets.US_ASCII).replaceAll("[^!-~]", "");
        } catch (IOException e) {
            return "";
        }
    }

    public BadInputException error(long line, String problem) {
        return new BadInputException(name + ", line " + line + ": " + problem);
    }

    @Override
    public void close() {
        if (temporary) {
            path.toFile().delete();
        }
    }

    private static final class Bounded extends FilterInputStream {
        private final String name;
        private final long most;
        private long count;

        Bounded(InputStream in, String name, long most) {
            super(in);
            this.name = name;
            this.most = most;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            count += Math.max(read, 0);
            if (count > most) {
                throw tooLarge(name, most);
            }
            return read;
        }
    }
}
