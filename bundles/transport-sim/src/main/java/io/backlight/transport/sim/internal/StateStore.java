package io.backlight.transport.sim.internal;

import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Keeps a board's state in a file of fixed slots: one for the bus and its muxes, then one for each chip. A change
 * rewrites only the slots concerned, which is quick enough to do within a transfer.
 */
final class StateStore implements AutoCloseable {
    private static final Log LOG = Log.of(StateStore.class);
    private static final int MAGIC = 0x424C5349;
    private static final int FORMAT = 1;
    private static final int SLOT_BYTES = 128;

    private final Path path;
    private final SideFile file;
    private final Wiring wiring;
    private final int layoutHash;
    private byte[] savedHead = new byte[0];
    private boolean whole;

    StateStore(Path path, Layout layout, Wiring wiring) {
        this.path = path;
        this.wiring = wiring;
        layoutHash = layout.hardware().hashCode();
        file = new SideFile(path, "the state of simulated bus " + layout.name());
    }

    /** Brings the board to the stored state. One stored for other hardware is ignored, as if the board were changed. */
    void load() {
        try {
            ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(path));
            if (in.limit() < SLOT_BYTES || in.getInt() != MAGIC || in.getInt() != FORMAT) {
                LOG.warn(path + " is not simulator state of format " + FORMAT + "; the chips start from reset");
            } else if (in.getInt() == layoutHash
                    && in.limit() >= offset(wiring.seats().size())) {
                wiring.load(in);
                wiring.seats().forEach(seat -> seat.load(in.position(offset(seat.index))));
                whole = true;
            }
        } catch (NoSuchFileException firstStart) {
            // The chips start from reset.
        } catch (IOException e) {
            LOG.warn("Cannot read " + path + ", so the chips start from reset: " + e);
        }
    }

    /** Mux selects are stored only along with a chip's change, so that polling writes nothing. */
    void save(Seat seat) {
        if (!whole) {
            saveAll();
            return;
        }
        ByteBuffer slot = ByteBuffer.allocate(SLOT_BYTES);
        seat.save(slot);
        byte[] head = head();
        whole = file.writeAt(offset(seat.index), slot.array())
                && (Arrays.equals(head, savedHead) || file.writeAt(0, head));
        savedHead = head;
    }

    @Override
    public void close() {
        saveAll();
        file.close();
    }

    private void saveAll() {
        savedHead = head();
        ByteBuffer all = ByteBuffer.allocate(offset(wiring.seats().size())).put(savedHead);
        wiring.seats().forEach(seat -> seat.save(all.position(offset(seat.index))));
        whole = file.writeAt(0, all.array());
    }

    private byte[] head() {
        ByteBuffer head =
                ByteBuffer.allocate(SLOT_BYTES).putInt(MAGIC).putInt(FORMAT).putInt(layoutHash);
        wiring.save(head);
        return head.array();
    }

    private static int offset(int seatIndex) {
        return (seatIndex + 1) * SLOT_BYTES;
    }
}
