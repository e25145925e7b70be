package io.backlight.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployFolderTest {
    @TempDir
    Path path;

    @Test
    void aJarThatIsStillGrowingIsLeftAlone() throws IOException {
        DeployFolder folder = new DeployFolder(path, 5);
        folder.scan();
        for (String content : List.of("a", "ab", "abc")) {
            Files.writeString(path.resolve("x.jar"), content);
            assertThat(folder.scan().arrived()).isEmpty();
        }

        assertThat(folder.scan().arrived()).containsExactly("x.jar");
        assertThat(folder.scan().arrived()).isEmpty();
    }

    @Test
    void aJarThatIsDeletedAndCopiedAgainHasNotGone() throws IOException {
        Path jar = Files.writeString(path.resolve("x.jar"), "a");
        DeployFolder folder = new DeployFolder(path, 5);
        assertThat(folder.scan().arrived()).containsExactly("x.jar");

        Files.delete(jar);
        for (int scan = 1; scan < 5; scan++) {
            assertThat(folder.scan().isEmpty()).isTrue();
        }
        Files.writeString(jar, "ab");
        assertThat(folder.scan().isEmpty()).isTrue();
        assertThat(folder.scan()).isEqualTo(new DeployFolder.Changes(List.of("x.jar"), List.of("x.jar"), List.of()));

        Files.delete(jar);
        for (int scan = 1; scan < 5; scan++) {
            assertThat(folder.scan().isEmpty()).isTrue();
        }
        assertThat(folder.scan().gone()).containsExactly("x.jar");
    }

    @Test
    void draftsAndOtherFilesAreIgnored() throws IOException {
        for (String name : List.of(".x.jar", "x.jar.part", "notes.txt")) {
            Files.writeString(path.resolve(name), "a");
        }
        Files.createDirectory(path.resolve("folder.jar"));

        assertThat(new DeployFolder(path, 5).scan().isEmpty()).isTrue();
    }
}
