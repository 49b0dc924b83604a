package dev.ridgelet.app.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ridgelet.app.files.cell.Dates;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.sheet.Tables;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.files.source.Source;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Bounds;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A fund's own file of holdings, as iShares and SPDR publish it: a date in the lines above the header, and weights in percent.
 *
 * @param members the rows that are neither cash nor derivatives
 */
record FundHoldings(LocalDate date, List<Member> members) {
    private static final Pattern AS_OF = Pattern.compile("(?i)(?:fund )?holdings:? as of:? (.+)|as of:? (.+)");
    private static final Pattern NO_CLASS =
            Pattern.compile("(?i).*(cash|money market|futures|forward|swap|derivative).*|fx");
    private static final Pattern NO_SECURITY =
            Pattern.compile("(?i).*(e-?mini\\b|money market).*|u\\.?s\\.? dollars?|cash_\\w+");
    private static final Pattern SHARE_CLASS = Pattern.compile("^([A-Z]{1,5})[ ./-]([A-C])$");

    /** Weights that miss 100% by more than this show a file that is cut short. Rounding each of thousands explains less. */
    private static final double MISSING = 0.05;

    /** Its weight is a decimal. The words are empty if the file has none. */
    record Member(String ticker, double weight, String sector, String country, long line) {}

    private record Header(Row row, String date, int ticker, int weight) {
        String cell(Row of, String heading) {
            String cell = of.cell(Field.find(List.of(heading), row.cells(), any -> true));
            return cell.matches("-+") ? "" : cell;
        }

        String ticker(Row of) {
            return of.cell(ticker).matches("-*") ? "" : of.cell(ticker);
        }
    }

    /** Empty if the source is no such file. */
    static Optional<FundHoldings> read(Source source, Consumer<String> warnings) {
        return Tables.read(
                source,
                ReadOptions.DETECT,
                warnings,
                FundHoldings::header,
                (header, sheet, numbers) -> scan(header, new ListRows(source, sheet, numbers), warnings));
    }

    static boolean isOne(Source source) {
        return Tables.peek(source, ReadOptions.DETECT, FundHoldings::header).isPresent();
    }

    private static Optional<String> dateIn(Row row) {
        Matcher date = AS_OF.matcher(String.join(" ", row.cells()).strip());
        return date.matches() ? Optional.of(requireNonNullElse(date.group(1), date.group(2))) : Optional.empty();
    }

    private static Optional<Header> header(List<Row> top) {
        Optional<String> date = Optional.empty();
        for (Row row : top) {
            int ticker = Field.find(List.of("ticker", "issuerticker"), row.cells(), any -> true);
            int weight = IntStream.range(0, row.width())
                    .filter(column -> row.cell(column).matches("(?i)(market )?weight( ?\\(%\\))?"))
                    .findFirst()
                    .orElse(-1);
            if (ticker >= 0 && weight >= 0) {
                return date.map(text -> new Header(row, text, ticker, weight));
            }
            date = date.or(() -> dateIn(row));
        }
        return Optional.empty();
    }

    private static FundHoldings scan(Header header, ListRows list, Consumer<String> warnings) throws IOException {
        Dates dates = new Dates(ReadOptions.DETECT);
        int dateId = list.dateId(dates, new Row(1, List.of(header.date)), 0);
        List<Row> rows = rows(header, list);
        Function<Row, Double> percent = row -> {
            double weight = list.numbers().read(row.cell(header.weight), row.line(), "weight");
            return Double.isNaN(weight) ? 0 : list.numbers().hadPercentSign() ? weight : weight / 100;
        };
        ToDoubleFunction<Row> value =
                row -> list.numbers().read(header.cell(row, "marketvalue"), row.line(), "market value");
        double whole = rows.stream().mapToDouble(value).filter(Double::isFinite).sum();
        double total = rows.stream().mapToDouble(percent::apply).sum();
        if (Math.abs(total - 1) > MISSING) {
            warnings.accept(list.source().name() + ": the weights add up to " + Phrases.percent(total)
                    + ", so the file may be cut short");
        }
        boolean hasSedols = 2
                        * rows.stream()
                                .filter(row -> !header.cell(row, "sedol").isEmpty())
                                .count()
                > rows.size();
        List<Row> securities =
                rows.stream().filter(row -> isSecurity(header, row, hasSedols)).toList();
        Map<String, Set<String>> issuers = securities.stream()
                .collect(Collectors.groupingBy(
                        header::ticker, Collectors.mapping(row -> header.cell(row, "name"), Collectors.toSet())));
        Map<String, Member> members = new TreeMap<>();
        for (Row row : securities) {
            // Two decimals of a percent show a small member as 0.
            double weight = percent.apply(row) == 0 ? value.applyAsDouble(row) / whole : percent.apply(row);
            // A ticker that two companies share matches neither, and both keep their weight in the total.
            String ticker = header.ticker(row);
            String name =
                    ticker.isEmpty() || requireNonNull(issuers.get(ticker)).size() > 1
                            ? (ticker + " " + header.cell(row, "name")).strip()
                            : ticker;
            if (weight > 0) {
                members.merge(
                        name,
                        new Member(name, weight, header.cell(row, "sector"), header.cell(row, "location"), row.line()),
                        (one, more) -> new Member(name, one.weight + more.weight, one.sector, one.country, one.line));
            }
        }
        if (members.isEmpty()) {
            throw list.source()
                    .error(header.row.line(), "the fund holds nothing on " + header.date + ". Leave the file out");
        }
        return new FundHoldings(dates.resolve().get(dateId), List.copyOf(members.values()));
    }

    /** Up to any second table, and without the small print or a total. */
    private static List<Row> rows(Header header, ListRows list) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (Row row = list.sheet().next(); row != null; row = list.sheet().next()) {
            boolean isBelow = row.line() > header.row.line();
            if (isBelow && (dateIn(row).isPresent() || row.cells().equals(header.row.cells()))) {
                break;
            }
            if (!row.cell(0).matches("(?i)(grand )?totals?:?")
                    && row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1
                    && list.isData(row, header.row, header.weight)) {
                rows.add(row);
            }
            if (rows.size() > Bounds.INSTRUMENTS_PER_DAY) {
                throw list.source()
                        .error(
                                row.line(),
                                "more than the limit of " + Phrases.count(Bounds.INSTRUMENTS_PER_DAY, "instrument"));
            }
        }
        return rows;
    }

    /** iShares gives a class. SPDR gives none, but its cash has no ticker, and its futures no SEDOL. */
    private static boolean isSecurity(Header header, Row row, boolean hasSedols) {
        String kind = header.cell(row, "assetclass");
        return !kind.isEmpty()
                ? !NO_CLASS.matcher(kind).matches()
                : !header.ticker(row).isEmpty()
                        && !(hasSedols && header.cell(row, "sedol").isEmpty())
                        && !NO_CLASS.matcher(header.cell(row, "sector")).matches()
                        && Stream.of(header.ticker(row), header.cell(row, "name"))
                                .noneMatch(NO_SECURITY.asMatchPredicate());
    }

    /** The tickers that are a share class in another spelling, such as BRKB for BRK.B, where each side has only the one. */
    Map<String, String> respellings(Set<String> known) {
        UnaryOperator<String> joined = name -> SHARE_CLASS.matcher(name).replaceFirst("$1$2");
        Map<String, List<String>> theirs = known.stream().collect(Collectors.groupingBy(joined));
        Map<String, String> found = new TreeMap<>();
        members.stream()
                .map(Member::ticker)
                .collect(Collectors.groupingBy(joined))
                .forEach((letters, own) -> {
                    List<String> like = theirs.getOrDefault(letters, List.of());
                    if (own.size() == 1 && like.size() == 1 && !own.equals(like)) {
                        found.put(own.get(0), like.get(0));
                    }
                });
        return found;
    }
}
