/**
 * Matching of MQTT topics against filters.
 * It also undoes what a broker that cannot tell a dot from a slash has done to a topic.
 */
@NullMarked
package io.backlight.support.topic;

import org.jspecify.annotations.NullMarked;
