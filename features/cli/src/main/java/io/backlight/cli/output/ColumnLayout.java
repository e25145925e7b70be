package io.backlight.cli.output;

import io.backlight.api.Text;
import io.backlight.fleet.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Columns for people. Cells are other people's text, so nothing in them can steer the terminal. */
public final class ColumnLayout {
    private final List<List<String>> rows = new ArrayList<>();

    public ColumnLayout(List<String> headings) {
        rows.add(headings);
    }

    /** A table with the given headings, followed by those of a state. */
    public static ColumnLayout ofStates(String... headings) {
        return new ColumnLayout(concat(List.of(headings), Wording.STATE_HEADINGS));
    }

    public void add(List<String> cells) {
        rows.add(cells.stream()
                .map(cell -> cell.isEmpty() ? "-" : Text.oneLine(cell))
                .toList());
    }

    public void addState(JsonValue state, String... cells) {
        add(concat(List.of(cells), Wording.state(state)));
    }

    /** Nothing at all if there are no rows. */
    public List<String> lines() {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return rows.stream()
                .filter(row -> rows.size() > 1)
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
