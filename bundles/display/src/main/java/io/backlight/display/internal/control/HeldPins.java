package io.backlight.display.internal.control;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Output;
import java.util.HashMap;
import java.util.Map;

/** A display's pins. They stay taken while its bus or driver is replaced, since letting go of EN may reset the chip. */
final class HeldPins implements Pins {
    private record Held(Pins provider, Handle handle) {}

    @FunctionalInterface
    private interface Opener<T> {
        T open(Pins provider, String pin) throws BusException;
    }

    private final Map<String, Held> held = new HashMap<>();
    private Map<String, Pins> providers = Map.of();

    /** Lets go of every pin but these, which are taken from the given providers at first use. */
    synchronized void use(Map<String, Pins> providersByPin) {
        providers = Map.copyOf(providersByPin);
        held.entrySet().removeIf(entry -> {
            boolean unused = !entry.getValue().provider().equals(providers.get(entry.getKey()));
            if (unused) {
                entry.getValue().handle().close();
            }
            return unused;
        });
    }

    /** Lets go of the pins of a provider that is leaving. */
    synchronized void release(Object provider) {
        Map<String, Pins> rest = new HashMap<>(providers);
        rest.values().removeIf(provider::equals);
        use(rest);
    }

    @Override
    public synchronized boolean serves(String pin) {
        return providers.containsKey(pin);
    }

    @Override
    public Output output(String pin) throws BusException {
        return take(pin, Output.class, Pins::output);
    }

    @Override
    public Input input(String pin) throws BusException {
        return take(pin, Input.class, Pins::input);
    }

    @Override
    public Pwm pwm(String pin) throws BusException {
        return take(pin, Pwm.class, Pins::pwm);
    }

    private synchronized <T extends Handle> T take(String pin, Class<T> type, Opener<T> opener) throws BusException {
        Held known = held.get(pin);
        if (known != null && type.isInstance(known.handle())) {
            return type.cast(known.handle());
        }
        if (known != null) {
            held.remove(pin);
            known.handle().close();
        }
        Pins provider = providers.get(pin);
        if (provider == null) {
            throw new BusException(
                    BusException.Kind.UNUSABLE, "the provider of pin " + Text.quote(pin) + " has stopped");
        }
        T handle = opener.open(provider, pin);
        held.put(pin, new Held(provider, handle));
        return handle;
    }
}
