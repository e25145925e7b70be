package io.backlight.itests.system.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Makes keys and certificates with OpenSSL, as people do. Each is {@code <name>.key} and {@code <name>.crt}. */
public final class Pki {
    static final String RSA = "genpkey -algorithm RSA";
    public static final String EC = "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256";

    private final Path folder = Sandbox.folder("pki");

    public Path file(String name) {
        return folder.resolve(name);
    }

    public void authority(String name) {
        openssl(EC + " -out " + name + ".key");
        openssl("req -x509 -new -days 2 -key " + name + ".key -subj /CN=" + name + " -out " + name + ".crt");
    }

    /** A negative number of days makes one that has expired. */
    public void issue(String name, String keyCommand, String issuer, int days, String extension) {
        openssl(keyCommand.replaceFirst(" ", " -out " + name + ".key "));
        openssl("req -new -key " + name + ".key -subj /CN=" + name + " -out " + name + ".csr");
        Sandbox.write(file(name + ".ext"), extension);
        openssl("x509 -req -in %1$s.csr -CA %2$s.crt -CAkey %2$s.key -days %3$d -extfile %1$s.ext -out %1$s.crt"
                .formatted(name, issuer, days));
    }

    String text(String... names) {
        return Arrays.stream(names)
                .map(name -> Sandbox.io(() -> Files.readString(file(name))))
                .collect(Collectors.joining());
    }

    public void openssl(String arguments) {
        Child.Result result =
                Child.run(new ProcessBuilder(("openssl " + arguments).split(" ")).directory(folder.toFile()));
        assertThat(result.status()).as(result.output()).isZero();
    }
}
