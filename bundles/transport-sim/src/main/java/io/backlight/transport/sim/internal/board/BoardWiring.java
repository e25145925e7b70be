package io.backlight.transport.sim.internal.board;

import io.backlight.transport.sim.internal.chip.ChipModel;
import io.backlight.transport.sim.internal.chip.SimulatedChip;
import io.backlight.transport.sim.internal.config.BoardLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The wires of a board: which muxes and chips there are, and which of them a transfer reaches just now. */
public final class BoardWiring {
    /** A PCA9543, PCA9546 or PCA9548: bit n of its one register joins port n to the wire above. */
    public static final class Mux {
        public final int address;
        private final List<Segment> ports = new ArrayList<>();
        private int control;

        private Mux(int address) {
            this.address = address;
        }

        public int read() {
            return control;
        }

        public void write(int value) {
            control = value & ((1 << ports.size()) - 1);
        }
    }

    /** A stretch of wire, with either muxes or a gang of chips on it. */
    private record Segment(List<Mux> muxes, List<MountedChip> gang) {}

    private final List<Mux> muxes = new ArrayList<>();
    private final List<MountedChip> chips = new ArrayList<>();
    private final Map<String, List<MountedChip>> gangs = new LinkedHashMap<>();
    private final Segment root;

    public final List<Mux> reachedMuxes = new ArrayList<>();
    public final List<MountedChip> reachedChips = new ArrayList<>();
    public final ReadNoise noise = new ReadNoise();
    public boolean hung;
    public int errorsLeft;
    public long portClashes;

    public BoardWiring(BoardLayout layout, long now) {
        root = build(layout, "", now);
        trace();
    }

    public List<MountedChip> chips() {
        return chips;
    }

    /** The chips by their place, in the order of the ports. */
    public Map<String, List<MountedChip>> gangs() {
        return gangs;
    }

    void resetMuxes() {
        muxes.forEach(mux -> mux.write(0));
        trace();
    }

    /** Works out what can be reached, after a mux has changed. Returns whether two ports are open on one segment. */
    public boolean trace() {
        reachedMuxes.clear();
        reachedChips.clear();
        return trace(root);
    }

    public void save(ByteBuffer out) {
        out.put((byte) (hung ? 1 : 0)).putInt(errorsLeft).putLong(portClashes);
        muxes.forEach(mux -> out.put((byte) mux.control));
    }

    public void load(ByteBuffer in) {
        hung = in.get() != 0;
        errorsLeft = in.getInt();
        portClashes = in.getLong();
        muxes.forEach(mux -> mux.write(in.get()));
        trace();
    }

    private boolean trace(Segment segment) {
        reachedChips.addAll(segment.gang());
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

    private Segment build(BoardLayout layout, String at, long now) {
        Segment segment = new Segment(new ArrayList<>(), new ArrayList<>());
        for (BoardLayout.MuxPlace place : layout.muxes()) {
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
            ChipModel model = layout.models().get(gangs.size() % layout.models().size());
            for (int member = 0; member < layout.ganged(); member++) {
                SimulatedChip chip =
                        new SimulatedChip(model, layout.wired().mask(), layout.strapped(), layout.reading(), now);
                MountedChip mounted = new MountedChip(at, member, chips.size(), chip);
                chips.add(mounted);
                segment.gang().add(mounted);
            }
            gangs.put(at, segment.gang());
        }
        return segment;
    }
}
