package io.backlight.display.internal.config;

import io.backlight.api.Names;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.chip.ChipPlan;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.display.internal.model.ChannelLayout;
import io.backlight.display.internal.model.Dimmer;
import io.backlight.display.internal.model.DimmingCurve;
import io.backlight.display.internal.model.DisplaySetup;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a display's configuration, with the help of the driver that knows its chip. */
public final class SetupReader {
    private static final int DAY_SECONDS = 86_400;

    /** A configuration that can run. */
    public record Planned(DisplaySetup setup, ChipPlan plan, ChipDriver driver) {}

    /** Either a plan or the reasons why there is none. */
    record Result(Optional<Planned> planned, List<Problem> problems) {}

    private SetupReader() {}

    public static Result read(ConfigEntry entry, Collection<ChipDriver> drivers) {
        Settings settings = new Settings(DisplayConfig.class, entry);
        for (ChipDriver driver : drivers) {
            Optional<ChipPlan> plan = driver.plan(settings);
            if (plan.isPresent()) {
                Planned planned = new Planned(read(plan.get().spec(), settings), plan.get(), driver);
                List<Problem> problems = settings.problems();
                return new Result(problems.isEmpty() ? Optional.of(planned) : Optional.empty(), problems);
            }
        }
        settings.refuseValue(
                "chip",
                "one of "
                        + drivers.stream()
                                .flatMap(driver -> driver.models().stream())
                                .sorted()
                                .collect(Collectors.joining(", ")));
        return new Result(Optional.empty(), settings.problems());
    }

    private static DisplaySetup read(ChipSpec chip, Settings settings) {
        boolean hasBus = chip.bus() != null;
        if (!hasBus) {
            Stream.of("bus", "tied", "channel.sets")
                    .filter(settings::has)
                    .forEach(key ->
                            settings.refuse(key, "has no use for a chip that is worked through its pins; remove it"));
        }
        Dimmer dimmer = new Dimmer(
                settings.keyword("dimming", Dimmer.Method.class),
                settings.keyword("curve", DimmingCurve.class),
                chip.pwm(),
                chip.dc());
        if (settings.has("dimming") && !dimmer.canDim() && dimmer.setsDc()) {
            settings.refuseValue(
                    "dimming",
                    chip.dc().isAdjustable()
                            ? "dc, as something else sets the duty"
                            : "pwm, as the current cannot be set");
        }
        boolean autoRecover = settings.flag("auto.recover");
        if (autoRecover && !hasBus) {
            settings.refuse("auto.recover", "needs a bus, over which to retry; remove it");
        }
        return new DisplaySetup(
                settings.id().name(),
                hasBus ? settings.text("bus") : "",
                chip,
                ChannelLayout.read(chip.wired(), settings),
                dimmer,
                readGroups(settings),
                settings.integer("poll.ms", 10, 60_000),
                settings.keyword("power.on", DisplaySetup.PowerOn.class),
                autoRecover,
                readFallback(dimmer, settings));
    }

    private static List<String> readGroups(Settings settings) {
        Set<String> groups = new LinkedHashSet<>(List.of(Display.ALL));
        for (String group : settings.list("groups")) {
            Names.objection(group).ifPresent(why -> settings.refuse("groups", why));
            groups.add(group);
        }
        return List.copyOf(groups);
    }

    private static DisplaySetup.@Nullable Fallback readFallback(Dimmer dimmer, Settings settings) {
        if (!settings.has("failsafe.brightness") && !settings.has("failsafe.after.s")) {
            return null;
        }
        double brightness = settings.decimal("failsafe.brightness", 0, 100);
        if (brightness > 0 && !dimmer.canDim()) {
            settings.refuseValue("failsafe.brightness", "0, as something else sets this display's brightness");
        }
        return new DisplaySetup.Fallback(brightness, settings.integer("failsafe.after.s", 1, DAY_SECONDS));
    }
}
