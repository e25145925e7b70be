package io.backlight.support.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

class DataDirectoryTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @CsvSource({
        "backlight.data=own karaf.data=karaf,                 own",
        "karaf.data=karaf org.osgi.framework.storage=cache,   karaf/backlight",
        "kura.data=volume kura.home=kura,                     volume/backlight",
        "kura.home=kura org.osgi.framework.storage=cache,     kura/data/backlight",
        "org.osgi.framework.storage=cache,                    cache.backlight",
        "org.osgi.framework.storage=nowhere/to/write,         in-storage/backlight"
    })
    void itLiesOutsideTheFrameworksStorageWhereverItCan(String given, String expected) {
        Map<String, String> properties = new HashMap<>();
        for (String property : given.split(" ", -1)) {
            String[] pair = property.split("=", 2);
            properties.put(pair[0], root.resolve(pair[1]).toString());
        }
        Bundle framework = fake(
                Bundle.class,
                (proxy, method, arguments) ->
                        root.resolve("in-storage/" + arguments[0]).toFile());
        BundleContext context = fake(
                BundleContext.class,
                (proxy, method, arguments) ->
                        method.getName().equals("getBundle") ? framework : properties.get((String) arguments[0]));

        assertThat(DataDirectory.of(context)).isEqualTo(root.resolve(expected));
    }

    private static <T> T fake(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
