package io.backlight.itests.system.chaos;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Deals from a pack that is shuffled anew when it runs out, so that even a short run has some of each. */
final class Deck<T> {
    private final List<T> cards;
    private final Random random;
    private final List<T> left = new ArrayList<>();

    Deck(List<T> cards, Random random) {
        this.cards = cards;
        this.random = random;
    }

    T deal() {
        if (left.isEmpty()) {
            left.addAll(cards);
            Collections.shuffle(left, random);
        }
        return left.remove(left.size() - 1);
    }
}
