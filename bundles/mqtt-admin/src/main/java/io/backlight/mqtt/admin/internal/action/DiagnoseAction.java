package io.backlight.mqtt.admin.internal.action;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Lane;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.mqtt.admin.internal.protocol.AdminAnswer;
import io.backlight.mqtt.admin.internal.protocol.AdminException;
import io.backlight.mqtt.admin.internal.protocol.AdminReply;
import io.backlight.mqtt.admin.internal.protocol.AdminRequest;
import io.backlight.support.diagnosis.DisplayDiagnosis;
import io.backlight.support.diagnosis.GatewaySnapshot;
import io.backlight.support.diagnosis.ServiceLookup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Answers with why a display does what it does, the gateway's problems, and the chip's registers. It writes to no chip. */
public final class DiagnoseAction implements AdminAction {
    private static final long BUS_WAIT_SECONDS = 5;

    private final ServiceLookup services;
    private final Lane lane;

    /** The reads under way, by display, so that requests do not pile up behind a hung bus. */
    private final Map<Display, List<Consumer<Registers>>> reading = new HashMap<>();

    private record Registers(List<String> lines, List<String> obstacle) {
        static Registers unread(String why) {
            return new Registers(List.of(), List.of("Its registers cannot be read: " + why));
        }
    }

    public DiagnoseAction(ServiceLookup services, Lane lane) {
        this.services = services;
        this.lane = lane;
    }

    @Override
    public void serve(AdminRequest request, AdminReply reply) throws AdminException {
        request.allow("display");
        GatewaySnapshot snapshot = GatewaySnapshot.of(services);
        List<String> problems =
                snapshot.problems().stream().map(Problem::toString).sorted().toList();
        Optional<String> name = request.text("display");
        if (name.isEmpty()) {
            reply.send(new AdminAnswer(Map.of("problems", problems), false));
            return;
        }
        try {
            snapshot.requireDisplay(name.get());
        } catch (IllegalArgumentException unknown) {
            throw new AdminException(AdminException.Code.UNKNOWN_DISPLAY, String.valueOf(unknown.getMessage()));
        }
        String why = DisplayDiagnosis.why(snapshot, name.get(), services.all(LevelSource.class));
        Consumer<Registers> answer = registers -> {
            Map<String, List<String>> lists = new LinkedHashMap<>();
            lists.put(
                    "why",
                    Stream.concat(why.lines(), registers.obstacle().stream()).toList());
            lists.put("registers", registers.lines());
            lists.put("problems", problems);
            reply.send(new AdminAnswer(lists, false));
        };
        snapshot.display(name.get())
                .ifPresentOrElse(
                        display -> read(display, answer), () -> answer.accept(Registers.unread("it is not running")));
    }

    private void read(Display display, Consumer<Registers> answer) {
        List<Consumer<Registers>> waiting = reading.get(display);
        if (waiting == null) {
            CompletionStage<List<String>> dump = display.dumpRegisters();
            waiting = new ArrayList<>();
            reading.put(display, waiting);
            dump.whenComplete((lines, failure) -> lane.execute(Lane.Priority.COMMAND, () -> {
                Registers result =
                        failure == null ? new Registers(lines, List.of()) : Registers.unread(reason(failure));
                List<Consumer<Registers>> served = Objects.requireNonNull(reading.remove(display));
                served.forEach(each -> each.accept(result));
                served.clear();
            }));
        }
        List<Consumer<Registers>> joined = waiting;
        joined.add(answer);
        lane.schedule(Lane.Priority.COMMAND, TimeUnit.SECONDS.toNanos(BUS_WAIT_SECONDS), () -> {
            if (joined.remove(answer)) {
                answer.accept(Registers.unread(
                        "the bus gave no result in " + BUS_WAIT_SECONDS + " s; a line may be held low"));
            }
        });
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : null;
        return String.valueOf(Objects.requireNonNullElse(cause, failure).getMessage());
    }
}
