package io.backlight.fleet.survey;

/** How much of the fleet a list of gateways holds. */
public enum SurveyCoverage {
    /** Every gateway that the broker knows of. */
    COMPLETE(""),

    LIST_CUT("the broker dropped part of the list of gateways; raise its queue limit (max_queued_messages in"
            + " mosquitto.conf) above the number of gateways"),

    /** Those that answered a roll call. */
    ONLINE_ONLY("this broker gives a wildcard no retained messages, so the gateways were found by a roll call, and"
            + " those that are offline cannot be seen"),

    NOTHING_FOUND("the broker has no retained status of any gateway, and none answered a roll call; check --url and"
            + " --root and this user's rights. On RabbitMQ and AWS IoT Core, gateways that are offline cannot be seen");

    private final String explanation;

    SurveyCoverage(String explanation) {
        this.explanation = explanation;
    }

    /** What is lacking, and the remedy. */
    public String explanation() {
        return explanation;
    }
}
