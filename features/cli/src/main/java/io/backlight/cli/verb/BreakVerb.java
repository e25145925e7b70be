package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.fleet.Breakage;
import io.backlight.cli.fleet.SimulatorClient;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(name = "break", description = "Break a simulated chip, and print the events that follow.")
public final class BreakVerb extends DisplayVerb {
    /** Events of one poll come together. */
    private static final Duration BETWEEN_EVENTS = Duration.ofMillis(300);

    private static final Duration IF_NONE_IS_DUE = Duration.ofSeconds(2);

    @Option(
            names = "--string",
            order = 1,
            split = ",",
            paramLabel = "N",
            description = "Cut the LED string on this channel.")
    List<Integer> strings = new ArrayList<>();

    @Option(names = "--thermal", order = 2, description = "Overheat the chip.")
    boolean thermal;

    @Option(names = "--overcurrent", order = 3, description = "Short its output.")
    boolean overcurrent;

    @Option(names = "--reset", order = 4, description = "Reset it, as a brown-out does.")
    boolean reset;

    @Option(names = "--unplug", order = 5, description = "Unplug it.")
    boolean unplug;

    @Override
    protected void check() throws VerbFailure {
        if (breakage().request().isEmpty()) {
            throw new VerbFailure(VerbFailure.USAGE, "say what to break, as in --string 3");
        }
    }

    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        SimulatorClient chip = SimulatorClient.of(client, output, display);
        client.subscribe(chip.display().gateway() + "/events");
        List<String> lit = chip.apply(Map.of()).get("lit").texts();
        Breakage breakage = breakage();
        chip.apply(breakage.request());

        boolean due = breakage.showsIn(lit);
        Deadline deadline = Deadline.after(due ? client.timeout() : IF_NONE_IS_DUE);
        boolean any = false;
        for (Optional<BrokerClient.Incoming> next = client.next(deadline);
                next.isPresent();
                next = client.next(deadline)) {
            JsonValue event = next.get().json();
            if (next.get().levels().get(1).equals("events")
                    && DisplayAddress.of(event).equals(chip.display())) {
                output.event(event);
                any |= breakage.explains(event);
                if (any) {
                    deadline = Deadline.after(BETWEEN_EVENTS);
                }
            }
        }
        if (!any && due) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER,
                    "the chip is broken, but no event came within "
                            + client.timeout().toSeconds() + " s");
        }
        if (!any) {
            output.note("broken; there is no event yet, as a chip sees a fault only in what is lit");
        }
    }

    private Breakage breakage() {
        return new Breakage(strings, thermal, overcurrent, reset, unplug);
    }
}
