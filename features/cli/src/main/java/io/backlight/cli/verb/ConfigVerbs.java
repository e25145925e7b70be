package io.backlight.cli.verb;

import io.backlight.api.Text;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.model.NameConverter;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import io.backlight.support.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** Remote configuration. */
@CommandLine.Command(
        name = "config",
        description = "Read or change the configuration of a gateway that has remote.config = true.",
        subcommands = {
            ConfigVerbs.Get.class,
            ConfigVerbs.Edit.class,
            ConfigVerbs.Delete.class,
            ConfigVerbs.Rollback.class
        })
public final class ConfigVerbs {
    private static final String NAME = "As its file is named; 'backlight.' and '.cfg' may be left out: display-lobby.";

    /** {@code display-lobby} and {@code backlight.display-lobby.cfg} both mean {@code backlight.display-lobby}. */
    static String fullName(String name) {
        return "backlight." + name.replaceFirst("^backlight\\.", "").replaceFirst("\\.cfg$", "");
    }

    abstract static class ConfigVerb extends Verb {
        @Parameters(
                index = "0",
                paramLabel = "GATEWAY",
                converter = NameConverter.class,
                description = "The gateway's id.")
        String gateway = "";

        abstract Map<String, ?> request() throws VerbFailure;

        /** The last level of the topic. */
        abstract String leaf();

        @Override
        protected void check() throws VerbFailure {
            request();
        }

        @Override
        protected void run(BrokerClient client, Printer output) throws VerbFailure {
            JsonValue reply = output.accepted(client.ask(gateway + "/config/" + leaf(), request()));
            output.show(reply, describe(reply));
        }

        List<String> describe(JsonValue reply) {
            List<String> changed = reply.get("changed").texts();
            if (changed.isEmpty()) {
                return List.of("Nothing changed.");
            }
            String done = "Changed " + String.join(", ", changed) + ". Snapshot "
                    + reply.get("snapshot").text() + " has what was before.";
            JsonValue limit = reply.get("undoAfterSeconds");
            return limit.isPresent()
                    ? List.of(
                            done, "The gateway undoes this unless it reaches its broker within " + limit.text() + " s.")
                    : List.of(done);
        }
    }

    @CommandLine.Command(name = "get", description = "Print the configuration in force, and the snapshots.")
    static final class Get extends ConfigVerb {
        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "NAME",
                description = "Only what begins with this: display-lobby, or display.")
        String prefix = "";

        @Override
        String leaf() {
            return "get";
        }

        @Override
        Map<String, ?> request() {
            return Map.of("prefix", fullName(prefix));
        }

        @Override
        List<String> describe(JsonValue reply) {
            ColumnLayout keys = new ColumnLayout(List.of("CONFIGURATION", "KEY", "VALUE"));
            reply.get("configs")
                    .members()
                    .forEach((name, config) ->
                            config.members().forEach((key, value) -> keys.add(List.of(name, key, value.text()))));
            ColumnLayout snapshots = new ColumnLayout(List.of("SNAPSHOT", "TIME", "TAKEN BEFORE"));
            for (JsonValue snapshot : reply.get("snapshots").items()) {
                snapshots.add(Stream.of("snapshot", "time", "before")
                        .map(field -> snapshot.get(field).text())
                        .toList());
            }
            List<String> lines = new ArrayList<>(keys.lines());
            if (lines.isEmpty()) {
                lines.add("No configuration's name begins with " + fullName(prefix));
            }
            if (prefix.isEmpty() && !snapshots.lines().isEmpty()) {
                lines.add("");
                lines.addAll(snapshots.lines());
            }
            return lines;
        }
    }

    @CommandLine.Command(name = "set", description = "Change keys of a configuration, or make a new one.")
    static final class Edit extends ConfigVerb {
        @Parameters(index = "1", paramLabel = "NAME", description = NAME)
        String name = "";

        @Parameters(
                index = "2..*",
                arity = "1..*",
                paramLabel = "KEY=VALUE",
                description = "With no value, the key is removed.")
        List<String> pairs = new ArrayList<>();

        @Override
        String leaf() {
            return "set";
        }

        @Override
        Map<String, ?> request() throws VerbFailure {
            Map<String, Object> keys = new LinkedHashMap<>();
            for (String pair : pairs) {
                String[] parts = pair.split("=", 2);
                if (parts.length < 2) {
                    // Not quoted: it may be a password that was parted from its key.
                    throw new VerbFailure(
                            VerbFailure.USAGE, "write each setting as KEY=VALUE, with no space around the '='");
                }
                if (keys.put(parts[0], parts[1].isEmpty() ? Json.Null.VALUE : parts[1]) != null) {
                    throw new VerbFailure(VerbFailure.USAGE, Text.quote(parts[0]) + " is given twice; give it once");
                }
            }
            return Map.of("set", Map.of(fullName(name), keys));
        }
    }

    @CommandLine.Command(name = "delete", description = "Delete configurations.")
    static final class Delete extends ConfigVerb {
        @Parameters(index = "1..*", arity = "1..*", paramLabel = "NAME", description = NAME)
        List<String> names = new ArrayList<>();

        @Override
        String leaf() {
            return "set";
        }

        @Override
        Map<String, ?> request() {
            return Map.of("delete", names.stream().map(ConfigVerbs::fullName).toList());
        }
    }

    @CommandLine.Command(name = "rollback", description = "Return to a snapshot.")
    static final class Rollback extends ConfigVerb {
        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "SNAPSHOT",
                description = "Its number (that from before the last change).")
        @Nullable
        Long snapshot;

        @Override
        String leaf() {
            return "rollback";
        }

        @Override
        Map<String, ?> request() {
            return snapshot == null ? Map.of() : Map.of("snapshot", snapshot);
        }
    }
}
