package io.backlight.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.ConfigValidator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoaderTest {
    private static final Map<String, String> ON_A = Map.of("bus", "a", "poll.ms", "50");
    private Bench bench;

    @BeforeEach
    void startWithOneDisplay(@TempDir Path root) throws IOException {
        bench = new Bench(root);
        bench.save("bus-a", "\n");
        bench.save("bus-b", "\n");
        bench.save("display-lobby", "bus = a\npoll.ms = 50\n");
        bench.boot();
    }

    private void assertLobbyNeverChanged() {
        assertThat(bench.history)
                .allSatisfy(admin -> assertThat(
                                admin.get(ConfigId.parse("display-lobby")).values())
                        .isEqualTo(ON_A));
    }

    @Test
    void loadsWithNoWaitAndThenFollowsAddEditAndDelete() throws IOException {
        assertThat(bench.applied("display-lobby")).isEqualTo(ON_A);
        bench.save("display-hall", "bus = b\n");
        bench.save("display-lobby", "bus = a\n");
        bench.lane.advance(Duration.ofMillis(700));
        assertThat(bench.applied("display-hall")).isEqualTo(Map.of("bus", "b"));
        assertThat(bench.applied("display-lobby")).isEqualTo(Map.of("bus", "a"));
        bench.delete("display-hall");
        bench.settle();
        assertThat(bench.applied("display-hall")).isNull();
        assertThat(bench.everShown).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus = a\npoll.ms = 1\n", "bus = a\nwhat\n", "bus = typo\n", "", "bus = a\npol.ms = 20\n"})
    void aBadEditKeepsTheLastGoodSettingsAlsoAcrossARestart(String text) throws IOException {
        bench.save("display-lobby", text);
        bench.settle();
        assertLobbyNeverChanged();
        bench.boot();
        bench.settle();
        assertThat(bench.applied("display-lobby")).isEqualTo(ON_A);
        assertThat(bench.problems).singleElement().asString().startsWith("display-lobby.cfg: ");

        bench.save("display-lobby", "bus = b\n");
        bench.settle();
        assertThat(bench.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
        assertThat(bench.problems).isEmpty();
    }

    @Test
    void anEditorsSaveByRenamingIsNoDeletionAndHalfAFileIsNotTaken() throws IOException {
        Files.move(bench.folder.resolve("display-lobby.cfg"), bench.folder.resolve("display-lobby.cfg~"));
        bench.lane.advance(Duration.ofMillis(1400));
        bench.save("display-lobby", "bus = a\npoll.ms = 10");
        bench.lane.advance(Duration.ofMillis(1400));
        assertLobbyNeverChanged();
        bench.save("display-lobby", "bus = a\npoll.ms = 1000\n");
        bench.settle();
        assertThat(bench.applied("display-lobby")).containsEntry("poll.ms", "1000");
        assertThat(bench.everShown).isEmpty();
    }

    @Test
    void aRenamedFileHandsOverItsPlaceWithNoClash() throws IOException {
        Files.move(bench.folder.resolve("display-lobby.cfg"), bench.folder.resolve("display-foyer.cfg"));
        bench.settle();
        assertThat(bench.applied("display-foyer")).isEqualTo(ON_A);
        assertThat(bench.applied("display-lobby")).isNull();
        assertThat(bench.everShown).isEmpty();
    }

    @Test
    void aFileThatNeverRestsDoesNotHoldUpTheOthers() throws IOException {
        bench.save("display-hall", "bus = b\n");
        for (int i = 0; i < 70; i++) {
            bench.save("bus-c", "# " + i + "\n");
            bench.lane.advance(Duration.ofMillis(100));
        }
        assertThat(bench.applied("display-hall")).isNotNull();
    }

    @Test
    void aNewcomerNeverDisplacesWhatRunsButGetsThePlaceOnceItIsFree() throws IOException {
        bench.save("display-first", "bus = a\n");
        bench.save("display-lobby", "bus = a\npoll.ms = 20\n");
        bench.settle();
        bench.boot();
        bench.settle();
        assertThat(bench.applied("display-lobby")).containsEntry("poll.ms", "20");
        assertThat(bench.applied("display-first")).isNull();
        assertThat(bench.problems).containsExactly("display-first.cfg: bus: is taken by lobby");

        bench.save("display-lobby", "bus = b\n");
        bench.settle();
        assertThat(bench.applied("display-first")).isNotNull();
    }

    @Test
    void ofTwoNewRivalsTheFirstByNameRuns() throws IOException {
        bench.save("display-x", "bus = b\n");
        bench.save("display-y", "bus = b\n");
        bench.settle();
        assertThat(bench.problems).containsExactly("display-y.cfg: bus: is taken by x");
    }

    @Test
    void twoDisplaysCanTradePlaces() throws IOException {
        bench.save("display-hall", "bus = b\n");
        bench.settle();
        bench.save("display-hall", "bus = a\n");
        bench.save("display-lobby", "bus = b\n");
        bench.settle();
        assertThat(bench.applied("display-hall")).isEqualTo(Map.of("bus", "a"));
        assertThat(bench.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
    }

    @Test
    void aNewDisplayWaitsForItsBusWhoeverProvidesIt() throws IOException {
        bench.save("display-hall", "bus = c\n");
        bench.settle();
        assertThat(bench.applied("display-hall")).isNotNull();
        assertThat(bench.problems).singleElement().asString().contains("no bus is named 'c'", "one of a, b");
        bench.runningBuses.add("c");
        bench.loader.reconsider();
        bench.settle();
        assertThat(bench.problems).isEmpty();
    }

    @Test
    void swappingABundleChangesNothingAndRaisesNoProblem() {
        ConfigValidator display = bench.validators.remove(1);
        bench.loader.bundlesChanged();
        bench.lane.advance(Duration.ofMillis(900));
        bench.validators.add(display);
        bench.loader.bundlesChanged();
        bench.settle();
        assertLobbyNeverChanged();
        assertThat(bench.everShown).isEmpty();
    }

    @Test
    void anEditMadeWhileOffIsNotPrecededByTheOldSettings() throws IOException {
        bench.save("display-lobby", "bus = b\n");
        ConfigValidator display = bench.validators.remove(1);
        bench.boot();
        assertThat(bench.applied("display-lobby")).isNull();
        bench.validators.add(display);
        bench.loader.bundlesChanged();
        bench.lane.advance(Duration.ofMillis(10));
        assertThat(bench.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
    }

    @Test
    void aFolderThatGoesAwayDeletesNothing() throws IOException {
        Files.move(bench.folder, bench.folder.resolveSibling("elsewhere"));
        bench.settle();
        bench.boot();
        bench.settle();
        assertLobbyNeverChanged();
        assertThat(bench.problems).singleElement().asString().contains("does not exist");
    }

    @Test
    void aDiskThatCannotBeWrittenStopsNoEdit() throws IOException {
        Path obstacle = Files.createDirectory(bench.ledgerFile.resolveSibling("config.json.new"));
        bench.save("display-lobby", "bus = b\n");
        bench.settle();
        assertThat(bench.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
        assertThat(bench.problems).singleElement().asString().contains("cannot be written");
        Files.delete(obstacle);
        bench.lane.advance(Duration.ofSeconds(10));
        assertThat(Ledger.read(bench.ledgerFile).inForce()).isEqualTo(bench.admin);
    }

    @Test
    void neitherIdlingNorARestartWritesToDisk() throws IOException {
        var longAgo = FileTime.fromMillis(0);
        Files.setLastModifiedTime(bench.ledgerFile, longAgo);
        bench.boot();
        bench.lane.advance(Duration.ofMinutes(1));
        assertThat(Files.getLastModifiedTime(bench.ledgerFile)).isEqualTo(longAgo);
    }

    @Test
    void onlyWhatChangesIsValidated() throws IOException {
        for (int i = 0; i < 640; i++) {
            bench.save("display-" + i, "bus = " + i + "\n");
        }
        bench.validations = 0;
        bench.settle();
        assertThat(bench.validations).isEqualTo(640);
        bench.save("display-7", "bus = 7\npoll.ms = 20\n");
        bench.boot();
        assertThat(bench.validations).isEqualTo(641);
    }
}
