package io.backlight.transport.sim.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The wires of a board: which muxes and chips there are, and which of them a transfer reaches just now. */
final class Wiring {
    /** A PCA9543, PCA9546 or PCA9548: bit n of its one register joins port n to the wire above. */
    static final class Mux {
        final int address;
        private final List<Segment> ports = new ArrayList<>();
        private int control;

        private Mux(int address) {
            this.address = address;
        }

        int read() {
            return control;
        }

        void write(int value) {
            control = value & ((1 << ports.size()) - 1);
        }
    }

    /** A stretch of wire, with either muxes or a gang of chips on it. */
    private record Segment(List<Mux> muxes, List<Seat> gang) {}

    private final List<Mux> muxes = new ArrayList<>();
    private final List<Seat> seats = new ArrayList<>();
    private final Map<String, List<Seat>> gangs = new LinkedHashMap<>();
    private final Segment root;

    final List<Mux> reachedMuxes = new ArrayList<>();
    final List<Seat> reachedSeats = new ArrayList<>();
    final ReadNoise noise = new ReadNoise();
    boolean hung;
    int errorsLeft;
    long portClashes;

    Wiring(Layout layout, long now) {
        root = build(layout, "", now);
        trace();
    }

    List<Seat> seats() {
        return seats;
    }

    /** The chips by their place, in the order of the ports. */
    Map<String, List<Seat>> gangs() {
        return gangs;
    }

    void resetMuxes() {
        muxes.forEach(mux -> mux.write(0));
        trace();
    }

    /** Works out what can be reached, after a mux has changed. Returns whether two ports are open on one segment. */
    boolean trace() {
        reachedMuxes.clear();
        reachedSeats.clear();
        return trace(root);
    }

    void save(ByteBuffer out) {
        out.put((byte) (hung ? 1 : 0)).putInt(errorsLeft).putLong(portClashes);
        muxes.forEach(mux -> out.put((byte) mux.control));
    }

    void load(ByteBuffer in) {
        hung = in.get() != 0;
        errorsLeft = in.getInt();
        portClashes = in.getLong();
        muxes.forEach(mux -> mux.write(in.get()));
        trace();
    }

    private boolean trace(Segment segment) {
        reachedSeats.addAll(segment.gang());
        int open = 0;
        boolean clash = false;
        for (Mux mux : segment.muxes()) {
            reachedMuxes.add(mux);
            for (int rest = mux.control; rest != 0; rest &= rest - 1) {
                open++;
                clash |= trace(mux.ports.get(Integer.numberOfTrailingZeros(rest)));
            }
        }
        return clash || open > 1;
    }

    private Segment build(Layout layout, String at, long now) {
        Segment segment = new Segment(new ArrayList<>(), new ArrayList<>());
        for (Layout.MuxPlace place : layout.muxes()) {
            if (place.behind().equals(at)) {
                Mux mux = new Mux(place.address());
                muxes.add(mux);
                segment.muxes().add(mux);
                for (int port = 0; port < layout.muxPorts(); port++) {
                    mux.ports.add(build(layout, place.port(port), now));
                }
            }
        }
        if (segment.muxes().isEmpty()) {
            Model model = layout.models().get(gangs.size() % layout.models().size());
            for (int member = 0; member < layout.ganged(); member++) {
                Chip chip = new Chip(model, layout.wired().mask(), layout.strapped(), layout.reading(), now);
                Seat seat = new Seat(at, member, seats.size(), chip);
                seats.add(seat);
                segment.gang().add(seat);
            }
            gangs.put(at, segment.gang());
        }
        return segment;
    }
}
