package io.backlight.itests.system.chaos;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.system.update.UpdatePackages;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;

/** Sends signed packages as {@code backlight update} does, without the cost of its JVM. */
final class UpdateSender {
    private static final int PIECE_BYTES = 64 << 10;
    private static final int TRIAL_SECONDS = 50;

    private final ChaosSite site;
    private final byte[] sound;
    private final byte[] broken;
    private int attempts;

    /** One package has these bundles in a later version. The other has them too, but the last cannot start. */
    UpdateSender(ChaosSite site, List<String> bundles) {
        this.site = site;
        UpdatePackages packages = new UpdatePackages();
        packages.trust(site.gateway, TRIAL_SECONDS);
        Path[] jars =
                bundles.stream().map(bundle -> packages.jar(bundle, "90.0.0")).toArray(Path[]::new);
        sound = Sandbox.io(() -> Files.readAllBytes(packages.pack(jars)));
        jars[jars.length - 1] = packages.jar(bundles.get(jars.length - 1), "90.0.0", "Bundle-Activator", "no.Such");
        broken = Sandbox.io(() -> Files.readAllBytes(packages.pack(jars)));
    }

    /** Starts to install the sound package or, if that runs, to go back. Returns the result that is due. */
    String beginInstallOrRevert(Runnable justBefore) {
        if (ask("'action':'status'").has("update")) {
            justBefore.run();
            ask("'action':'revert','attempt':'" + ++attempts + "'");
            return "reverted";
        }
        install(sound, justBefore);
        return "installed";
    }

    void beginBrokenInstall(Runnable justBefore) {
        install(broken, justBefore);
    }

    /** The result of the latest attempt, once it has one. */
    String awaitResult() {
        return Wait.patiently()
                .pollInterval(Duration.ofMillis(200))
                .until(
                        () -> {
                            // The link may be away, and at a new one a request could be lost.
                            site.state(site.scheduled);
                            return ask("'action':'status','attempt':'" + attempts + "'");
                        },
                        status -> !status.path("busy").asBoolean())
                .path("result")
                .asText();
    }

    private void install(byte[] file, Runnable justBefore) {
        String sha256 = "'sha256':'"
                + HexFormat.of()
                        .formatHex(Sandbox.io(() -> MessageDigest.getInstance("SHA-256"))
                                .digest(file)) + "'";
        JsonNode reply = ask("'action':'offer','size':" + file.length + "," + sha256);
        for (int at = reply.path("received").asInt();
                at < file.length;
                at = reply.path("received").asInt()) {
            String data = Base64.getEncoder()
                    .encodeToString(Arrays.copyOfRange(file, at, Math.min(file.length, at + PIECE_BYTES)));
            reply = ask("'action':'piece','offset':" + at + ",'data':'" + data + "'," + sha256);
        }
        justBefore.run();
        ask("'action':'install','attempt':'" + ++attempts + "'," + sha256);
    }

    private JsonNode ask(String members) {
        return site.command(site.gateway.topic("admin/update"), "{" + members + "}");
    }
}
