package io.backlight.itests.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Wait;
import io.backlight.itests.harness.product.GatewayProcess;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Log levels on the packaged gateway, in which each bundle has its own copy of the log. */
class LogLevelIT {
    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").simulated("lobby", "ISL97673");

    @Test
    void aFileAndTheShellChangeOneBundlesLevelWhileItRuns() {
        Child process = gateway.start("--shell").process();
        gateway.configure("backlight.log", "debug = config").awaitLog("Log levels: all info, config debug");
        assertThat(process.log()).noneMatch(line -> line.contains("DEBUG"));
        gateway.configure("backlight.mqtt-main", "password = hunter2").awaitLog("DEBUG", "backlight.mqtt-main.cfg");

        process.type("backlight:loglevel confg info");
        process.awaitLog("no bundle is named 'confg'", "transport-sim");
        process.type("backlight:loglevel config info");
        process.awaitLog("Log levels: all info, config info");
        int mark = process.mark();
        gateway.configure("backlight.journal", "max.events = 1000").awaitLog("Applied backlight.journal");

        assertThat(process.log(mark)).noneMatch(line -> line.contains("DEBUG"));
        assertThat(process.log()).noneMatch(line -> line.contains("hunter2"));
    }

    @Test
    void detailEndsByItself() {
        gateway.configure("backlight.log", "trace = display", "detail.s = 1").start();
        gateway.awaitLog("Log levels: all info, display trace");
        Wait.patiently()
                .until(() -> gateway.process().log().stream().anyMatch(line -> line.endsWith("Log levels: all info")));
    }
}
