package io.backlight.fleet.survey;

import java.util.SortedSet;

/** The ids of the gateways that were found, and whether they are all. */
public record GatewayList(SortedSet<String> ids, Coverage coverage) {
    /** Whether the broker has shown that it gives retained messages to a wildcard. */
    public boolean wildcardsWork() {
        return coverage == Coverage.COMPLETE || coverage == Coverage.LIST_CUT;
    }
}
