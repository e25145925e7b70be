package io.backlight.schedule.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.schedule-<name>.cfg}, but for {@code rule.<name>}, which Metatype cannot declare. */
@ObjectClassDefinition(
        id = ScheduleConfig.PID,
        name = "Backlight schedule",
        description = "Sets displays' levels by the clock, the calendar and the sun.")
@interface ScheduleConfig {
    String PID = "backlight.schedule";

    @AttributeDefinition(description = "The displays that follow it, by name.", required = false)
    String displays() default "";

    @AttributeDefinition(description = "The groups whose displays follow it; all for every display.", required = false)
    String groups() default "";

    @AttributeDefinition(
            description = "The time zone, such as Europe/Berlin; the system's if left out.",
            required = false)
    String zone() default "";

    @AttributeDefinition(description = "Degrees north, negative for south. Rules by the sun need it.", required = false)
    String latitude() default "";

    @AttributeDefinition(description = "Degrees east, negative for west. Rules by the sun need it.", required = false)
    String longitude() default "";

    @AttributeDefinition(
            description =
                    "Rules with semicolons between them, such as: Mon-Fri 07:30 -> 80; sunset -> 40 over 10m; 23:00 -> off."
                            + " A file may also give each under a key rule.<name>.",
            required = false)
    String rules() default "";
}
