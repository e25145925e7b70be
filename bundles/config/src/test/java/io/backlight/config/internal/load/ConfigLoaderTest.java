package io.backlight.config.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.store.StoredConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigLoaderTest {
    private static final Map<String, String> ON_A = Map.of("bus", "a", "poll.ms", "50");
    private LoaderFixture fixture;

    @BeforeEach
    void startWithOneDisplay(@TempDir Path root) throws IOException {
        fixture = new LoaderFixture(root);
        fixture.save("bus-a", "\n");
        fixture.save("bus-b", "\n");
        fixture.save("display-lobby", "bus = a\npoll.ms = 50\n");
        fixture.boot();
    }

    private void assertLobbyNeverChanged() {
        assertThat(fixture.history)
                .allSatisfy(admin -> assertThat(
                                admin.get(ConfigId.parse("display-lobby")).values())
                        .isEqualTo(ON_A));
    }

    @Test
    void loadsWithNoWaitAndThenFollowsAddEditAndDelete() throws IOException {
        assertThat(fixture.applied("display-lobby")).isEqualTo(ON_A);
        fixture.save("display-hall", "bus = b\n");
        fixture.save("display-lobby", "bus = a\n# end\n");
        fixture.lane.advance(Duration.ofMillis(700));
        assertThat(fixture.applied("display-hall")).isEqualTo(Map.of("bus", "b"));
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "a"));
        fixture.delete("display-hall");
        fixture.outwait();
        assertThat(fixture.applied("display-hall")).isNull();
        assertThat(fixture.everShown).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus = a\npoll.ms = 1\n", "bus = a\nwhat\n", "bus = typo\n", "", "bus = a\npol.ms = 20\n"})
    void aBadEditKeepsTheLastGoodSettingsAlsoAcrossARestart(String text) throws IOException {
        fixture.save("display-lobby", text);
        fixture.settle();
        assertLobbyNeverChanged();
        fixture.boot();
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).isEqualTo(ON_A);
        assertThat(fixture.problems).singleElement().asString().startsWith("display-lobby.cfg: ");

        fixture.save("display-lobby", "bus = b\n# end\n");
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
        assertThat(fixture.problems).isEmpty();
    }

    @Test
    void anEditorsSaveByRenamingIsNoDeletionAndHalfAFileIsNotTaken() throws IOException {
        Files.move(fixture.folder.resolve("display-lobby.cfg"), fixture.folder.resolve("display-lobby.cfg~"));
        fixture.lane.advance(Duration.ofMillis(1400));
        fixture.save("display-lobby", "bus = a\npoll.ms = 10");
        fixture.lane.advance(Duration.ofMillis(1400));
        assertLobbyNeverChanged();
        fixture.save("display-lobby", "bus = a\npoll.ms = 1000\n");
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).containsEntry("poll.ms", "1000");
        assertThat(fixture.everShown).isEmpty();
    }

    @Test
    void aRenamedFileHandsOverItsPlaceWithNoClash() throws IOException {
        Files.move(fixture.folder.resolve("display-lobby.cfg"), fixture.folder.resolve("display-foyer.cfg"));
        fixture.settle();
        assertThat(fixture.applied("display-foyer")).isEqualTo(ON_A);
        assertThat(fixture.applied("display-lobby")).isNull();
        assertThat(fixture.everShown).isEmpty();
    }

    @Test
    void aFileThatNeverRestsDoesNotHoldUpTheOthers() throws IOException {
        fixture.save("display-hall", "bus = b\n");
        for (int i = 0; i < 70; i++) {
            fixture.save("bus-c", "# " + i + "\n");
            fixture.lane.advance(Duration.ofMillis(100));
        }
        assertThat(fixture.applied("display-hall")).isNotNull();
    }

    @Test
    void aNewcomerNeverDisplacesWhatRunsButGetsThePlaceOnceItIsFree() throws IOException {
        fixture.save("display-first", "bus = a\n");
        fixture.save("display-lobby", "bus = a\npoll.ms = 20\n");
        fixture.settle();
        fixture.boot();
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).containsEntry("poll.ms", "20");
        assertThat(fixture.applied("display-first")).isNull();
        assertThat(fixture.problems).containsExactly("display-first.cfg: bus: is taken by lobby");

        fixture.save("display-lobby", "bus = b\n# end\n");
        fixture.settle();
        assertThat(fixture.applied("display-first")).isNotNull();
    }

    @Test
    void ofTwoNewRivalsTheFirstByNameRuns() throws IOException {
        fixture.save("display-x", "bus = b\n");
        fixture.save("display-y", "bus = b\n");
        fixture.settle();
        assertThat(fixture.problems).containsExactly("display-y.cfg: bus: is taken by x");
    }

    @Test
    void twoDisplaysCanTradePlaces() throws IOException {
        fixture.save("display-hall", "bus = b\n");
        fixture.settle();
        fixture.save("display-hall", "bus = a\n");
        fixture.save("display-lobby", "bus = b\n# end\n");
        fixture.settle();
        assertThat(fixture.applied("display-hall")).isEqualTo(Map.of("bus", "a"));
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
    }

    @Test
    void aNewDisplayWaitsForItsBusWhoeverProvidesIt() throws IOException {
        fixture.save("display-hall", "bus = c\n");
        fixture.settle();
        assertThat(fixture.applied("display-hall")).isNotNull();
        assertThat(fixture.problems).singleElement().asString().contains("no bus is named 'c'", "one of a, b");
        fixture.runningBuses.add("c");
        fixture.loader.reconsider();
        fixture.settle();
        assertThat(fixture.problems).isEmpty();
    }

    @Test
    void swappingABundleChangesNothingAndRaisesNoProblem() {
        ConfigValidator display = fixture.validators.remove(1);
        fixture.loader.bundlesChanged();
        fixture.lane.advance(Duration.ofMillis(900));
        fixture.validators.add(display);
        fixture.loader.bundlesChanged();
        fixture.settle();
        assertLobbyNeverChanged();
        assertThat(fixture.everShown).isEmpty();
    }

    @Test
    void anEditMadeWhileOffIsNotPrecededByTheOldSettings() throws IOException {
        fixture.save("display-lobby", "bus = b\n# end\n");
        ConfigValidator display = fixture.validators.remove(1);
        fixture.boot();
        assertThat(fixture.applied("display-lobby")).isNull();
        fixture.validators.add(display);
        fixture.loader.bundlesChanged();
        fixture.lane.advance(Duration.ofMillis(10));
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
    }

    @Test
    void aFolderThatGoesAwayDeletesNothing() throws IOException {
        Files.move(fixture.folder, fixture.folder.resolveSibling("elsewhere"));
        fixture.settle();
        fixture.boot();
        fixture.settle();
        assertLobbyNeverChanged();
        assertThat(fixture.problems).singleElement().asString().contains("does not exist");
    }

    @Test
    void aDiskThatCannotBeWrittenStopsNoEdit() throws IOException {
        Path obstacle = Files.createDirectory(fixture.storeFile.resolveSibling("config.json.new"));
        fixture.save("display-lobby", "bus = b\n# end\n");
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "b"));
        assertThat(fixture.problems).singleElement().asString().contains("cannot be written");
        Files.delete(obstacle);
        fixture.lane.advance(Duration.ofSeconds(10));
        assertThat(StoredConfig.read(fixture.storeFile).inForce()).isEqualTo(fixture.admin);
    }

    @Test
    void neitherIdlingNorARestartWritesToDisk() throws IOException {
        var longAgo = FileTime.fromMillis(0);
        Files.setLastModifiedTime(fixture.storeFile, longAgo);
        fixture.boot();
        fixture.lane.advance(Duration.ofMinutes(1));
        assertThat(Files.getLastModifiedTime(fixture.storeFile)).isEqualTo(longAgo);
    }

    @Test
    void onlyWhatChangesIsValidated() throws IOException {
        for (int i = 0; i < 640; i++) {
            fixture.save("backlight.display-" + i, "bus = " + i + "\n");
        }
        fixture.validations = 0;
        fixture.settle();
        assertThat(fixture.validations).isEqualTo(640);
        fixture.save("backlight.display-7", "bus = 7\npoll.ms = 20\n");
        fixture.boot();
        assertThat(fixture.validations).isEqualTo(641);
    }

    @Test
    void aValidatorThatThrowsAnErrorHoldsUpNoOtherFile() throws IOException {
        fixture.validators.add(new ConfigValidator() {
            @Override
            public String pid() {
                return "broken";
            }

            @Override
            public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
                throw new NoClassDefFoundError("gone");
            }
        });
        fixture.save("broken-x", "\n");
        fixture.save("display-hall", "bus = b\n");
        fixture.settle();
        assertThat(fixture.applied("display-hall")).isNotNull();
        assertThat(fixture.problems).singleElement().asString().startsWith("broken-x.cfg: could not be checked");
    }
}
