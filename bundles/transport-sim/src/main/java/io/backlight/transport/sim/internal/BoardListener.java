package io.backlight.transport.sim.internal;

import java.util.Map;

/** Is told, in order, what happens on a board. It is called under the board's lock and must not call back. */
interface BoardListener {
    BoardListener NONE = new BoardListener() {};

    /** The light as the simulator found it on starting. */
    default void started(Light light) {}

    default void lightChanged(Light light) {}

    /** A request that changes something is about to be applied to the chip that now puts out this light. */
    default void requested(Light light, Map<String, Object> request) {}

    default void transferred(Transfer transfer) {}

    /** More than one mux port is open on one stretch of wire. */
    default void portsClashed() {}
}
