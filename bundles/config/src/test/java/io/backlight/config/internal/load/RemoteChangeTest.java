package io.backlight.config.internal.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemoteChangeTest {
    private static final ConfigId LOBBY = ConfigId.parse("display-lobby");
    private static final Map<String, String> REMOTE = Map.of("bus", "a", "poll.ms", "20");
    private LoaderFixture fixture;

    @BeforeEach
    void startWithOneDisplay(@TempDir Path root) throws IOException {
        fixture = new LoaderFixture(root);
        fixture.save("bus-a", "\n");
        fixture.save("display-lobby", "bus = a\n");
        fixture.boot();
    }

    @Test
    void lastsUntilAValueInTheFileIsEdited() throws IOException {
        assertThat(fixture.change(List.of(new ConfigEntry(LOBBY, REMOTE)))).isEmpty();
        for (String text : List.of("# a comment\nbus = a\n", "bus = a\npoll.ms = 0\n", "bus = a\n")) {
            fixture.save("display-lobby", text);
            fixture.boot();
            fixture.outwait();
            assertThat(fixture.applied("display-lobby")).isEqualTo(REMOTE);
        }
        fixture.save("display-lobby", "bus = a\npoll.ms = 30\n");
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).containsEntry("poll.ms", "30");
        assertThat(fixture.loader.overridden()).isEmpty();
    }

    @Test
    void aDeletionLastsThoughTheFileStaysAndEndsWhenTheFileIsPutBack() throws IOException {
        assertThat(fixture.change(List.of(), LOBBY)).isEmpty();
        fixture.boot();
        assertThat(fixture.applied("display-lobby")).isNull();
        fixture.delete("display-lobby");
        fixture.outwait();
        fixture.save("display-lobby", "bus = a\n");
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).isNotNull();
    }

    @Test
    void anAdditionNeedsNoFile() {
        assertThat(fixture.change(List.of(new ConfigEntry(ConfigId.parse("bus-b"), Map.of()))))
                .isEmpty();
        fixture.boot();
        assertThat(fixture.applied("bus-b")).isEmpty();
    }

    @Test
    void oneBadPartRefusesTheWhole() {
        ConfigEntry lost = new ConfigEntry(ConfigId.parse("display-hall"), Map.of("bus", "nowhere"));
        assertThat(fixture.change(List.of(new ConfigEntry(LOBBY, REMOTE), lost)))
                .singleElement()
                .asString()
                .contains("'nowhere'");
        fixture.boot();
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "a"));
    }

    @Test
    void aBusInUseCannotBeDeleted() {
        fixture.runningBuses.add("a");
        assertThat(fixture.change(List.of(), ConfigId.parse("bus-a")))
                .singleElement()
                .asString()
                .startsWith("display-lobby.cfg: bus:");
    }

    @Test
    void whatCannotBeStoredIsNotApplied() throws IOException {
        Files.createDirectory(fixture.storeFile.resolveSibling("config.json.new"));
        assertThatThrownBy(() -> fixture.change(List.of(), LOBBY)).hasCauseInstanceOf(IOException.class);
        fixture.settle();
        assertThat(fixture.applied("display-lobby")).isNotNull();
    }

    @Test
    void aChangeThatWaitsWhenTheBundleStopsFails() {
        CompletionStage<List<Problem>> answer = fixture.loader.change(List.of(), Set.of(LOBBY));
        fixture.loader.close();
        assertThat(answer).isCompletedExceptionally();
    }

    @Test
    void opensTheFirstStoredFormat() throws IOException {
        try (InputStream sample = getClass().getResourceAsStream("/config-format-1.json")) {
            Files.copy(sample, fixture.storeFile, StandardCopyOption.REPLACE_EXISTING);
        }
        fixture.delete("display-lobby");
        fixture.save("display-gone", "bus = a\n");
        fixture.boot();
        assertThat(fixture.applied("display-lobby")).isEqualTo(Map.of("bus", "a", "poll.ms", "50"));
        assertThat(fixture.loader.overridden()).containsExactly(ConfigId.parse("display-gone"), LOBBY);
    }
}
