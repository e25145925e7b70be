package io.backlight.mqtt.update.internal.verify;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class TrustedSignersTest {
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void blocksThatNeverEndAreReadOnceAndRefused(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("trust.pem"), "-----BEGIN CERTIFICATE-----\n".repeat(37_000));

        assertThatThrownBy(() -> TrustedSigners.read(file)).hasMessageContaining("holds a damaged certificate");
    }
}
