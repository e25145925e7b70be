package io.backlight.cli.update;

import io.backlight.api.Text;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.cli.update.GatewayOutcome.Verdict;
import io.backlight.fleet.JsonValue;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says which gateways run what, and whether that is all that was asked for. */
public record RolloutReport(List<List<GatewayOutcome>> waves, List<String> offline) {
    public void print(Printer output) {
        ColumnLayout table = new ColumnLayout(List.of("GATEWAY", "WAVE", "RESULT", "RUNS", "SET", "DETAIL"));
        for (int wave = 0; wave < waves.size(); wave++) {
            for (GatewayOutcome outcome : waves.get(wave)) {
                add(outcome, wave + 1, table, output);
            }
        }
        for (String gateway : offline) {
            add(new GatewayOutcome(gateway, Verdict.OFFLINE, "", JsonValue.MISSING), null, table, output);
        }
        output.showPeople(table.lines());
    }

    public void requireSuccess() throws VerbFailure {
        for (int wave = 0; wave < waves.size(); wave++) {
            List<GatewayOutcome> failed = waves.get(wave).stream()
                    .filter(GatewayOutcome::hasFailed)
                    .sorted(Comparator.comparing(GatewayOutcome::verdict))
                    .toList();
            if (!failed.isEmpty()) {
                GatewayOutcome first = failed.get(0);
                throw new VerbFailure(
                        first.verdict().exitStatus(),
                        (waves.size() > 1 ? "stopped at wave " + (wave + 1) + " of " + waves.size() + ": " : "")
                                + first.gateway() + (failed.size() > 1 ? " and " + (failed.size() - 1) + " more" : "")
                                + " failed: " + first.detail());
            }
        }
        if (!offline.isEmpty()) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER,
                    "left out as offline: " + offline.size() + ", such as " + offline.get(0)
                            + "; run this again once they are back");
        }
    }

    private static void add(GatewayOutcome outcome, @Nullable Integer wave, ColumnLayout table, Printer output) {
        String result = Text.keyword(outcome.verdict());
        table.add(List.of(
                outcome.gateway(),
                Objects.toString(wave, ""),
                result,
                outcome.runs(),
                outcome.set(),
                outcome.detail()));
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        JsonValue update = outcome.status().get("update");
        members.put("gateway", outcome.gateway());
        members.put("wave", wave);
        members.put("result", result);
        members.put("runs", outcome.runs());
        members.put("set", outcome.set().isEmpty() ? null : outcome.set());
        members.put("update", update.isPresent() ? update.value() : null);
        members.put("detail", outcome.detail().isEmpty() ? null : outcome.detail());
        output.show(new JsonValue(members), List.of());
    }
}
