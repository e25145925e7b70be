package io.backlight.api.config;

import java.util.List;

/** Service: problems that hold for as long as it is registered. */
public record Problems(List<Problem> list) {
    public Problems {
        list = List.copyOf(list);
    }
}
