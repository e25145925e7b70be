package io.backlight.itests.system.tools;

import io.backlight.itests.harness.product.GatewayProcess;
import java.util.List;

/** {@code bin/backlight} of the archive, with the patience for a busy machine. */
final class BacklightCommand {
    private BacklightCommand() {}

    /** The arguments are parted by spaces. */
    static ProcessBuilder of(String brokerUrl, String arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                GatewayProcess.home().resolve("bin/backlight").toString());
        builder.command().addAll(List.of(arguments.split(" ", -1)));
        builder.environment().put("BACKLIGHT_URL", brokerUrl);
        builder.environment().put("BACKLIGHT_TIMEOUT", "50");
        return builder;
    }
}
