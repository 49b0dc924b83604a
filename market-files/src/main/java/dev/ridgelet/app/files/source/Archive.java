package dev.ridgelet.app.files.source;

import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.Phrases;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The data files in a folder or a zip archive. */
public final class Archive {
    public static final int MOST_INSTRUMENTS = 100_000;

    private static final int MOST_ENTRIES = 200_000;
    private static final int DEEPEST_PARTITION = 8;

    /** What Spark and Arrow leave beside a table's files. */
    private static final Pattern BOOKKEEPING =
            Pattern.compile("_(SUCCESS|(common_)?metadata|(started|committed)_.*)|\\..*\\.crc");

    private static final Pattern NO_DATA = Pattern.compile(
            "(?i)(\\.|~\\$).*|(readme|notes|licen[cs]e)(\\.txt)?|.*\\.(pdf|png|jpe?g|gif|docx?|db|ini|json|md|html?|py|ipynb|bak|checksum)");

    private Archive() {}

    /** Passes on the file at a path, or each one that a folder or an archive there holds. It can be read only during that call. */
    public static void forEachFile(Path path, Consumer<String> warnings, Consumer<Source> reader) {
        for (Path file : Files.isDirectory(path) ? filesIn(path, warnings) : List.of(path)) {
            try (Source source = Source.of(file).under(path.relativize(file).toString())) {
                if (FileKind.of(source) == FileKind.ZIP) {
                    unpack(source, warnings, reader);
                } else {
                    reader.accept(source);
                }
            } catch (IOException e) {
                throw FileErrors.of(file, e);
            }
        }
    }

    /** An archive among more plain files is most likely what they were unpacked from, or a backup. */
    private static List<Path> filesIn(Path folder, Consumer<String> warnings) {
        try {
            List<Path> all = listed(folder, DEEPEST_PARTITION);
            checkCount(
                    BadInputException.printable(folder.toString()),
                    all.stream()
                            .map(entry -> String.valueOf(entry.getFileName()))
                            .toList());
            List<Path> data = all.stream()
                    .filter(entry -> Files.isRegularFile(entry)
                            && !NO_DATA.matcher(String.valueOf(entry.getFileName()))
                                    .matches())
                    .toList();
            List<Path> plain =
                    data.stream().filter(entry -> !isZip(entry.toString())).toList();
            Set<Path> taken = new LinkedHashSet<>(2 * plain.size() >= data.size() ? plain : data);
            all.stream()
                    .filter(entry -> !taken.contains(entry))
                    .forEach(entry ->
                            warnings.accept(BadInputException.printable(entry.toString()) + ": skipped, since it is "
                                    + (isZip(entry.toString()) ? "an archive among plain files" : "no data file")));
            return List.copyOf(taken);
        } catch (IOException e) {
            throw FileErrors.of(folder, e);
        }
    }

    /** Only the folders of a partitioned table are entered. */
    private static List<Path> listed(Path folder, int depth) throws IOException {
        List<Path> all = new ArrayList<>();
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.sorted().toList()) {
                String name = String.valueOf(entry.getFileName());
                if (depth > 0 && name.indexOf('=') > 0 && Files.isDirectory(entry)) {
                    all.addAll(listed(entry, depth - 1));
                } else if (!BOOKKEEPING.matcher(name).matches()) {
                    all.add(entry);
                }
            }
        }
        return all;
    }

    /** Reading so many files would take minutes, only to find too many instruments in them. */
    private static void checkCount(String holder, List<String> files) {
        if (files.size() > MOST_INSTRUMENTS
                && files.stream()
                                .map(file -> Vocabulary.unwrapped(file.replaceAll(".*/|\\.\\w+$", "")))
                                .distinct()
                                .count()
                        > MOST_INSTRUMENTS) {
            throw new BadInputException(holder + ": its files are named after more than the limit of "
                    + Phrases.count(MOST_INSTRUMENTS, "instrument"));
        }
    }

    private static boolean isZip(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".zip");
    }

    /** Names that are not marked as UTF-8 are in some code page, and must at least stay distinct. */
    static ZipFile open(Source source) throws IOException {
        try {
            return new ZipFile(source.path().toFile());
        } catch (ZipException e) {
            return new ZipFile(source.path().toFile(), StandardCharsets.ISO_8859_1);
        }
    }

    private static void unpack(Source archive, Consumer<String> warnings, Consumer<Source> reader) throws IOException {
        try (ZipFile zip = open(archive)) {
            if (zip.size() > MOST_ENTRIES) {
                throw new BadInputException(
                        archive.name() + ": more than the limit of " + Phrases.count(MOST_ENTRIES, "file"));
            }
            List<? extends ZipEntry> entries = zip.stream()
                    .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("__MACOSX/"))
                    .filter(entry -> !BOOKKEEPING
                            .matcher(entry.getName().replaceFirst(".*/", ""))
                            .matches())
                    .sorted(Comparator.comparing(ZipEntry::getName))
                    .toList();
            archive.checkUnpacksTo(entries.stream().mapToLong(ZipEntry::getSize).sum());
            checkCount(archive.name(), entries.stream().map(ZipEntry::getName).toList());
            long unpacked = 0;
            for (ZipEntry entry : entries) {
                if (isZip(entry.getName())
                        || NO_DATA.matcher(entry.getName().replaceFirst(".*/", ""))
                                .matches()) {
                    warnings.accept(archive.name() + "/" + BadInputException.printable(entry.getName())
                            + ": skipped, since it is no data file");
                    continue;
                }
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
                        Source file = archive.entry(entry.getName(), in)) {
                    // Java checks no sum here, and the sizes that an archive states may be false.
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException("a wrong checksum");
                    }
                    unpacked += Files.size(file.path());
                    archive.checkUnpacksTo(unpacked);
                    reader.accept(file);
                }
            }
        } catch (ZipException | EOFException e) {
            throw new BadInputException(archive.name() + ": the archive is truncated, damaged or encrypted");
        }
    }
}
