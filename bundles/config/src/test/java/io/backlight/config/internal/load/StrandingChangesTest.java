package io.backlight.config.internal.load;

import static io.backlight.config.internal.load.LoaderFixture.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrandingChangesTest {
    private static final ConfigEntry BIG = entry("sim-big", Map.of("chips", "9000"));
    private LoaderFixture fixture;

    @BeforeEach
    void start(@TempDir Path root) throws IOException {
        fixture = new LoaderFixture(root);
        fixture.save("bus-a", "\n");
        fixture.save("display-lobby", "bus = a\n");
        fixture.boot();
        fixture.settle();
    }

    private static List<ConfigEntry> many(String pid, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> entry(pid + "-n" + i, Map.of()))
                .toList();
    }

    private void die(int times) {
        for (int i = 0; i < times; i++) {
            fixture.lane.advance(Duration.ofSeconds(20));
            fixture.boot();
        }
    }

    @Test
    void whatRanComesBackThoughItsBusIsGoneAndTheDiskIsFull() throws IOException {
        ConfigEntry old = entry("display-old", Map.of("bus", "gone"));
        assertThat(fixture.change(List.of(old))).isNotEmpty();
        Path obstacle = Files.createDirectory(fixture.storeFile.resolveSibling("config.json.new"));
        assertThatThrownBy(() -> fixture.await(fixture.loader.restore(List.of(old), Set.of())))
                .hasCauseInstanceOf(IOException.class);
        assertThat(fixture.applied("display-old")).isNotNull();
        Files.delete(obstacle);
        assertThat(fixture.await(fixture.loader.restore(List.of(), Set.of()))).isEmpty();
        fixture.boot();
        assertThat(fixture.applied("display-old")).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({"sim, 270, 256", "backlight.display, 4000, 1024", "backlight.mqtt, 33, 32"})
    void aRequestPastALimitIsRefusedBeforeAnythingIsValidated(String pid, int count, int limit) {
        fixture.validations = 0;
        assertThat(fixture.change(many(pid, count))).singleElement().asString().contains("at most " + limit + " ");
        assertThat(fixture.validations).isZero();
    }

    @Test
    void chipsAndTextCountAcrossRequests() {
        assertThat(fixture.change(List.of(BIG))).isEmpty();
        assertThat(fixture.change(List.of(entry("sim-more", BIG.values()))))
                .singleElement()
                .asString()
                .contains("16384 simulated chips");
        assertThat(fixture.change(List.of(entry("sim-more", BIG.values())), BIG.id()))
                .isEmpty();
        assertThat(fixture.change(List.of(entry("bus-x", Map.of("chips", "1".repeat(1_000_000))))))
                .singleElement()
                .asString()
                .contains("characters");
    }

    @Test
    void filesPastALimitGiveOneProblemAndDisplaceNothing() throws IOException {
        for (int i = 0; i < 300; i++) {
            fixture.save("bus-" + i, "\n");
        }
        fixture.settle();
        assertThat(fixture.admin).hasSize(256 + 1).containsKey(ConfigId.parse("bus-a"));
        assertThat(fixture.problems).singleElement().asString().contains("at most 256");
    }

    @Test
    void whatAlreadyRunsAboveALimitGoesOnAndCanBeEdited() {
        fixture.await(fixture.loader.restore(many("sim", 300), Set.of()));
        fixture.boot();
        assertThat(fixture.change(List.of(entry("sim-n7", Map.of("chips", "2")))))
                .isEmpty();
        assertThat(fixture.admin).hasSize(302);
    }

    @Test
    void aRemoteChangeThatTheProcessDoesNotSurviveIsUndoneBeforeItIsAppliedAgain() {
        fixture.change(List.of(BIG), ConfigId.parse("display-lobby"));
        die(2);
        assertThat(fixture.applied("sim-big")).isNotNull();
        fixture.lane.advance(Duration.ofSeconds(1));
        fixture.history.clear();
        fixture.boot();
        fixture.settle();
        assertThat(fixture.history).noneMatch(admin -> admin.containsKey(BIG.id()));
        assertThat(fixture.applied("display-lobby")).isNotNull();
        assertThat(fixture.problems).singleElement().asString().contains("was undone");
        assertThat(fixture.loader.overridden()).isEmpty();
    }

    @Test
    void aFileThatTheProcessDoesNotSurviveIsSetAsideUntilItIsEdited() throws IOException {
        fixture.save("sim-big", "chips = 9000\n");
        die(5);
        assertThat(fixture.applied("sim-big")).isNull();
        assertThat(fixture.loader.overridden()).containsExactly(BIG.id());
        fixture.save("sim-big", "chips = 8\n");
        fixture.settle();
        assertThat(fixture.applied("sim-big")).isNotNull();
    }

    @Test
    void neitherOrderlyStopsNorLaterDeathsUndoAChange() {
        fixture.change(List.of(BIG));
        for (int i = 0; i < 5; i++) {
            fixture.loader.close();
            fixture.boot();
        }
        fixture.outwait();
        die(5);
        assertThat(fixture.applied("sim-big")).isNotNull();
    }

    @Test
    void powerCutsUndoNeitherTheFirstConfigurationNorAPlainEdit() throws IOException {
        fixture.save("display-lobby", "bus = a\ncurrent.limit.ma = 5\n");
        die(5);
        assertThat(fixture.applied("display-lobby")).containsKey("current.limit.ma");
    }

    @Test
    void aSimulatedBusCannotTakeARealNameFromAfarInAnyNumberOfSteps() {
        List<ConfigEntry> impostor = List.of(entry("sim-a", Map.of()));
        assertThat(fixture.change(impostor)).singleElement().asString().contains("real bus, from bus-a.cfg");
        assertThat(fixture.change(impostor, ConfigId.parse("bus-a"))).isNotEmpty();
        assertThat(fixture.change(List.of(), ConfigId.parse("bus-a"), ConfigId.parse("display-lobby")))
                .isEmpty();
        assertThat(fixture.change(impostor)).isNotEmpty();
        assertThat(fixture.await(fixture.loader.restore(impostor, Set.of()))).isNotEmpty();
        fixture.realBuses.add("other");
        assertThat(fixture.change(List.of(entry("sim-other", Map.of())))).isNotEmpty();
    }

    @Test
    void byFileItCanOnlyOnceTheRealOneIsDeletedAndGivesWayWhenThatReturns() throws IOException {
        fixture.save("sim-a", "\n");
        fixture.settle();
        fixture.delete("bus-a");
        fixture.lane.advance(Duration.ofSeconds(10));
        assertThat(fixture.applied("sim-a")).isNull();
        fixture.outwait();
        assertThat(fixture.applied("sim-a")).isNotNull();
        fixture.save("bus-a", "\n");
        fixture.settle();
        assertThat(fixture.applied("sim-a")).isNull();
        assertThat(fixture.problems).singleElement().asString().startsWith("sim-a.cfg");
    }

    @Test
    void anAdaptersNameIsKeptEvenIfItsFileIsRefused() throws IOException {
        fixture.save("backlight.bus.i2c-x", "nonsense\n");
        fixture.save("sim-x", "\n");
        fixture.settle();
        assertThat(fixture.applied("sim-x")).isNull();
    }
}
