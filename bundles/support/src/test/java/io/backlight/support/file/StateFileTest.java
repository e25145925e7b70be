package io.backlight.support.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateFileTest {
    @TempDir
    Path folder;

    @Test
    void readsWhatItWroteAndLeavesNoDraft() throws IOException {
        StateFile file = new StateFile(folder.resolve("new/state.json"), 1);
        assertThat(file.read(members -> members)).isEmpty();
        file.write(Map.of("a", "b"));

        assertThat(file.read(members -> members)).contains(Map.of("a", "b"));
        assertThat(folder.resolve("new").toFile().list()).containsExactly("state.json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{\"format\":1,\"a\"", "{\"format\":2}", "[]"})
    void setsAsideWhatItCannotUse(String content) throws IOException {
        Path path = Files.writeString(folder.resolve("state.json"), content);

        assertThat(new StateFile(path, 1).read(members -> members)).isEmpty();
        assertThat(folder.resolve("state.json.unreadable")).hasContent(content);
    }

    @Test
    void setsAsideAHugeFileUnread() throws IOException {
        Path path = Files.writeString(folder.resolve("state.json"), "{\"format\":1}" + " ".repeat(16 << 20));

        assertThat(new StateFile(path, 1).read(members -> members)).isEmpty();
        assertThat(folder.resolve("state.json.unreadable")).exists();
    }
}
