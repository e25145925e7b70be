package io.backlight.itests.containers.standin;

import java.io.BufferedReader;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.eclipse.kura.configuration.ConfigurableComponent;
import org.eclipse.kura.crypto.CryptoService;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.deploymentadmin.DeploymentAdmin;
import org.osgi.service.metatype.MetaTypeService;
import org.osgi.util.tracker.BundleTracker;
import org.osgi.util.tracker.ServiceTracker;

/**
 * The bundle that stands in for Kura. As Kura does at each start, it restores the configurations and then installs the
 * stored package anew. Then it takes commands on standard input, with tabs between the words.
 */
public final class StandInActivator implements BundleActivator {
    private BundleContext context;
    private StandInConfiguration configuration;
    private DeploymentAdmin deployment;
    private Path storedPackage;

    @Override
    public void start(BundleContext context) {
        this.context = context;
        Thread thread = new Thread(() -> answer(this::serve), "stand-in");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void stop(BundleContext context) {}

    private String serve() throws Exception {
        Path home = Path.of(context.getProperty("kura.home"));
        StandInCrypto crypto = new StandInCrypto();
        context.registerService(CryptoService.class, crypto, null);
        configuration =
                new StandInConfiguration(context, await(ConfigurationAdmin.class), crypto, home.resolve("snapshot"));
        configuration.restore();
        track(await(MetaTypeService.class));
        deployment = await(DeploymentAdmin.class);
        storedPackage = home.resolve("stored.dp");
        answer(() -> Files.exists(storedPackage) ? install() : "ready");
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            List<String> words = List.of(line.split("\t", -1));
            answer(() -> run(words));
        }
        return "end of input";
    }

    private Object run(List<String> words) throws Exception {
        switch (words.get(0)) {
            case "install" -> {
                Files.copy(Path.of(words.get(1)), storedPackage, StandardCopyOption.REPLACE_EXISTING);
                return install();
            }
            case "uninstall" -> {
                deployment.getDeploymentPackage(words.get(1)).uninstall();
                Files.delete(storedPackage);
            }
            case "create" -> configuration.create(words.get(1), words.get(2), values(words.subList(3, words.size())));
            case "update" -> configuration.update(words.get(1), values(words.subList(2, words.size())));
            case "delete" -> configuration.delete(words.get(1));
            case "stop" -> context.getBundle(0).stop();
            default -> {
                return ask(words);
            }
        }
        return "done";
    }

    private Object ask(List<String> words) throws Exception {
        return switch (words.get(0)) {
            case "factories" -> String.join(",", configuration.factories());
            case "console" -> String.join(",", configuration.console());
            case "pid" -> configuration.servicePid(words.get(1));
            case "storage" -> context.getBundle(0).getDataFile("backlight");
            case "bundles" ->
                String.join(
                        ",",
                        Arrays.stream(context.getBundles())
                                .map(each -> each.getSymbolicName() + " " + each.getVersion()
                                        + (each.getState() == Bundle.ACTIVE ? " active" : " idle"))
                                .toList());
            default -> throw new IllegalArgumentException(words.toString());
        };
    }

    private String install() throws Exception {
        try (InputStream in = Files.newInputStream(storedPackage)) {
            return deployment.installDeploymentPackage(in).getVersion().toString();
        }
    }

    private void track(MetaTypeService metatype) {
        new BundleTracker<Bundle>(context, Bundle.ACTIVE, null) {
            @Override
            public Bundle addingBundle(Bundle bundle, BundleEvent event) {
                try {
                    configuration.define(bundle, metatype.getMetaTypeInformation(bundle));
                } catch (Exception e) {
                    throw new IllegalStateException("cannot read the Metatype of " + bundle, e);
                }
                return bundle;
            }
        }.open();
        new ServiceTracker<ConfigurableComponent, Object>(context, ConfigurableComponent.class, null) {
            @Override
            public Object addingService(ServiceReference<ConfigurableComponent> component) {
                configuration.track(component);
                return component;
            }

            @Override
            public void removedService(ServiceReference<ConfigurableComponent> component, Object service) {
                configuration.untrack(component);
            }
        }.open();
    }

    private <T> T await(Class<T> type) throws InterruptedException {
        ServiceTracker<T, T> tracker = new ServiceTracker<>(context, type, null);
        tracker.open();
        return tracker.waitForService(0);
    }

    private static Map<String, Object> values(List<String> pairs) {
        Map<String, Object> values = new HashMap<>();
        pairs.stream().map(pair -> pair.split("=", 2)).forEach(pair -> values.put(pair[0], pair[1]));
        return values;
    }

    private static void answer(Callable<?> work) {
        try {
            System.out.println("stand-in: ok " + work.call());
        } catch (Exception | LinkageError e) {
            e.printStackTrace(System.out);
            System.out.println("stand-in: failed " + e);
        }
    }
}
