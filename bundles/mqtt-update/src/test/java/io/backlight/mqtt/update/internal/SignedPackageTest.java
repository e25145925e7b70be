package io.backlight.mqtt.update.internal;

import static io.backlight.mqtt.update.internal.SigningKeys.entries;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.verify.SignedPackage;
import io.backlight.mqtt.update.internal.verify.TrustedSigners;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignedPackageTest {
    private static final String MANIFEST = JarFile.MANIFEST_NAME;

    @TempDir
    Path folder;

    private Map<String, String> sound;
    private Instant now;

    @BeforeEach
    void sign() throws Exception {
        sound = signed("release", entries("a.jar", "lib/b.jar"));
        now = Instant.now();
    }

    @Test
    void aSoundPackageIsUnpackedUnderNamesOfOurOwn() throws Exception {
        sound.put("lib/", "");
        SignedPackage verified = verify(SigningKeys.zip(sound), "ca", "release");
        verified.unpack(folder.resolve("staged"));
        assertThat(verified.name() + " " + verified.version()).isEqualTo("site 1.2.0");
        assertThat(folder.resolve("staged").toFile().list()).containsOnly("1.jar", "2.jar");
        assertThat(folder.resolve("staged/2.jar")).hasContent("content of lib/b.jar");
    }

    @Test
    void aChangedEntryOrHeaderIsRefused() {
        assertRefused(with("a.jar", "other content"), "changed after it was signed");
        assertRefused(with(MANIFEST, sound.get(MANIFEST).replace("Version: 1.2", "Version: 9.9")), "changed after");
        assertRefused(with(MANIFEST, sound.get(MANIFEST).replace("Name: b", "Name: c")), "changed after");
        assertRefused(
                with("META-INF/RELEASE.SF", sound.get("META-INF/RELEASE.SF").replace("1.0", "1.1")), "sign");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c.jar",
                "notes.txt",
                "empty/",
                "lib/",
                "META-INF/X.SF",
                "META-INF/SIG-X",
                "META-INF/RELEASE.RSA",
                "meta-inf/manifest.mf"
            })
    void anAddedEntryIsRefused(String name) {
        assertRefused(
                with(name, name.equals("empty/") ? "" : "Manifest-Version: 1.0\r\n"),
                name.equals("META-INF/RELEASE.RSA") ? "whole signature" : "'" + name + "'");
    }

    @Test
    void anEntryAddedWithItsPartOfTheManifestOrUnderAnotherSignatureIsRefused() throws Exception {
        Map<String, String> more = with("c.jar", "content");
        more.put(MANIFEST, sound.get(MANIFEST) + "Name: c.jar\r\nBundle-SymbolicName: c\r\n\r\n");
        assertRefused(more, "'c.jar' was added");
        assertRefused(signed("login", more), "'c.jar' was added");
    }

    @Test
    void aMissingEntryIsRefusedEvenIfTheManifestNoLongerNamesIt() {
        sound.remove("a.jar");
        assertRefused(sound, "'a.jar' is missing");
        String shorter = sound.get(MANIFEST).replaceFirst("(?s)Name: a.jar.*?\r\n\r\n", "");
        assertThat(shorter).doesNotContain("a.jar");
        assertRefused(with(MANIFEST, shorter), "changed after it was signed");
    }

    @Test
    void anEntryThatIsThereTwiceIsRefused() throws Exception {
        String zip = new String(SigningKeys.zip(with("z.jar", "other")), StandardCharsets.ISO_8859_1);
        byte[] twice = zip.replace("z.jar", "a.jar").getBytes(StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> verify(twice, "release")).hasMessageContaining("'a.jar' is in it twice");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../a.jar", "lib/../../a.jar", "/a.jar", "..\\a.jar"})
    void aPathThatLeavesTheFolderIsRefusedThoughItIsSigned(String name) throws Exception {
        assertRefused(signed("release", entries(name)), "leaves the package's folder");
    }

    @Test
    void whatUnpacksToMoreThanTheLimitIsRefused() {
        assertRefused(with("a.jar", "0".repeat(2 << 20)), "over the limit of 1 MiB");
        assertRefused(with("META-INF/RELEASE.SF", "0".repeat(500_000)), "too large for a manifest or a signature");
    }

    @Test
    void whatIsNoSignedPackageOfBundlesIsRefused() throws Exception {
        assertRefused(entries("a.jar"), "it is not signed");
        assertRefused(with("META-INF/RELEASE.EC", "not a signature"), "a signature in it is damaged");
        Map<String, String> withScript = entries("a.jar");
        withScript.put("install.sh", "echo");
        assertRefused(signed("release", withScript), "'install.sh' is no bundle");
        assertRefused(
                signed("release", Map.of(MANIFEST, "Manifest-Version: 1.0\r\n\r\n", "a.class", "")),
                "DeploymentPackage-SymbolicName");
        assertThatThrownBy(() -> verify(new byte[100], "release"))
                .hasMessageContaining("cannot be read as a deployment package");
    }

    @Test
    void aSignerCountsIfListedOrIssuedForCodeByAListedAuthority() throws Exception {
        byte[] byBuilder = SigningKeys.zip(signed("builder", entries("a.jar")));
        byte[] byLogin = SigningKeys.zip(signed("login", entries("a.jar")));
        assertThat(verify(byBuilder, "ca").name()).isEqualTo("site");
        assertThat(verify(SigningKeys.zip(signed("login", sound)), "release").name())
                .isEqualTo("site");
        assertThatThrownBy(() -> verify(byBuilder, "release", "login"))
                .hasMessageContaining("'CN=builder', whose certificate is not in");
        assertThatThrownBy(() -> verify(SigningKeys.zip(sound), "ca")).hasMessageContaining("not in 'trust'");
        assertThatThrownBy(() -> verify(byLogin, "ca")).hasMessageContaining("not for signing code");

        now = now.plus(Duration.ofDays(365));
        assertRefused(sound, "check the gateway's clock");
        assertThatThrownBy(() -> verify(byBuilder, "ca")).hasMessageContaining("check the gateway's clock");
    }

    private Map<String, String> with(String name, String content) {
        Map<String, String> changed = new LinkedHashMap<>(sound);
        changed.put(name, content);
        return changed;
    }

    private Map<String, String> signed(String alias, Map<String, String> entries) throws Exception {
        return SigningKeys.sign(folder, alias, entries);
    }

    private void assertRefused(Map<String, String> entries, String reason) {
        assertThatThrownBy(() -> verify(SigningKeys.zip(entries), "release"))
                .isInstanceOf(UpdateException.class)
                .hasMessageContaining(reason);
    }

    private SignedPackage verify(byte[] zip, String... trusted) throws Exception {
        Path file = Files.write(Files.createTempFile(folder, "package", ".dp"), zip);
        return SignedPackage.verify(file, TrustedSigners.read(SigningKeys.trust(folder, trusted)), 1 << 20, now);
    }
}
