package io.backlight.mqtt.connection.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes self-signed PKCS#12 files for 127.0.0.1 with the JDK's keytool. */
public final class KeytoolIdentity {
    public static final String PASSPHRASE = "passphrase";

    private KeytoolIdentity() {}

    /** Valid from now. The passphrase goes into a file {@code pw} beside it. */
    public static Path make(Path file, int days) throws Exception {
        Files.writeString(file.resolveSibling("pw"), PASSPHRASE);
        ProcessBuilder keytool = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString());
        keytool.command()
                .addAll(List.of(
                        "-genkeypair -alias a -keyalg EC -dname CN=gw -ext san=ip:127.0.0.1 -validity %d -storepass %s"
                                .formatted(days, PASSPHRASE)
                                .split(" ")));
        assertThat(keytool.redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor())
                .isZero();
        return file;
    }
}
