package io.backlight.api.mqtt;

/**
 * The broker's answer to one topic filter.
 *
 * @param reason why it was not granted, in words for an operator; empty if it was
 */
public record Subscription(String filter, boolean granted, String reason) {}
