package io.backlight.display.internal.model;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Command;
import io.backlight.api.fault.Health;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a display's channels are wired and named.
 *
 * @param tied sets of channels that feed one string each, and so switch and fail together
 * @param named sets that a command may name, in lower case
 */
public record ChannelLayout(Channels wired, List<Channels> tied, Map<String, Channels> named) {
    private static final Pattern NAMED = Pattern.compile("(\\p{L}[\\p{L}\\p{N}_.-]{0,63})\\h*+[:=]\\h*+(.+)");

    public static ChannelLayout read(Channels wired, Settings settings) {
        ChannelLayout layout = new ChannelLayout(wired, readTied(wired, settings), Map.of());
        Map<String, Channels> named = new TreeMap<>();
        for (String item : items("channel.sets", settings)) {
            Matcher parts = NAMED.matcher(item);
            Optional<Channels> set = parts.matches() ? Channels.parse(parts.group(2)) : Optional.empty();
            if (set.filter(layout::canSwitch).isEmpty()
                    || named.put(parts.group(1).toLowerCase(Locale.ROOT), set.orElseThrow()) != null) {
                settings.refuseValue(
                        "channel.sets",
                        "a list such as red:0-1; green:2-3, with each name once and whole strings of the wired channels "
                                + wired);
            }
        }
        return new ChannelLayout(wired, layout.tied, named);
    }

    private static List<Channels> readTied(Channels wired, Settings settings) {
        List<Channels> tied = new ArrayList<>();
        Channels free = wired;
        for (String item : items("tied", settings)) {
            Channels string = Channels.parse(item).orElse(Channels.NONE);
            if (string.isEmpty() || !string.without(free).isEmpty()) {
                settings.refuseValue(
                        "tied",
                        "a list such as 0-1; 2-3 of the wired channels " + wired + ", each in one string at most");
            }
            free = free.without(string);
            tied.add(string);
        }
        return List.copyOf(tied);
    }

    private static List<String> items(String key, Settings settings) {
        return Arrays.stream(settings.optionalText(key).orElse("").split(";"))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** Whether just these channels can be lit. */
    public boolean canSwitch(Channels channels) {
        return channels.without(wired).isEmpty() && whole(channels).equals(channels);
    }

    /** The channels with all that are tied to them. */
    public Channels whole(Channels channels) {
        Channels all = channels;
        for (Channels string : tied) {
            if (!string.intersect(channels).isEmpty()) {
                all = all.union(string);
            }
        }
        return all;
    }

    /** What a look at the chip means for whole strings. */
    public Health spread(Health health) {
        if (tied.isEmpty()) {
            return health;
        }
        Channels working = wired.without(whole(wired.without(health.working())));
        return new Health(
                whole(health.failed()),
                working,
                health.thermalShutdown(),
                health.overcurrent(),
                health.latch(),
                health.latchExplained());
    }

    /** The channels that a command selects. */
    public Channels resolve(Command.Selection selection) throws CommandRefusal {
        Channels all = Channels.NONE;
        for (int number : selection.numbers()) {
            if (!wired.contains(number)) {
                throw CommandRefusal.invalid(
                        "there is no channel " + number + " on this display; its channels are " + wired);
            }
            all = all.union(Channels.of(number));
        }
        for (String name : selection.names()) {
            Channels set = named.get(name.toLowerCase(Locale.ROOT));
            if (set == null && !name.equalsIgnoreCase("all")) {
                throw CommandRefusal.invalid("there is no channel set " + Text.quote(name) + "; this display has "
                        + (named.isEmpty() ? "none, so give numbers" : named.keySet()));
            }
            all = all.union(set == null ? wired : set);
        }
        if (!canSwitch(all)) {
            throw CommandRefusal.invalid("channels " + all + " split a string that is tied together; give " + whole(all)
                    + ", or leave the whole string out");
        }
        return all;
    }
}
