package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerOptions;

/** The options that every verb shares, which the top command holds. */
public interface GlobalOptions {
    BrokerOptions broker();

    boolean json();
}
