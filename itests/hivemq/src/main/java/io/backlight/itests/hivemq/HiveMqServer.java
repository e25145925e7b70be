package io.backlight.itests.hivemq;

import com.hivemq.embedded.EmbeddedExtension;
import com.hivemq.embedded.EmbeddedHiveMQ;
import com.hivemq.extension.sdk.api.ExtensionMain;
import com.hivemq.extension.sdk.api.auth.SimpleAuthenticator;
import com.hivemq.extension.sdk.api.parameter.ExtensionStartInput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStartOutput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStopInput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStopOutput;
import com.hivemq.extension.sdk.api.services.Services;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs HiveMQ's Community Edition on loopback, in memory, with its usage statistics off, until it is killed. */
public final class HiveMqServer implements ExtensionMain {
    private static final String CONFIG = """
            <hivemq>
              <listeners><tcp-listener><port>%d</port><bind-address>127.0.0.1</bind-address></tcp-listener></listeners>
              <persistence><mode>in-memory</mode></persistence>
              <anonymous-usage-statistics><enabled>false</enabled></anonymous-usage-statistics>
            </hivemq>
            """;

    private final Path forbidden;

    private HiveMqServer(Path forbidden) {
        this.forbidden = forbidden;
    }

    /** Takes the port, and a folder whose file {@code forbidden} is the {@link PrefixAuthorizer}'s. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[1]);
        Files.writeString(folder.resolve("config.xml"), CONFIG.formatted(Integer.parseInt(arguments[0])));
        EmbeddedHiveMQ.builder()
                .withConfigurationFolder(folder)
                .withDataFolder(Files.createDirectories(folder.resolve("data")))
                .withExtensionsFolder(Files.createDirectories(folder.resolve("extensions")))
                .withEmbeddedExtension(EmbeddedExtension.builder()
                        .withId("acl")
                        .withName("ACL")
                        .withVersion("1")
                        .withPriority(0)
                        .withStartPriority(0)
                        .withExtensionMain(new HiveMqServer(folder.resolve("forbidden")))
                        .build())
                .build()
                .start()
                .join();
        System.out.println("The broker is listening");
    }

    @Override
    public void extensionStart(ExtensionStartInput input, ExtensionStartOutput output) {
        SimpleAuthenticator anyone = (connect, verdict) -> verdict.authenticateSuccessfully();
        Services.securityRegistry().setAuthenticatorProvider(client -> anyone);
        Services.securityRegistry().setAuthorizerProvider(client -> new PrefixAuthorizer(forbidden));
    }

    @Override
    public void extensionStop(ExtensionStopInput input, ExtensionStopOutput output) {}
}
