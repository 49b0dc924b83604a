package dev.ridgelet.app.files;

import dev.ridgelet.app.files.cell.Numbers;
import dev.ridgelet.app.files.layout.Field;
import dev.ridgelet.app.files.sheet.Sheet.Row;
import dev.ridgelet.app.files.source.Selection;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Where a table of holdings or prices keeps what; −1 for a column that it lacks. */
record StatementColumns(
        Row row,
        int market,
        int name,
        int quantity,
        int price,
        int value,
        int side,
        int date,
        int currency,
        int account,
        int detail) {
    private static final List<String> BROKERS_PRICE = List.of("currentprice", "markprice", "marketprice", "shareprice");
    /** Only a holding has one. A trade may have a plain value. */
    private static final List<String> MARKET_VALUE = List.of("marketvalue", "mktval", "currentvalue", "positionvalue");

    private static final List<String> VALUE = Stream.concat(MARKET_VALUE.stream(), Stream.of("value", "totalvalue"))
            .toList();
    private static final List<String> SIDE = List.of("side", "longshort");
    private static final List<String> DATE = List.of("pricedate", "reportdate");

    private static final List<String> ACCOUNT = List.of("accountnumber", "clientaccountid");
    private static final List<String> DETAIL = List.of("datadiscriminator", "levelofdetail");
    private static final List<String> OF_TRANSACTIONS = List.of(
            "tradedate",
            "settlementdate",
            "transactiondate",
            "transactiontype",
            "rundate",
            "action",
            "activity",
            "buysell");

    /** Empty unless the row is such a header, with every column that the user has named. */
    static Optional<StatementColumns> of(Row row, boolean ofHoldings, Selection chosen) {
        ToIntFunction<Field> field = wanted -> wanted.find(row.cells(), column -> true);
        ToIntFunction<List<String>> words = wanted -> Field.find(wanted, row.cells(), column -> true);
        ToIntBiFunction<String, Integer> role = (name, known) -> chosen.role(name)
                .map(column -> Selection.find(column, row.cells()))
                .orElse(known);
        int price = field.applyAsInt(Field.PLAIN_PRICE);
        int date = words.applyAsInt(DATE);
        return Optional.of(new StatementColumns(
                        row,
                        field.applyAsInt(Field.MARKET),
                        role.applyAsInt("instrument", field.applyAsInt(Field.INSTRUMENT)),
                        role.applyAsInt("quantity", field.applyAsInt(Field.QUANTITY)),
                        role.applyAsInt("price", price < 0 ? words.applyAsInt(BROKERS_PRICE) : price),
                        role.applyAsInt("value", words.applyAsInt(VALUE)),
                        words.applyAsInt(SIDE),
                        role.applyAsInt("date", date < 0 ? field.applyAsInt(Field.DATE) : date),
                        role.applyAsInt("currency", field.applyAsInt(Field.CURRENCY)),
                        words.applyAsInt(ACCOUNT),
                        words.applyAsInt(DETAIL)))
                .filter(header -> header.name >= 0 && (ofHoldings ? header.quantity : header.price) >= 0)
                // Columns that are chosen by number fit any row, and one of data must not be lost as the header.
                .filter(header -> !Numbers.isNumber(row.cell(ofHoldings ? header.quantity : header.price)))
                .filter(header ->
                        chosen.roles().values().stream().allMatch(column -> Selection.find(column, row.cells()) >= 0));
    }

    /** Whether a row without numbers heads a table of trades, such as follows the holdings in Vanguard's export. */
    static boolean isOfTransactions(Row row) {
        return Field.find(OF_TRANSACTIONS, row.cells(), column -> true) >= 0
                && Field.find(MARKET_VALUE, row.cells(), column -> true) < 0
                && row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 2;
    }
}
