package io.backlight.mqtt.connection.internal.credentials;

import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Who the gateway says it is; what is not given is empty. */
public record Login(
        String username, String password, @Nullable NamedFile passwordFile) {
    private static final int MAX_BYTES = 65535;

    /** The password as it is now. */
    public byte[] secret() throws NamedFile.Unusable {
        if (passwordFile == null) {
            return password.getBytes(StandardCharsets.UTF_8);
        }
        byte[] secret = passwordFile.secret().getBytes(StandardCharsets.UTF_8);
        if (secret.length == 0 || secret.length > MAX_BYTES) {
            throw passwordFile.unusable("must hold the password alone, in 1 to " + MAX_BYTES + " bytes");
        }
        return secret;
    }

    @Override
    public String toString() {
        return username;
    }
}
