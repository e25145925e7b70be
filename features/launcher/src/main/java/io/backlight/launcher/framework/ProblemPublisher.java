package io.backlight.launcher.framework;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/**
 * Offers the launcher's problems as the API's {@code Problems} service, which puts them in {@code info.errors}. It goes
 * by reflection, since the API is a bundle, and one that may be replaced.
 */
public final class ProblemPublisher {
    private static final System.Logger LOG = System.getLogger(ProblemPublisher.class.getName());
    private static final String API = "io.backlight.api";

    private final BundleContext framework;
    private Map<String, String> published = Map.of();
    private @Nullable BundleContext owner;
    private @Nullable ServiceRegistration<?> registration;

    public ProblemPublisher(BundleContext framework) {
        this.framework = framework;
    }

    /** Replaces the problems, each given by where to look. Call it now and again, also with no change. */
    public void show(Map<String, String> problems) {
        if (problems.isEmpty() && published.isEmpty()) {
            return;
        }
        try {
            BundleContext api = Arrays.stream(framework.getBundles())
                    .filter(bundle -> API.equals(bundle.getSymbolicName()) && bundle.getState() == Bundle.ACTIVE)
                    .findAny()
                    .map(Bundle::getBundleContext)
                    .orElse(null);
            if (api != null && !(api.equals(owner) && problems.equals(published))) {
                ServiceRegistration<?> previous = api.equals(owner) ? registration : null;
                owner = api;
                published = Map.copyOf(problems);
                registration = problems.isEmpty() ? null : register(api, problems);
                if (previous != null) {
                    previous.unregister();
                }
            }
        } catch (IllegalStateException stopped) {
            // The framework has withdrawn the service itself.
            owner = null;
        } catch (ReflectiveOperationException e) {
            LOG.log(Level.ERROR, "Cannot show the launcher's problems in info", e);
        }
    }

    private static ServiceRegistration<?> register(BundleContext api, Map<String, String> problems)
            throws ReflectiveOperationException {
        Class<?> one = api.getBundle().loadClass(API + ".config.Problem");
        Class<?> all = api.getBundle().loadClass(API + ".config.Problems");
        List<Object> list = new ArrayList<>();
        for (Map.Entry<String, String> problem : new TreeMap<>(problems).entrySet()) {
            list.add(one.getConstructor(String.class, String.class, String.class)
                    .newInstance(problem.getKey(), "", problem.getValue()));
        }
        return api.registerService(all.getName(), all.getConstructor(List.class).newInstance(list), null);
    }
}
