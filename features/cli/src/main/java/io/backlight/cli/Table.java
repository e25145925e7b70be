package io.backlight.cli;

import io.backlight.api.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Columns for people. Cells are other people's text, so nothing in them can steer the terminal. */
final class Table {
    private final List<List<String>> rows = new ArrayList<>();

    Table(List<String> headings) {
        rows.add(headings);
    }

    /** A table with the given headings, followed by those of a state. */
    static Table ofStates(String... headings) {
        return new Table(concat(List.of(headings), Words.STATE_HEADINGS));
    }

    void add(List<String> cells) {
        rows.add(cells.stream()
                .map(cell -> cell.isEmpty() ? "-" : Text.oneLine(cell))
                .toList());
    }

    void addState(Node state, String... cells) {
        add(concat(List.of(cells), Words.state(state)));
    }

    /** Nothing at all if there are no rows. */
    List<String> lines() {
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
