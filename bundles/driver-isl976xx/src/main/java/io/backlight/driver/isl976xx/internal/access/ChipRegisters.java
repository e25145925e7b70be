package io.backlight.driver.isl976xx.internal.access;

import io.backlight.api.Text;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.concurrent.TimeUnit;

/**
 * One chip's registers, masked to the bits that mean something. Read Byte has no checksum, so a read that brings news
 * is repeated until it is confirmed. One that gives what the caller already believes changes nothing, and stands alone.
 */
public final class ChipRegisters {
    /** For a caller that believes nothing yet. */
    public static final int NOTHING = -1;

    /** On a noisy bus, the lead that even the expected value needs where it is to prove something. */
    private static final int NOISY_PROOF_LEAD = 3;

    /** A foreign ID cannot be checked against the ID, so it must outlast a burst of noise instead. */
    private static final int FOREIGN_ID_LEAD = 12;

    private static final long FOREIGN_ID_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final int MAX_READS = 200;

    private final Part part;
    private final RetryingTransfers transfers;
    private final Wiring wiring;
    private final NoiseEstimate noise = new NoiseEstimate();
    private int id = NOTHING;

    public ChipRegisters(Part part, RetryingTransfers transfers, Wiring wiring) {
        this.part = part;
        this.transfers = transfers;
        this.wiring = wiring;
    }

    public int read(Register register) throws ChipException {
        return read(register, NOTHING);
    }

    /** Looks for a change: one transfer, if there is none. A change that noise hides is seen the next time. */
    public int read(Register register, int expected) throws ChipException {
        return vote(register, readOnce(register), expected, 1, true);
    }

    /** As {@link #read(Register, int)}, where there is no next time, so a noisy bus must repeat itself. */
    public int prove(Register register, int expected) throws ChipException {
        return proveUnless(register, expected, NOTHING);
    }

    /**
     * As {@link #prove}, of a register that is about to change from {@code notYet}. A read of that is returned
     * unconfirmed, for the caller only to wait: a vote that the change overtook would count true reads as noise.
     */
    public int proveUnless(Register register, int expected, int notYet) throws ChipException {
        int first = readOnce(register);
        return first == notYet ? first : vote(register, first, expected, noise.isNoisy() ? NOISY_PROOF_LEAD : 1, true);
    }

    /** As {@link #read(Register)}, of a device that need not be of this family. */
    int inspect(Register register) throws ChipException {
        return vote(register, readOnce(register), NOTHING, 1, false);
    }

    public void write(Register register, int value) throws ChipException {
        transfers.write(register, value);
    }

    public boolean holds(Register register, int value) throws ChipException {
        return read(register, defined(register, value)) == defined(register, value);
    }

    /** As {@link #holds}, where there is no next time. */
    public boolean provesToHold(Register register, int value) throws ChipException {
        return prove(register, defined(register, value)) == defined(register, value);
    }

    /** Reads back what was just written, and writes it once more if it is not there. Returns what it then holds. */
    int readBack(Register register, int value) throws ChipException {
        int wanted = defined(register, value);
        int found = prove(register, wanted);
        if (found != wanted) {
            write(register, value);
            found = prove(register, found);
        }
        return found == wanted ? value : found;
    }

    public void set(Register register, int value) throws ChipException {
        write(register, value);
        int found = readBack(register, value);
        if (found != value) {
            throw notTaken(register, value, found);
        }
    }

    /** Fails unless the device is of this family. Nothing is written to a device that has not passed this. */
    public void identify() throws ChipException {
        int found = read(Register.ID, id);
        if (isOfFamily(id) && (found == 0 || found == 0xFF)) {
            count(0, FOREIGN_ID_LEAD);
            throw ChipException.unreachable("the chip at " + transfers.place() + " reads as all "
                    + (found == 0 ? "zeros" : "ones") + "; check the cable and its pull-ups");
        }
        id = found;
        if (!isOfFamily(id)) {
            throw ChipException.wrongChip("the device at " + transfers.place() + " has ID " + Text.hex(id) + ", and an "
                    + part + " has 0xC8 to 0xCF; check the display's bus and address");
        }
    }

    public ChipException notTaken(Register register, int written, int found) {
        return ChipException.unreachable("the chip at " + transfers.place() + " did not take " + Text.hex(written)
                + " in register " + register + ", which reads " + Text.hex(found) + "; check that it is an " + part
                + " and that nothing else writes to it");
    }

    private int readOnce(Register register) throws ChipException {
        return defined(register, transfers.read(register));
    }

    private int vote(Register register, int first, int expected, int expectedLead, boolean checkLine)
            throws ChipException {
        if (first == expected && expectedLead == 1) {
            noise.add(1, 0);
            return first;
        }
        ReadVote vote = new ReadVote();
        vote.add(first);
        for (int needed; vote.lead() < (needed = leadNeeded(register, vote, expected, expectedLead)); ) {
            if (vote.reads() == MAX_READS) {
                count(vote.reads(), vote.dissent());
                throw ChipException.unreachable("register " + register + " of the chip at " + transfers.place()
                        + " gave no steady value in " + MAX_READS + " reads; check the cable and its pull-ups");
            }
            boolean news = vote.leader() != expected;
            if (news && register == Register.ID && !isOfFamily(vote.leader()) && vote.lead() > 1) {
                wiring.lane().pause(FOREIGN_ID_GAP_NANOS);
            } else if (news && checkLine && vote.lead() == needed - 1 && isStuckLine(register, vote.leader())) {
                vote.annul();
            }
            vote.add(readOnce(register));
        }
        boolean mayHaveChanged = register.changesByItself() && vote.leader() != expected;
        count(vote.reads(), mayHaveChanged ? vote.dissentAfterChange() : vote.dissent());
        return vote.leader();
    }

    private int leadNeeded(Register register, ReadVote vote, int expected, int expectedLead) {
        if (vote.leader() == expected) {
            return vote.dissent() > 0 && expectedLead > 1 ? noise.leadNeeded(0) : expectedLead;
        }
        int lead = noise.leadNeeded(vote.dissent());
        return register == Register.ID && !isOfFamily(vote.leader()) ? Math.max(lead, FOREIGN_ID_LEAD) : lead;
    }

    /** A data line that is stuck gives all ones or all zeros however often it is read. The ID has both. */
    private boolean isStuckLine(Register register, int value) throws ChipException {
        if (register == Register.ID || (value != 0 && value != part.definedBits(register))) {
            return false;
        }
        if (isOfFamily(transfers.read(Register.ID))) {
            return false;
        }
        identify();
        count(1, 1);
        return true;
    }

    private void count(int reads, int unconfirmed) {
        noise.add(reads, unconfirmed);
        for (int i = 0; i < unconfirmed; i++) {
            wiring.report(new Reading.Unconfirmed());
        }
    }

    private int defined(Register register, int value) {
        return value & part.definedBits(register);
    }

    private static boolean isOfFamily(int id) {
        return (id & 0xF8) == Register.ID_OF_FAMILY;
    }
}
