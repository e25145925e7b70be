package io.backlight.container.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.Problem;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoleGatewayGuardTest {
    private final ManualLane lane = new ManualLane();
    private Path data;
    private Path storage;
    private SoleGatewayGuard guard;
    private Optional<Problem> namesake = Optional.empty();
    private List<Problem> problems = List.of();
    private int offers;

    @BeforeEach
    void create(@TempDir Path root) {
        data = root.resolve("data");
        storage = root.resolve("storage");
        guard = new SoleGatewayGuard(
                lane,
                new FolderLock(data),
                new DataMigration(storage, data),
                () -> namesake,
                () -> namesake = Optional.empty(),
                () -> {
                    offers++;
                    return () -> offers--;
                },
                shown -> problems = shown);
    }

    @AfterEach
    void close() {
        guard.close();
        assertThat(offers).isZero();
    }

    @Test
    void waitsForAnotherGatewayToLeaveTheFolderAndMovesNothingMeanwhile() throws IOException {
        write(storage.resolve("displays.json"), "old");
        try (FolderLock other = new FolderLock(data)) {
            assertThat(other.tryTake()).isTrue();
            decide();
            assertThat(offers).isZero();
            assertThat(problems).singleElement().asString().contains(data.toString(), "another gateway");
            assertThat(storage.resolve("displays.json")).exists();
        }
        lane.advance(Duration.ofSeconds(1));

        assertThat(offers).isOne();
        assertThat(problems).isEmpty();
    }

    @Test
    void givesWayToAVersionThatKnowsNoLockAndStopsItOnceTheContainerIsQuiet() {
        decide();
        decide();
        assertThat(offers).isOne();

        namesake = Optional.of(new Problem("io.backlight.display", "", "is installed twice"));
        decide();
        assertThat(offers).isZero();
        assertThat(problems).containsExactly(namesake.get());

        lane.advance(Duration.ofMillis(1500));
        decide();
        lane.advance(Duration.ofMillis(1500));
        assertThat(offers).isZero();

        lane.advance(Duration.ofSeconds(1));
        assertThat(offers).isOne();
    }

    @Test
    void aFolderThatCannotBeMadeIsAProblemButStopsNothing() throws IOException {
        write(data, "a file");
        decide();

        assertThat(offers).isOne();
        assertThat(problems).singleElement().asString().contains("cannot be locked", "backlight.data");
    }

    @Test
    void movesTheDataOutOfTheFrameworksStorageWithItsPermissionsAndPastAHalfMadeCopy() throws IOException {
        write(storage.resolve("journal/events-1.log"), "events");
        write(storage.resolve("config.json"), "secret");
        Files.setPosixFilePermissions(storage.resolve("config.json"), PosixFilePermissions.fromString("rw-------"));
        write(data.resolve("journal.moving/events-1.log"), "eve");
        decide();

        assertThat(problems).isEmpty();
        assertThat(storage).doesNotExist();
        assertThat(data.toFile().list()).containsExactlyInAnyOrder("lock", "journal", "config.json");
        assertThat(data.resolve("journal/events-1.log")).hasContent("events");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(data.resolve("config.json"))))
                .isEqualTo("rw-------");
    }

    @Test
    void overwritesNothingAndSaysWhereTheEarlierDataIs() throws IOException {
        write(storage.resolve("displays.json"), "old");
        write(data.resolve("displays.json"), "new");
        decide();

        assertThat(data.resolve("displays.json")).hasContent("new");
        assertThat(data.resolve("displays.json.earlier-1")).hasContent("old");
        assertThat(problems).singleElement().asString().contains("displays.json.earlier-1");
    }

    @Test
    void dataThatHasNowhereElseToGoStaysWhereItIs() throws IOException {
        write(storage.resolve("displays.json"), "old");

        assertThat(new DataMigration(storage, storage).run()).isEmpty();
        assertThat(storage.toFile().list()).containsExactly("displays.json");
    }

    private void decide() {
        guard.reconsider();
        lane.advance(Duration.ZERO);
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }
}
