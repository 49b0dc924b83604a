package dev.ridgelet.app.topology.store;

import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.topology.message.StoredEvent;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.internal.StoredReader;
import dev.ridgelet.internal.StoredWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The commands that one market or portfolio has been given: those that are answered, and those that wait their turn. */
public final class CommandLog {
    private static final int FORMAT = 1;
    private static final int RECENT = 20;

    private final ValueStore store;
    private final String target;
    private final List<OperatorCommand> waiting = new ArrayList<>();
    private final List<CommandAnswer> recent = new ArrayList<>();

    public CommandLog(ValueStore store, String target) {
        this.store = store;
        this.target = target;
        byte[] stored = store.get(key());
        if (stored != null) {
            Entries entries = readLog(stored);
            waiting.addAll(entries.commands);
            recent.addAll(entries.answers);
        }
    }

    record Entries(List<OperatorCommand> commands, List<CommandAnswer> answers) {}

    static Entries readLog(byte[] stored) {
        StoredReader in = new StoredReader(stored, "log of commands", FORMAT);
        return new Entries(
                in.readAll(() -> StoredEvent.read(in, OperatorCommand.class)),
                in.readAll(() -> StoredEvent.read(in, CommandAnswer.class)));
    }

    static Map.Entry<OperatorCommand, CommandAnswer> readAnswered(byte[] stored) {
        StoredReader in = new StoredReader(stored, "answered command", FORMAT);
        return Map.entry(StoredEvent.read(in, OperatorCommand.class), StoredEvent.read(in, CommandAnswer.class));
    }

    /**
     * Puts a command among those that wait, unless it is a repeat or has expired.
     *
     * @return the answer to give instead. A repeat of a command that is still waiting gets none, since the first will.
     */
    public Optional<CommandAnswer> receive(OperatorCommand command, long nowMs) {
        String reused = "The id " + command.getCommandId() + " belongs to a different command.";
        byte[] answered = store.get(key(command));
        if (answered != null) {
            Map.Entry<OperatorCommand, CommandAnswer> first = readAnswered(answered);
            return Optional.of(
                    Commands.areAlike(command, first.getKey())
                            ? CommandAnswer.newBuilder(first.getValue())
                                    .setRepeated(true)
                                    .build()
                            : Commands.refusal(command, reused, nowMs));
        }
        for (OperatorCommand earlier : waiting) {
            if (earlier.getCommandId().equals(command.getCommandId())) {
                return Commands.areAlike(command, earlier)
                        ? Optional.empty()
                        : Optional.of(Commands.refusal(command, reused, nowMs));
            }
        }
        if (command.getExpiresAt() != null && command.getExpiresAt().toEpochMilli() < nowMs) {
            return Optional.of(Commands.refusal(
                    command,
                    "The command expired at " + command.getExpiresAt()
                            + ", before the service got to it. Send it again if it is still wanted.",
                    nowMs));
        }
        waiting.add(command);
        save();
        return Optional.empty();
    }

    public boolean hasWaiting() {
        return !waiting.isEmpty();
    }

    /**
     * The first command that needs no estimate, if it need not wait. One that allows more must not overtake a rebalance that was asked
     * for under the stricter rule, unless a pause will stop that anyway.
     */
    public Optional<OperatorCommand> nextImmediate() {
        return waiting.stream()
                .filter(command -> !Action.of(command).needsEstimate())
                .findFirst()
                .filter(command -> !Action.of(command).allowsMore()
                        || command.equals(waiting.get(0))
                        || waiting.stream().map(Action::of).anyMatch(Action.PAUSE::equals));
    }

    /** The first command, once its portfolio has caught up with everything that was sent before it. */
    public Optional<OperatorCommand> next(Predicate<Instant> isSynced) {
        return waiting.stream()
                .filter(command -> command.getSyncTime() == null || isSynced.test(command.getSyncTime()))
                .findFirst();
    }

    /** Ends a command's wait, and remembers the answer if the command could change anything. */
    public void answered(OperatorCommand command, CommandAnswer answer) {
        waiting.remove(command);
        if (Action.of(command).changesState()) {
            StoredWriter out = new StoredWriter(FORMAT);
            out.writeBytes(StoredEvent.of(command).bytes());
            out.writeBytes(StoredEvent.of(answer).bytes());
            store.put(key(command), out.toBytes());
            recent.add(answer);
            recent.subList(0, Math.max(0, recent.size() - RECENT)).clear();
        }
        save();
    }

    /** The latest answers that are remembered, oldest first. */
    public List<CommandAnswer> recent() {
        return List.copyOf(recent);
    }

    private void save() {
        StoredWriter out = new StoredWriter(FORMAT);
        out.writeAll(waiting, command -> out.writeBytes(StoredEvent.of(command).bytes()));
        out.writeAll(recent, answer -> out.writeBytes(StoredEvent.of(answer).bytes()));
        store.put(key(), out.toBytes());
    }

    private String key() {
        return StoredKind.COMMANDS.key(target);
    }

    private String key(OperatorCommand command) {
        return StoredKind.ANSWERED.key(target + "/" + command.getCommandId());
    }
}
