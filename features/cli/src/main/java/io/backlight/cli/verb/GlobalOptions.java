package io.backlight.cli.verb;

import io.backlight.fleet.BrokerOptions;

/** The options that every verb shares, which the top command holds. */
public interface GlobalOptions {
    BrokerOptions broker();

    boolean json();
}
