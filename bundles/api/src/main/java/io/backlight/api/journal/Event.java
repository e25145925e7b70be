package io.backlight.api.journal;

/**
 * An occurrence with its place in a journal.
 *
 * @param journal an id that is new after each start of the journal, so that no pair with {@code seq} comes twice
 * @param seq rises by one, also from one id to the next; it starts again at 1 where the last one may have been lost
 */
public record Event(String journal, long seq, Occurrence occurrence) {}
