package dev.ridgelet.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ridgelet.internal.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet, archives, workbooks of many sheets, and files that are none of those. */
class ContainersTest {
    private static final Path CLEAN = Path.of("src/test/resources/files/clean.csv");
    /** Written by DuckDB from the clean file. Two have the columns and notes that pandas would give them. The part, the long cell and the false dictionary are simulated. */
    private static final Path PARQUET = Path.of("src/test/resources/parquet");

    @TempDir
    Path folder;

    static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }

    private void assertRefused(byte[] bytes, String cause) throws IOException {
        Path file = Files.write(folder.resolve("file"), bytes);
        assertThatThrownBy(() -> Reading.of(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pandas-index", "pandas-tokyo", "long-decimal", "long-wide-decimal", "long-float"})
    void parquetGivesTheReturnsOfTheCleanFile(String name) {
        Reading.of(PARQUET.resolve(name + ".parquet"))
                .assertReturns(Reading.of(CLEAN).returns());
    }

    @Test
    void parquetThatIsCutHugeOrOtherwisePackedIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(PARQUET.resolve("pandas-index.parquet"));
        assertRefused(Arrays.copyOf(whole, whole.length / 2), "truncated");
        assertRefused(Files.readAllBytes(PARQUET.resolve("bomb.parquet")), "unpacks to more than");
        assertRefused(Files.readAllBytes(PARQUET.resolve("lz4.parquet")), "LZ4_RAW");
    }

    @Test
    void archiveIsReadLikeAFolderUnlessItLiesBesideItsOwnFiles() throws IOException {
        byte[] zip = zip(Map.of(
                "data/clean.csv.gz",
                FormsTest.gzip(Files.readAllBytes(CLEAN)),
                "__MACOSX/._clean.csv",
                new byte[] {0, 5},
                "README.md",
                new byte[1]));
        Reading.of(Files.write(folder.resolve("a.zip"), zip))
                .assertReturns(Reading.of(CLEAN).returns());

        Files.writeString(folder.resolve("A.csv"), "date,A\n2021-01-13,-0.01\n");
        assertThat(Reading.of(folder).said()).contains("a.zip: skipped", "1 instrument,");
    }

    @Test
    void archiveThatIsCutChangedOrHugeIsRefused() throws IOException {
        byte[] zip = zip(Map.of("clean.csv", Files.readAllBytes(CLEAN)));
        assertRefused(Arrays.copyOf(zip, zip.length / 2), "truncated");
        zip[zip.length / 2] ^= 1;
        assertRefused(zip, "damaged");
        byte[] breaks = "\n".repeat(30 << 20).getBytes(UTF_8);
        assertRefused(zip(Map.of("a.csv", breaks, "b.csv", breaks)), "unpacks to more than");
        assertRefused(
                zip(Map.of(
                        "a.csv.gz",
                        FormsTest.gzip(("date,A\n2021-01-13,0.01" + "\n".repeat(40 << 20)).getBytes(UTF_8)))),
                "unpacks to more than");
    }

    /** Had it been read on, the refusal would be of its size. */
    @ParameterizedTest
    @ValueSource(strings = {"\n", " \r\n", ",,,\n"})
    void packedFileOfEmptyLinesIsRefusedAtItsStart(String line) throws IOException {
        assertRefused(FormsTest.gzip(line.repeat((50 << 20) / line.length()).getBytes(UTF_8)), "1 MiB of empty lines");
    }

    @ParameterizedTest
    @CsvSource({
        "894844460d0a1a0a, HDF5",
        "4152524f57310000, Feather",
        "80049510, pickle",
        "53514c69746520666f726d6174203300, SQLite",
        "377abcaf271c, 7-Zip",
        "fd377a585a00, xz",
        "28b52ffd, Zstandard",
        "255044462d312e37, PDF",
        "3c73746174615f6474613e, Stata",
        "d0cf11e0, old .xls",
        "0102030405060708, unknown kind"
    })
    void otherBinaryFormatIsNamed(String start, String name) throws IOException {
        assertRefused(HexFormat.of().parseHex(start), name);
    }

    @Test
    void gzippedDataOfRIsNamedAndTextThatStartsLikeAFormatIsText() throws IOException {
        assertRefused(FormsTest.gzip(new byte[] {'X', '\n', 0, 0, 0, 3}), "an R data file");
        assertThat(Reading.of(Files.writeString(folder.resolve("ORC.csv"), "ORCL,date\n-0.01,2021-01-13\n"))
                        .panel()
                        .instruments())
                .containsExactly("ORCL");
    }

    @Test
    void partitionedTableIsNamedByItsFolders() throws IOException {
        byte[] part = Files.readAllBytes(PARQUET.resolve("part.parquet"));
        Map<String, byte[]> files = Map.of(
                "t/year=2022/ticker=AA/part-0.parquet", part,
                "t/year=2022/ticker=BRK%20B/part-0.parquet", part,
                "t/year=2022/ticker=7203/part-1.parquet", part,
                "t/_SUCCESS", new byte[0]);
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Files.createDirectories(folder.resolve(file.getKey()).getParent());
            Files.write(folder.resolve(file.getKey()), file.getValue());
        }

        for (Path path : List.of(folder.resolve("t"), Files.write(folder.resolve("t.zip"), zip(files)))) {
            assertThat(Reading.of(path).panel().instruments()).containsExactly("7203", "AA", "BRK B");
            assertThat(Reading.of(path).said()).doesNotContain("Warning");
        }
    }

    @Test
    void smallFileThatWouldFillTheHeapIsRefused() throws IOException {
        assertRefused(Files.readAllBytes(PARQUET.resolve("long-cell.parquet")), "the limit of 1 MiB");
        assertRefused(Files.readAllBytes(PARQUET.resolve("false-dictionary.parquet")), "claims 1,000,000,000 values");
        assertRefused(
                zip(IntStream.rangeClosed(0, 100_000)
                        .boxed()
                        .collect(Collectors.toMap(k -> "S" + k + ".csv", k -> new byte[0]))),
                "the limit of 100,000 instruments");
    }
}
