package io.backlight.schedule.internal.rule;

/** Where on earth the displays are, in degrees north and east. */
public record Place(double latitude, double longitude) {}
