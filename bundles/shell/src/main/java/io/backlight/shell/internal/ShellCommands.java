package io.backlight.shell.internal;

import io.backlight.api.Text;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.display.Command;
import io.backlight.api.display.Display;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.support.diagnosis.DisplayDiagnosis;
import io.backlight.support.diagnosis.GatewaySnapshot;
import io.backlight.support.diagnosis.ServiceLookup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** The commands of the scope {@code backlight}. Each returns its text, which the shell prints or pipes. */
@Component(
        service = ShellCommands.class,
        property = {
            "osgi.command.scope=backlight",
            "osgi.command.function=displays",
            "osgi.command.function=buses",
            "osgi.command.function=problems",
            "osgi.command.function=why",
            "osgi.command.function=set",
            "osgi.command.function=group",
            "osgi.command.function=plan",
            "osgi.command.function=counters",
            "osgi.command.function=registers",
            "osgi.command.function=probe"
        })
public final class ShellCommands {
    private static final int WAIT_SECONDS = 30;

    private final BundleContext context;

    @Activate
    public ShellCommands(BundleContext context) {
        this.context = context;
    }

    @Descriptor("list the displays with their states and faults")
    public String displays() {
        return Listings.displays(snapshot());
    }

    @Descriptor("list the buses and the displays on them")
    public String buses() {
        return Listings.buses(snapshot());
    }

    @Descriptor("list what is wrong with the configuration and the gateway")
    public String problems() {
        return Listings.problems(snapshot());
    }

    @Descriptor("say why a display is not running")
    public String why(@Descriptor("the display's name") String display) {
        return DisplayDiagnosis.why(snapshot(), display, services(LevelSource.class));
    }

    @Descriptor("command a display: 40, +10, on, off, toggle or auto, then fields, as in: 100 for 10min fade 2")
    public String set(@Descriptor("the display's name, and the command") String... words) throws InterruptedException {
        Command command = TypedCommand.of(Stream.of(words).skip(1).toList());
        Outcome outcome = await(running(words[0]).submit(command));
        if (outcome instanceof Outcome.Refused refused) {
            throw new IllegalStateException(Text.oneLine(refused.message()));
        }
        return DisplayDiagnosis.of(words[0], outcome);
    }

    @Descriptor("command this gateway's members of a group, as 'set' does one display")
    public String group(@Descriptor("the group's name, and the command") String... words) throws InterruptedException {
        Command command = TypedCommand.of(Stream.of(words).skip(1).toList());
        Map<String, CompletionStage<Outcome>> outcomes = new TreeMap<>();
        snapshot().members(words[0]).forEach(member -> outcomes.put(member.name(), member.submit(command)));
        List<String> lines = new ArrayList<>();
        for (Map.Entry<String, CompletionStage<Outcome>> member : outcomes.entrySet()) {
            lines.add(DisplayDiagnosis.of(member.getKey(), await(member.getValue())));
        }
        return DisplayDiagnosis.lines(lines.stream());
    }

    @Descriptor("show today's changes of a display's schedule, and its light sensor's reading")
    public String plan(@Descriptor("the display's name") String display) {
        List<String> groups = running(display).info().groups();
        List<LevelSource> sources = services(LevelSource.class);
        List<String> lines = new ArrayList<>();
        for (LevelSource.Kind kind : LevelSource.Kind.values()) {
            LevelSource.find(kind, display, groups, sources).ifPresent(source -> {
                lines.add(Text.keyword(kind) + " " + source.name() + ":");
                source.describe().forEach(line -> lines.add("  " + line));
            });
        }
        return lines.isEmpty()
                ? display + " has no schedule and no light sensor."
                : DisplayDiagnosis.lines(lines.stream());
    }

    @Descriptor("list each display's lifetime counters, and its energy as computed from the settings")
    public String counters() {
        return Listings.counters(
                snapshot(),
                services(FaultMonitor.class).stream()
                        .findAny()
                        .orElseThrow(() -> new IllegalStateException("the fault monitor is not running")));
    }

    @Descriptor("read a display's registers and decode them by field")
    public String registers(@Descriptor("the display's name") String display) throws InterruptedException {
        return DisplayDiagnosis.lines(await(running(display).dumpRegisters()).stream());
    }

    @Descriptor("find the devices on a bus, writing to none of them")
    public String probe(@Descriptor("the bus's name") String bus) throws InterruptedException {
        return await(BusScan.of(snapshot(), bus));
    }

    private Display running(String name) {
        GatewaySnapshot snapshot = snapshot();
        return snapshot.display(name).orElseThrow(() -> new IllegalStateException(DisplayDiagnosis.of(snapshot, name)));
    }

    /** Looks the services up for each command, so that an idle shell holds and tracks none. */
    private GatewaySnapshot snapshot() {
        return GatewaySnapshot.of(new ServiceLookup(context));
    }

    private <T> List<T> services(Class<T> type) {
        return new ServiceLookup(context).all(type);
    }

    private static <T> T await(CompletionStage<T> work) throws InterruptedException {
        try {
            return work.toCompletableFuture().get(WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw new IllegalStateException(
                    Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (TimeoutException e) {
            throw new IllegalStateException(
                    "the bus gave no result in " + WAIT_SECONDS + " s; a line may be held low", e);
        }
    }
}
