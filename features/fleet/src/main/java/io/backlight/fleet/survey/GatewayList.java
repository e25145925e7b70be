package io.backlight.fleet.survey;

import java.util.SortedSet;

/** The ids of the gateways that were found, and whether they are all. */
public record GatewayList(SortedSet<String> ids, SurveyCoverage coverage) {
    /** Whether the broker has shown that it gives retained messages to a wildcard. */
    public boolean wildcardsWork() {
        return coverage == SurveyCoverage.COMPLETE || coverage == SurveyCoverage.LIST_CUT;
    }
}
