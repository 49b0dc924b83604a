package dev.ridgelet.app.files.source;

import dev.ridgelet.internal.BadInputException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns and rows that a user has chosen. A column is given by its heading, or by its number from 1.
 *
 * @param roles the column for each role, such as {@code date}
 * @param where for some columns, the values of the rows to read
 */
public record Selection(Map<String, String> roles, Map<String, Set<String>> where) {
    public static final Selection NONE = new Selection(Map.of(), Map.of());

    /** In place of a column, for a table whose date is in its file's name. */
    public static final String FILE_NAME = "filename";

    public static final List<String> OF_SERIES = List.of("date", "instrument", "value");
    public static final List<String> OF_HOLDINGS =
            List.of("instrument", "quantity", "price", "value", "currency", "date");

    /** From the texts of the flags {@code --columns} and {@code --where}. */
    public static Selection of(List<String> known, List<String> columns, List<String> conditions) {
        Map<String, String> roles = new LinkedHashMap<>();
        // A heading may hold a comma.
        for (String part : columns.stream()
                .flatMap(text -> Stream.of(text.split(",\\s*(?=\\w+=)", -1)))
                .toList()) {
            Matcher role =
                    Pattern.compile("(" + String.join("|", known) + ")=(.+)").matcher(part);
            if (!role.matches() || roles.put(role.group(1), role.group(2).strip()) != null) {
                throw new BadInputException(
                        "--columns takes " + String.join("=COLUMN, ", known.subList(0, known.size() - 1))
                                + "=COLUMN and " + known.get(known.size() - 1) + "=COLUMN, each at most once; found "
                                + BadInputException.quote(part));
            }
        }
        Map<String, Set<String>> where = new LinkedHashMap<>();
        for (String condition : conditions) {
            int sign = condition.indexOf('=');
            if (sign < 1) {
                throw new BadInputException(
                        "--where must look like SERIES=EQ; found " + BadInputException.quote(condition));
            }
            where.computeIfAbsent(condition.substring(0, sign).strip(), column -> new LinkedHashSet<>())
                    .add(condition.substring(sign + 1).strip());
        }
        return new Selection(roles, where);
    }

    public Optional<String> role(String name) {
        return Optional.ofNullable(roles.get(name));
    }

    public Optional<String> date() {
        return role("date");
    }

    public Optional<String> instrument() {
        return role("instrument");
    }

    public Optional<String> value() {
        return role("value");
    }

    public Selection with(String role, String column) {
        Map<String, String> others = new LinkedHashMap<>(roles);
        others.put(role, column);
        return new Selection(others, where);
    }

    /** The place of a column among these headings; −1 if it is not there. A heading wins over a number. */
    public static int find(String column, List<String> headings) {
        int exact = headings.indexOf(column);
        int number = column.matches("\\d{1,6}") && Integer.parseInt(column) <= headings.size()
                ? Integer.parseInt(column) - 1
                : -1;
        return exact >= 0
                ? exact
                : IntStream.range(0, headings.size())
                        .filter(c -> headings.get(c).equalsIgnoreCase(column))
                        .findFirst()
                        .orElse(number);
    }

    /** Every column that it names. */
    public List<String> columns() {
        return Stream.concat(roles.values().stream(), where.keySet().stream()).toList();
    }
}
