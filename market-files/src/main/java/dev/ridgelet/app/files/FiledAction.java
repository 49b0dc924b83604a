package dev.ridgelet.app.files;

import dev.ridgelet.market.InstrumentAction;

/**
 * A corporate action from a user's file.
 *
 * @param origin the file and its lines, for messages
 */
public record FiledAction(InstrumentAction action, String origin) {}
