package io.backlight.journal.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(
        id = JournalConfig.PID,
        name = "Backlight event journal",
        description = "Keeps events until every broker has them.")
@interface JournalConfig {
    String PID = "backlight.journal";

    @AttributeDefinition(
            description = "How many events are kept. When there are more, the oldest go.",
            min = "100",
            max = "1000000",
            required = false)
    int max_events() default 100_000;
}
