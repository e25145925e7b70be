package io.backlight.config.internal.load;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.config.internal.file.ConfigFolder;
import io.backlight.config.internal.validation.ValidatorSet;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;

/** A loader on a real folder and fake time, with real and simulated buses, and displays that take one each. */
public final class LoaderFixture implements ConfigTarget {
    public final Path folder;
    final Path storeFile;
    public final List<ConfigValidator> validators = new ArrayList<>(
            List.of(new Kind("bus"), new Kind("display"), new Kind("backlight.display"), new Kind("sim")));
    public final Set<String> runningBuses = new HashSet<>();
    final Set<String> realBuses = new HashSet<>();
    final Map<ConfigId, ConfigEntry> admin = new HashMap<>();
    final List<String> everShown = new ArrayList<>();
    final List<Map<ConfigId, ConfigEntry>> history = new ArrayList<>();
    public List<String> problems = List.of();
    public ManualLane lane;
    ConfigLoader loader;
    int validations;
    private int saves;
    private final Set<ConfigEntry> edited = new HashSet<>();

    public LoaderFixture(Path root) throws IOException {
        folder = Files.createDirectory(root.resolve("config"));
        storeFile = root.resolve("data/config.json");
    }

    /** As after a power cut: only the disk is left. */
    void boot() {
        admin.clear();
        lane = new ManualLane();
        loader = new ConfigLoader(lane, this, new ConfigFolder(folder), storeFile);
        loader.start();
        lane.run();
    }

    void settle() {
        lane.advance(Duration.ofSeconds(3));
    }

    /** Until a file that is missing or looks cut short is believed. */
    void outwait() {
        lane.advance(Duration.ofSeconds(33));
    }

    List<Problem> change(List<ConfigEntry> put, ConfigId... delete) {
        return await(loader.change(put, Set.of(delete)));
    }

    List<Problem> await(CompletionStage<List<Problem>> answer) {
        lane.run();
        return answer.toCompletableFuture().getNow(null);
    }

    static ConfigEntry entry(String id, Map<String, String> values) {
        return new ConfigEntry(ConfigId.parse(id), values);
    }

    public void save(String id, String text) throws IOException {
        Path file = Files.writeString(folder.resolve(id + ".cfg"), text);
        Files.setLastModifiedTime(file, FileTime.fromMillis(1000L * ++saves));
    }

    public void delete(String id) throws IOException {
        Files.delete(folder.resolve(id + ".cfg"));
    }

    Map<String, String> applied(String id) {
        ConfigEntry entry = admin.get(ConfigId.parse(id));
        return entry == null ? null : entry.values();
    }

    @Override
    public ValidatorSet rules() {
        return ValidatorSet.of(validators, runningBuses, realBuses);
    }

    /** As a container's shell would. */
    void editInContainer(String id, Map<String, String> values) {
        ConfigEntry entry = new ConfigEntry(ConfigId.parse(id), values);
        admin.put(entry.id(), entry);
        edited.add(entry);
        loader.reconsider();
    }

    @Override
    public List<ConfigEntry> edits() {
        return admin.values().stream().filter(edited::contains).toList();
    }

    @Override
    public NavigableMap<ConfigId, ConfigEntry> external() {
        return new TreeMap<>();
    }

    @Override
    public boolean isStarting() {
        return false;
    }

    @Override
    public void apply(NavigableMap<ConfigId, ConfigEntry> inForce, Set<ConfigId> except) {
        admin.keySet().removeIf(id -> !except.contains(id));
        inForce.forEach((id, entry) -> {
            if (!except.contains(id)) {
                admin.put(id, entry);
            }
        });
        history.add(Map.copyOf(admin));
    }

    @Override
    public void show(List<Problem> shown) {
        problems = shown.stream().map(Problem::toString).toList();
        everShown.addAll(problems);
    }

    @interface Keys {
        String bus();

        int poll_ms() default 100;

        int current_limit_ma();

        int chips();
    }

    final class Kind implements ConfigValidator {
        private final String pid;

        Kind(String pid) {
            this.pid = pid;
        }

        @Override
        public String pid() {
            return pid;
        }

        @Override
        public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
            validations++;
            Settings settings = new Settings(Keys.class, entry);
            if (pid.endsWith("display")) {
                String bus = settings.text("bus");
                settings.integer("poll.ms", 10, 1000);
                others.stream()
                        .filter(other -> bus.equals(other.values().get("bus")))
                        .forEach(other -> settings.refuse(
                                "bus", "is taken by " + other.id().name()));
            }
            return settings.problems();
        }

        @Override
        public int simulatedChips(ConfigEntry entry) {
            return pid.equals("sim") ? Integer.parseInt(entry.values().getOrDefault("chips", "1")) : 0;
        }

        @Override
        public Set<String> busesOffered(ConfigEntry entry) {
            return !pid.endsWith("display") ? Set.of(entry.id().name()) : Set.of();
        }

        @Override
        public Optional<String> busNeeded(ConfigEntry entry) {
            return Optional.ofNullable(entry.values().get("bus"));
        }
    }
}
