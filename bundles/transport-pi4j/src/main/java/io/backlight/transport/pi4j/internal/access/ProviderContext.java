package io.backlight.transport.pi4j.internal.access;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.IO;
import com.pi4j.io.IOConfig;
import com.pi4j.io.IOType;
import com.pi4j.provider.Provider;
import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.support.log.Log;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A Pi4J context round one provider. Each has its own, as a context keeps only one provider of a type and counts GPIO
 * lines and PWM channels as one range of addresses. Nothing is auto-detected, which could pick a mock.
 */
final class ProviderContext implements AutoCloseable {
    private static final Log LOG = Log.of(ProviderContext.class);

    private final RegisteredProviders.Lease lease;
    private final Context context;

    ProviderContext(RegisteredProviders.Lease lease) {
        this.lease = lease;
        context = Pi4J.newContextBuilder().noAutoDetect().add(lease.provider()).build();
    }

    Provider<?, ?, ?> provider() {
        return lease.provider();
    }

    boolean isCurrent() {
        return lease.registered().getAsBoolean() && !context.isShutdown();
    }

    /** Creates the I/O instance that {@code describe} asks for; {@code what} names it in messages. */
    <T extends IO<?, ?, ?>> Held<T> create(String what, IOType type, Function<Context, IOConfig<?>> describe)
            throws BusException {
        if (provider().type() != type) {
            throw unusable("the Pi4J provider " + Text.quote(provider().id()) + " is of type "
                    + provider().type() + "; " + what + " needs one of type " + type);
        }
        IOConfig<?> config = describe.apply(context);
        if (context.registry().exists(config.id())) {
            throw unusable(what + " is already in use by this gateway; name it in one configuration only");
        }
        return new Held<>(what, guard(what, BusException.Kind.UNUSABLE, () -> context.<T>create(config, type)));
    }

    @Override
    public void close() {
        try {
            if (!context.isShutdown()) {
                context.shutdown();
            }
            lease.release().run();
        } catch (RuntimeException e) {
            LOG.warn("Releasing the Pi4J provider " + provider().id() + " failed: " + e);
        }
    }

    /** Turns whatever Pi4J, a provider or JNA throws into a {@link BusException}. */
    static <R> R guard(String what, BusException.Kind otherwise, Supplier<R> action) throws BusException {
        try {
            return action.get();
        } catch (DeviceException e) {
            throw new BusException(e.kind(), String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            throw new BusException(otherwise, what + " failed: " + e);
        } catch (LinkageError e) {
            throw unusable(what + " needs native code that did not load (" + e + "); JNA unpacks it into the folder"
                    + " named by jna.tmpdir, which must be writable and not mounted noexec");
        }
    }

    static BusException unusable(String message) {
        return new BusException(BusException.Kind.UNUSABLE, message);
    }

    /** An I/O instance of this context. */
    final class Held<T extends IO<?, ?, ?>> {
        private final String what;
        private final T io;
        private final AtomicBoolean released = new AtomicBoolean();

        private Held(String what, T io) {
            this.what = what;
            this.io = io;
        }

        <R> R use(Function<T, R> action) throws BusException {
            if (released.get() || !isCurrent()) {
                throw unusable(what + " has been released, or its Pi4J provider has gone");
            }
            return guard(what, BusException.Kind.TRANSFER, () -> action.apply(io));
        }

        /** Closing the instance itself would not free its id. */
        void release() {
            try {
                if (!released.getAndSet(true) && context.registry().exists(io.id())) {
                    context.shutdown(io.id());
                }
            } catch (RuntimeException e) {
                LOG.warn("Releasing " + what + " failed: " + e);
            }
        }
    }
}
