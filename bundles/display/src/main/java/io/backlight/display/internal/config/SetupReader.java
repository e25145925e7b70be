package io.backlight.display.internal.config;

import io.backlight.api.Names;
import io.backlight.api.Text;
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
import io.backlight.display.internal.model.PowerModel;
import io.backlight.support.component.DefectReport;
import io.backlight.support.log.Log;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a display's configuration, with the help of the driver that knows its chip. */
public final class SetupReader {
    private static final Log LOG = Log.of(SetupReader.class);
    private static final int DAY_SECONDS = 86_400;
    private static final int MAX_STRING_VOLTS = 1000;

    /** A configuration that can run. */
    public record Planned(DisplaySetup setup, ChipPlan plan, ChipDriver driver) {}

    /** Either a plan or the reasons why there is none. */
    record Result(Optional<Planned> planned, List<Problem> problems) {}

    private SetupReader() {}

    public static Result read(ConfigEntry entry, Collection<ChipDriver> drivers) {
        List<String> models = new ArrayList<>();
        List<Problem> defects = new ArrayList<>();
        for (ChipDriver driver : drivers) {
            try {
                Settings settings = new Settings(DisplayConfig.class, entry);
                Optional<ChipPlan> plan = driver.plan(settings);
                if (plan.isPresent()) {
                    Planned planned = new Planned(read(plan.get(), settings), plan.get(), driver);
                    List<Problem> problems = settings.problems();
                    return new Result(problems.isEmpty() ? Optional.of(planned) : Optional.empty(), problems);
                }
                models.addAll(driver.models());
            } catch (RuntimeException | Error e) {
                String name = driver.getClass().getName();
                LOG.about(name)
                        .error("The driver " + name + " failed on " + entry.id().fileName(), e);
                DefectReport.send(driver, e);
                defects.add(new Problem(
                        entry.id().fileName(),
                        "chip",
                        "the driver " + name + " failed with " + e.getClass().getName() + "; replace its bundle"));
            }
        }
        if (!defects.isEmpty()) {
            return new Result(Optional.empty(), defects);
        }
        Settings settings = new Settings(DisplayConfig.class, entry);
        settings.refuseValue("chip", "one of " + models.stream().sorted().collect(Collectors.joining(", ")));
        return new Result(Optional.empty(), settings.problems());
    }

    private static DisplaySetup read(ChipPlan plan, Settings settings) {
        ChipSpec chip = plan.spec();
        boolean hasBus = chip.bus() != null;
        if (!hasBus) {
            Stream.of("bus", "tied", "channel.sets")
                    .filter(settings::has)
                    .forEach(key ->
                            settings.refuse(key, "has no use for a chip that is worked through its pins; remove it"));
        }
        Dimmer dimmer = readDimmer(chip, settings);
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
                readFallback(dimmer, settings),
                readPower(plan, settings));
    }

    private static Dimmer readDimmer(ChipSpec chip, Settings settings) {
        double min = settings.decimal("level.min.percent", 0, 100);
        double max = settings.decimal("level.max.percent", 0, 100);
        if (min >= max) {
            settings.refuseValue("level.max.percent", "above level.min.percent, which is " + Text.number(min));
        }
        Dimmer dimmer = new Dimmer(
                settings.keyword("dimming", Dimmer.Method.class),
                settings.keyword("curve", DimmingCurve.class),
                chip.pwm(),
                chip.dc(),
                min,
                max);
        if (settings.has("dimming") && !dimmer.canDim() && dimmer.setsDc()) {
            settings.refuseValue(
                    "dimming",
                    chip.dc().isAdjustable()
                            ? "dc, as something else sets the duty"
                            : "pwm, as the current cannot be set");
        }
        if (dimmer.isNarrowed() && !dimmer.canDim()) {
            settings.refuse(
                    min > 0 ? "level.min.percent" : "level.max.percent",
                    "has no use, as something else sets this display's brightness; remove it");
        }
        return dimmer;
    }

    /** It takes the voltage, the current, and all of the duty: the gateway's part, and any on the chip's input. */
    private static @Nullable PowerModel readPower(ChipPlan plan, Settings settings) {
        ChipSpec chip = plan.spec();
        OptionalDouble volts = settings.optionalDecimal("string.volts", 0, MAX_STRING_VOLTS);
        Object inputPercent = switch (String.valueOf(chip.details().get("mode"))) {
            case "dpst" -> chip.details().get("enable.duty.percent");
            case "analog" -> chip.details().get("analog.percent");
            default -> 100;
        };
        if (volts.isEmpty()
                || !chip.pwm().isAdjustable()
                || plan.milliamps(chip.dc().max()).isEmpty()
                || !(inputPercent instanceof Number percent)) {
            return null;
        }
        int chips = chip.details().get("ganged") instanceof Number ganged ? ganged.intValue() : 1;
        return new PowerModel(volts.getAsDouble() * chips * percent.doubleValue() / 100);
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
