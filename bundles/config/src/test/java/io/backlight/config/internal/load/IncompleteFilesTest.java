package io.backlight.config.internal.load;

import static io.backlight.config.internal.load.LoaderFixture.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.config.internal.gateway.GatewayValidator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IncompleteFilesTest {
    private static final Map<String, String> FILES = Map.of(
            "bus-a", "chips = 16\n",
            "bus-b", "\n",
            "backlight.gateway", "# who\r\nid = gw-12\r\n",
            "display-hall", "bus = b\npoll.ms = 500\n",
            "display-lobby", "bus = a\npoll.ms = 500 # slow\n\ncurrent.limit.ma = 10\n");

    private LoaderFixture fixture;
    private Map<ConfigId, ConfigEntry> whole;

    @BeforeEach
    void start(@TempDir Path root) throws IOException {
        fixture = new LoaderFixture(root);
        fixture.validators.add(new GatewayValidator());
        for (String id : FILES.keySet()) {
            fixture.save(id, FILES.get(id));
        }
        fixture.boot();
        fixture.settle();
        whole = Map.copyOf(fixture.admin);
        assertThat(whole).hasSameSizeAs(FILES);
    }

    private void pass(int seconds) {
        fixture.lane.advance(Duration.ofSeconds(seconds));
    }

    private void assertNothingEverChanged() {
        assertThat(fixture.history).allSatisfy(admin -> assertThat(admin).isEqualTo(whole));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus-a", "backlight.gateway", "display-hall", "display-lobby"})
    void aFileCutAtAnyByteChangesNothingWhileRunningOrAtAStart(String id) throws IOException {
        String text = FILES.get(id);
        for (int length = 0; length < text.length(); length++) {
            fixture.save(id, text.substring(0, length));
            pass(14);
            fixture.boot();
            pass(12);
            fixture.save(id, text);
            fixture.settle();
            assertNothingEverChanged();
            assertThat(fixture.problems).isEmpty();
        }
    }

    @Test
    void noCutOfANewVersionLiftsTheCurrentLimitHoweverLongItStays() throws IOException {
        String next = "bus = a\nchips = 2\npoll.ms = 20\ncurrent.limit.ma = 10\n";
        for (int length = 0; length <= next.indexOf("10"); length++) {
            fixture.save("display-lobby", next.substring(0, length));
            pass(120);
            assertNothingEverChanged();
            assertThat(fixture.problems).isNotEmpty();
        }
    }

    @Test
    void aCommentThatWasThereAlreadyExcusesNoLostLine() throws IOException {
        String text =
                "bus = a\n# current.limit.ma = 10\n# current.limit.ma = 20\npoll.ms = 500\ncurrent.limit.ma = 10\n";
        fixture.save("display-lobby", text);
        fixture.settle();
        for (int length = 0; length <= text.lastIndexOf("10"); length++) {
            fixture.save("display-lobby", text.substring(0, length));
            pass(20);
            fixture.boot();
            pass(20);
            assertNothingEverChanged();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            display-lobby     | bus = a;poll.ms = 500; | 'current.limit.ma' is gone
            display-hall      | bus = b;poll.ms = 50   | line break
            backlight.gateway | id = gw-1              | line break
            """)
    void whatIsPlainlyCutOrLosesTheLimitWaitsForItsWritersWord(String id, String lines, String sign)
            throws IOException {
        fixture.save(id, lines.replace(';', '\n'));
        pass(3600);
        fixture.boot();
        pass(3600);
        assertNothingEverChanged();
        assertThat(fixture.problems).singleElement().asString().contains(id + ".cfg", sign, "'# end'");

        fixture.save(id, lines.replace(';', '\n') + "\n# end\n");
        pass(1);
        assertThat(fixture.admin).isNotEqualTo(whole);
        assertThat(fixture.problems).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            display-hall  | bus = b;                                       | 16
            display-hall  | bus = b;poll.ms = 20                           | 18
            display-lobby | bus = a;poll.ms = 500;current.limit.ma = 10;chips = 1; | 1
            display-lobby | bus = a;current.limit.ma = 10;                 | 1
            display-lobby | bus = a;poll.ms = 500;current.limit.ma =;      | 1
            display-lobby | bus = a;poll.ms = 500;# current.limit.ma = 10; | 1
            display-new   | bus = c;                                       | 1
            display-new   | bus = c                                        | 3
            """)
    void aDeliberateEditTakesEffectInTheStatedTime(String id, String lines, int seconds) throws IOException {
        fixture.save(id, lines.replace(';', '\n'));
        pass(Math.max(0, seconds - 4));
        assertNothingEverChanged();
        pass(Math.min(seconds, 4));
        assertThat(fixture.admin).isNotEqualTo(whole);
    }

    @Test
    void anEditorThatNeverEndsTheLastLineIsNotKeptWaiting() throws IOException {
        for (String period : List.of("500", "200")) {
            fixture.save("display-new", "bus = c\npoll.ms = " + period);
            pass(3);
            assertThat(fixture.applied("display-new")).containsEntry("poll.ms", period);
        }
        fixture.save("display-new", "bus = c\npoll.ms = 20");
        pass(10);
        assertThat(fixture.applied("display-new")).containsEntry("poll.ms", "200");
    }

    @Test
    void aFileThatHadAnEndMarkIsNeverTakenWithoutIt() throws IOException {
        fixture.save("display-hall", FILES.get("display-hall") + "# end\n");
        fixture.settle();
        fixture.save("display-hall", "bus = b\npoll.ms = 20\n");
        fixture.boot();
        pass(3600);
        assertNothingEverChanged();
    }

    @Test
    void aFileThatIsAwayChangesNothingAndOneThatStaysAwayIsDeleted() throws IOException {
        for (String id : FILES.keySet()) {
            fixture.delete(id);
            pass(15);
            fixture.boot();
            pass(13);
            fixture.save(id, FILES.get(id));
            fixture.settle();
        }
        assertNothingEverChanged();
        fixture.delete("display-hall");
        fixture.outwait();
        assertThat(fixture.applied("display-hall")).isNull();
        assertThat(fixture.everShown).isEmpty();
    }

    @Test
    void theFolderMayBeDeletedLeftEmptyAndSlowlyFilled() throws IOException {
        for (String id : FILES.keySet()) {
            fixture.delete(id);
            pass(3);
        }
        Files.delete(fixture.folder);
        pass(600);
        Files.createDirectory(fixture.folder);
        pass(600);
        assertThat(fixture.problems).singleElement().asString().contains("holds no .cfg file");
        for (String id : FILES.keySet()) {
            fixture.save(id, FILES.get(id));
            pass(10);
        }
        assertNothingEverChanged();
        assertThat(fixture.problems).isEmpty();
    }

    @Test
    void aRefusedRivalDoesNotSlipInWhileAFileIsAway() throws IOException {
        fixture.save("display-rival", "bus = a\n");
        fixture.settle();
        fixture.delete("display-lobby");
        pass(10);
        assertNothingEverChanged();
    }

    @Test
    void aFileRenamedWhileStoppedTakesOverAtOnceAndAloneEndsNoOtherWait() throws IOException {
        Files.move(fixture.folder.resolve("display-lobby.cfg"), fixture.folder.resolve("display-foyer.cfg"));
        fixture.delete("display-hall");
        fixture.boot();
        fixture.settle();
        assertThat(fixture.applied("display-foyer")).isNotNull();
        assertThat(fixture.applied("display-lobby")).isNull();
        assertThat(fixture.applied("display-hall")).isNotNull();
    }

    @Test
    void aRemoteChangeOutlastsItsFileBeingCutOrAwayEvenIfMadeMeanwhile() throws IOException {
        Map<String, String> remote = Map.of("bus", "b", "poll.ms", "20");
        fixture.save("display-hall", "bus = b\npo");
        fixture.settle();
        assertThat(fixture.change(List.of(entry("display-hall", remote)))).isEmpty();
        fixture.delete("display-hall");
        pass(10);
        fixture.save("display-hall", FILES.get("display-hall"));
        fixture.outwait();
        assertThat(fixture.applied("display-hall")).isEqualTo(remote);
    }

    @Test
    void theWaitCanBeSet() throws IOException {
        fixture.save("backlight.gateway", "id = gw-12\nincomplete.wait.s = 600\n");
        fixture.settle();
        fixture.delete("display-hall");
        pass(599);
        assertThat(fixture.applied("display-hall")).isNotNull();
        pass(4);
        assertThat(fixture.applied("display-hall")).isNull();
    }
}
