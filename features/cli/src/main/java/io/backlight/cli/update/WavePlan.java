package io.backlight.cli.update;

import io.backlight.api.Text;
import io.backlight.cli.model.VerbFailure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The sizes of the waves, each a number of gateways or a share of all. The last is repeated until none is left. */
public final class WavePlan {
    private static final Pattern SIZE = Pattern.compile("[1-9]\\d{0,5}|([1-9]\\d?|100)%");

    private final List<String> sizes;

    public WavePlan(String text) throws VerbFailure {
        sizes = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        if (!sizes.stream().allMatch(SIZE.asMatchPredicate())) {
            throw new VerbFailure(
                    VerbFailure.USAGE,
                    "--waves is " + Text.quote(text) + "; it must be numbers from 1, or 1% to 100%, as in 1,10%,100%");
        }
    }

    /** A share is rounded up, so no wave is empty. */
    public List<List<String>> split(List<String> gateways) {
        List<List<String>> waves = new ArrayList<>();
        for (int from = 0; from < gateways.size(); ) {
            String size = sizes.get(Math.min(waves.size(), sizes.size() - 1));
            int number = Integer.parseInt(size.replace("%", ""));
            int to = Math.min(
                    gateways.size(), from + (size.endsWith("%") ? (number * gateways.size() + 99) / 100 : number));
            waves.add(gateways.subList(from, to));
            from = to;
        }
        return waves;
    }
}
