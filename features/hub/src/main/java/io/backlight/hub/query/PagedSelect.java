package io.backlight.hub.query;

import io.backlight.fleet.JsonValue;
import io.backlight.hub.db.Database;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One SELECT, put together from fixed SQL and bound values, that gives a page. */
final class PagedSelect {
    /** A page of large items ends early, so that no request can fill the memory. */
    private static final int MAX_JSON_CHARS = 1 << 20;

    /** Reads something from the present row. */
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final String select;
    private final List<String> conditions = new ArrayList<>();
    private final List<Object> values = new ArrayList<>();
    private int jsonChars;

    PagedSelect(String select) {
        this.select = select;
    }

    PagedSelect where(String condition, Object... bound) {
        conditions.add(condition);
        values.addAll(List.of(bound));
        return this;
    }

    /** Narrows to a column's value, unless that is empty. */
    PagedSelect whereGiven(String column, String value) {
        return value.isEmpty() ? this : where(column + " = ?", value);
    }

    /** Reads a column of stored JSON, which counts toward the size of the page. */
    JsonValue json(@Nullable String stored) {
        if (stored == null) {
            return JsonValue.MISSING;
        }
        jsonChars += stored.length();
        return JsonValue.parse(stored.getBytes(StandardCharsets.UTF_8));
    }

    ResultPage run(
            Database database, String order, int limit, RowReader<Map<String, Object>> item, RowReader<String> cursor) {
        String query = select + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions))
                + " ORDER BY " + order + " LIMIT " + (limit + 1);
        return database.read(sql -> sql.select(query, values.toArray()).scanResultSet((results, context) -> {
            try (context) {
                ResultSet rows = results.get();
                List<Map<String, Object>> items = new ArrayList<>();
                String last = null;
                while (rows.next()) {
                    if (items.size() == limit || jsonChars > MAX_JSON_CHARS) {
                        return new ResultPage(items, last);
                    }
                    items.add(item.read(rows));
                    last = cursor.read(rows);
                }
                return new ResultPage(items, null);
            }
        }));
    }
}
