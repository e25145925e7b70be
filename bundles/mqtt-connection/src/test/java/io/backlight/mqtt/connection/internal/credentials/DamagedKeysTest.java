package io.backlight.mqtt.connection.internal.credentials;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedKeysTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                // PBES1, with 2^31 - 1 iterations.
                "3029 301d 06092a864886f70d010503 3010 0408 0000000000000000 02047fffffff 0408 0000000000000000",
                // PBES2, with a negative count whose low 32 bits are as many.
                "3050 304c 06092a864886f70d01050d 303f 301e 06092a864886f70d01050c 3011 0408 0000000000000000 0205ff7fffffff"
                        + " 301d 0609608648016503040102 0410 00000000000000000000000000000000 0400"
            })
    void aKeyThatWouldTakeHoursToOpenIsRefused(String der) {
        assertThatThrownBy(() -> EncryptedKeys.ofPkcs8(HexFormat.of().parseHex(der.replace(" ", "")), "secret"))
                .hasMessageContaining("too many iterations");
    }

    @Test
    void aLongRunOfLineBreaksIsReadOnce() throws Exception {
        String secret = "\n".repeat(1_000_000) + "a";
        NamedFile file = new NamedFile("password.file", Files.writeString(folder.resolve("secret"), secret + "\r\n"));

        assertThat(file.secret()).isEqualTo(secret);
    }
}
