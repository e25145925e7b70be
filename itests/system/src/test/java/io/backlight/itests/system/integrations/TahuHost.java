package io.backlight.itests.system.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.Wait;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.tahu.host.HostApplication;
import org.eclipse.tahu.host.api.HostApplicationEventHandler;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.model.MqttServerDefinition;
import org.eclipse.tahu.mqtt.MqttClientId;
import org.eclipse.tahu.mqtt.MqttServerName;
import org.eclipse.tahu.mqtt.MqttServerUrl;

/** Eclipse Tahu's host application, as the primary host {@code scada} on one server. */
final class TahuHost implements AutoCloseable {
    /** What Tahu has accepted, as in {@code onDataMetric plant/gw/lobby Brightness=20.0}. */
    private final List<String> heard = new CopyOnWriteArrayList<>();

    private final HostApplication application;

    TahuHost(String url) {
        var handler = (HostApplicationEventHandler) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {HostApplicationEventHandler.class},
                (proxy, method, arguments) -> {
                    if (arguments != null) {
                        heard.add(method.getName() + " " + arguments[0]
                                + (arguments[arguments.length - 1] instanceof Metric metric
                                        ? " " + metric.getName() + "=" + metric.getValue()
                                        : ""));
                    }
                    return null;
                });
        MqttServerDefinition server = Sandbox.io(() -> new MqttServerDefinition(
                new MqttServerName("server"),
                new MqttClientId("scada", false),
                new MqttServerUrl(url),
                null,
                null,
                30,
                null));
        application = new HostApplication(
                handler, "scada", List.of("spBv1.0/#"), List.of(server), null, new SparkplugBPayloadDecoder(), true);
        application.start(true);
    }

    void await(String line) {
        Wait.patiently().untilAsserted(() -> assertThat(heard).contains(line));
    }

    @Override
    public void close() {
        application.shutdown();
    }
}
