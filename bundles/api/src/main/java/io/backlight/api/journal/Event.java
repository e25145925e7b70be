package io.backlight.api.journal;

/**
 * An occurrence with its place in a journal.
 *
 * @param journal the journal's id; a new id starts a new count
 * @param seq rises by one, from 1
 */
public record Event(String journal, long seq, Occurrence occurrence) {}
