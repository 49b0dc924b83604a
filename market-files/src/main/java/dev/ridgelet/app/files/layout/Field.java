package dev.ridgelet.app.files.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** What a column's heading says it holds. Within a field, and among fields of values, earlier is preferred. */
public enum Field {
    DATE(
            "date dates dlycaldt caldt datadate tradedate tradingdate tradingday day datetime timestamp time asof asofdate datum fecha data \u65e5\u4ed8 \u65e5\u671f"),
    INSTRUMENT(
            "permno instrument ticker symbol tic ric isin sedol cusip gvkey secid securityid security asset stock code id identifier tickersymbol tickers symbols wkn name"),
    RETURN("ret dlyret totalreturn return returns dailyreturn dailyreturns simplereturn rendite retx dlyretx"),
    ADJUSTED_PRICE(
            "adjclose adjustedclose closeadj closeadjusted adjusted adjprice adjustedprice adjprc totreturnindexgrossdvds totreturnindexnetdvds totalreturnindex"),
    PLAIN_PRICE(
            "close pxlast closelast closeprice closingprice lastprice last price prices prc dlyprc dlyclose prccd nav schlusskurs schluss kurs zamkniecie cierre \u00faltimo dernier cl\u00f4ture chiusura fechamento slotkoers \u7d42\u5024 \u6536\u76d8 \u6536\u76d8\u4ef7"),
    VALUE("value values val wert"),
    MARKET_CAP("marketcap marketcapitalisation marketcapitalization mktcap mcap dlycap curmktcap cap"),
    SECTOR("sector gicssector gicssectorname gsector industry branche"),
    MARKET("market"),
    QUANTITY("quantity qty shares position holding holdings units"),
    LOT("lotsize lot boardlot roundlot"),
    PORTFOLIO("portfolio book account"),
    BOOK_VALUE("bookvalue nav netassetvalue value"),
    UNUSED(
            "open high low volume vol pxopen pxhigh pxlow pxvolume openint per dividends dividend dividendamount stocksplits splitcoefficient"
                    + " capitalgains change vwap adjopen adjhigh adjlow adjvolume divcash splitfactor otwarcie najwyzszy najnizszy wolumen");

    private static final Pattern NOISE =
            Pattern.compile("^\\d\\.\\s|\\([^)]*\\)|\\[[^]]*]|[ _](in[ _])?(percent|pct)$|[^\\p{L}\\p{N}]");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> words;

    Field(String words) {
        this.words = List.of(words.split(" ", -1));
    }

    private static String key(String heading) {
        return NOISE.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    public boolean matches(String heading) {
        return words.contains(key(heading));
    }

    public static Optional<Field> of(String heading) {
        String key = key(heading);
        return Arrays.stream(values())
                .filter(field -> field.words.contains(key))
                .findFirst();
    }

    /** The best column for this field among those given; −1 if there is none. */
    public int find(List<String> headings, IntPredicate allowed) {
        return find(words, headings, allowed);
    }

    /** The same for other words, which are in lower case and without punctuation. */
    public static int find(List<String> words, List<String> headings, IntPredicate allowed) {
        int best = -1;
        int bestRank = Integer.MAX_VALUE;
        for (int column = 0; column < headings.size(); column++) {
            int rank = allowed.test(column) ? words.indexOf(key(headings.get(column))) : -1;
            if (rank >= 0 && rank < bestRank) {
                best = column;
                bestRank = rank;
            }
        }
        return best;
    }

    /** The best column for the first of these fields that has one; −1 if none has. */
    static int findFirst(List<Field> fields, List<String> headings, IntPredicate allowed) {
        return fields.stream()
                .mapToInt(field -> field.find(headings, allowed))
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }
}
