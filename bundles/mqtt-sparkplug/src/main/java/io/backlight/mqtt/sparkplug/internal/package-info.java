/**
 * A Sparkplug B edge node for each configuration, with the displays as its devices. This package has the component
 * that starts the nodes and tells them of the services around them.
 */
@NullMarked
package io.backlight.mqtt.sparkplug.internal;

import org.jspecify.annotations.NullMarked;
