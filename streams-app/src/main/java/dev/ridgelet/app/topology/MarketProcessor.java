package dev.ridgelet.app.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.config.SourceSettings;
import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Fault;
import dev.ridgelet.app.events.Forwarded;
import dev.ridgelet.app.events.Input;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.topology.internal.Bookmarks;
import dev.ridgelet.app.topology.internal.HeldCommands;
import dev.ridgelet.app.topology.internal.InputTopics;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.message.ShardInput.Piece;
import dev.ridgelet.app.topology.store.MarketProgress;
import dev.ridgelet.app.topology.store.StoredDays;
import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.app.topology.store.internal.HeldCommand;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.market.internal.closing.MarketClock;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** The first stage. It takes raw returns, commands and reports, and forwards {@link ShardInput}s, notices, answers and dead letters. */
final class MarketProcessor implements Processor<byte[], byte[], String, Forwarded> {

    /** How long corrections are gathered before the shards get them. */
    private static final Duration GATHERING = Duration.ofMillis(500);

    /** A held command is refused once no return has come for this long. The one that it waits for may never exist. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Configuration configuration;
    private final String commandsTopic;
    private final String positionsTopic;
    private final int partitions;
    private final TopicLimits limits;
    private final InputDecoder decoder;
    private final Monitor monitor;
    private final InputTopics ids;
    private final String returnsTopic;

    /** The topic of each market that has a source, by the key of its copies. */
    private final Map<ByteBuffer, String> sources = new HashMap<>();

    private final PromptCommits commits = new PromptCommits();
    private final Map<String, StoredMarket> markets = new HashMap<>();
    /** By market: these keep a misrouted feed to one notice, and one word to the shards, for each date. */
    private final Map<String, LocalDate> lastMisrouted = new HashMap<>();

    private final Map<String, LocalDate> lastWithheld = new HashMap<>();

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    private ProcessorContext<String, Forwarded> context;

    @SuppressWarnings("NullAway.Init")
    private Bookmarks bookmarks;

    @SuppressWarnings("NullAway.Init")
    private HeldCommands held;

    private @Nullable Cancellable gathering;
    private @Nullable Cancellable holding;
    private boolean started;

    MarketProcessor(
            Configuration configuration,
            int partitions,
            TopicLimits limits,
            Deserializer<SpecificRecord> avro,
            InputTopics ids,
            Monitor monitor) {
        this.ids = ids;
        this.returnsTopic = Topic.RETURNS.named(configuration.topicPrefix());
        configuration
                .sources()
                .forEach(source -> sources.put(
                        ByteBuffer.wrap(source.get(SourceSettings.MARKET).getBytes(UTF_8)),
                        source.get(SourceSettings.TOPIC)));
        this.limits = limits;
        this.configuration = configuration;
        this.commandsTopic = Topic.COMMANDS.named(configuration.topicPrefix());
        this.positionsTopic = Topic.POSITIONS.named(configuration.topicPrefix());
        this.partitions = partitions;
        this.decoder = new InputDecoder(configuration.markets().keySet(), avro);
        this.monitor = monitor;
    }

    @Override
    public void init(ProcessorContext<String, Forwarded> context) {
        this.context = context;
        started = false;
        stopGathering();
        stopHolding();
        List.of(markets, lastMisrouted, lastWithheld).forEach(Map::clear);
        ValueStore state = new ValueStore(context.getStateStore(RidgeletTopology.MARKET_STATE), limits.pieceBytes());
        bookmarks = new Bookmarks(state, ids);
        held = new HeldCommands(state);
        Map<String, MarketProgress> progress = new HashMap<>();
        for (String market : configuration.markets().keySet()) {
            byte[] stored = state.get(StoredKind.PROGRESS.key(market));
            if (Topic.partitionOf(market, partitions) == context.taskId().partition()) {
                progress.put(
                        market,
                        stored == null
                                ? new MarketProgress(MarketClock.START, context.currentSystemTimeMs())
                                : MarketProgress.fromBytes(stored));
            } else if (stored != null) {
                throw new FailureException(movedAway(market));
            }
        }
        StoredDays.histories(
                        context.getStateStore(RidgeletTopology.MARKET_DAYS),
                        progress.keySet(),
                        market -> requireNonNull(progress.get(market)).clock().completeThrough(),
                        limits.pieceBytes(),
                        false)
                .forEach((market, history) -> markets.put(
                        market,
                        new StoredMarket(
                                market,
                                configuration.market(market),
                                requireNonNull(progress.get(market)),
                                history,
                                state,
                                output -> forward(market, output))));
        markets.values().forEach(market -> monitor.marketChanged(this, market.status()));
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        if (!started) {
            // Nothing may be stored or sent before a record has been read. ShardProcessor says why.
            started = true;
            bookmarks.adoptGroupOffsets(
                    List.of(returnsTopic, commandsTopic, positionsTopic),
                    context.taskId().partition());
            markets.values().forEach(StoredMarket::shareActions);
            watchHeld();
        }
        RecordMetadata source = context.recordMetadata().orElseThrow();
        if (bookmarks.isNew(source)) {
            boolean isReturn = source.topic().equals(returnsTopic);
            if (!isReturn || !isRepeatedCopy(record)) {
                take(record, source);
            }
            if (isReturn && !held.isEmpty()) {
                held.release(waiting -> waiting.after() <= source.offset(), waiting -> route(waiting.command()));
            }
        }
    }

    private boolean isRepeatedCopy(Record<byte[], byte[]> record) {
        String topic = sources.isEmpty() || record.key() == null ? null : sources.get(ByteBuffer.wrap(record.key()));
        return topic != null && !bookmarks.isNewCopy(topic, record.headers());
    }

    private void take(Record<byte[], byte[]> record, RecordMetadata source) {
        Input input = decode(source.topic(), record);
        if (input instanceof Input.Batch batch) {
            accept(
                    batch.market(),
                    batch.date(),
                    batch::witness,
                    batch.fault(),
                    record,
                    closer -> closer.accept(batch.date(), batch.rows()));
        } else if (input instanceof Input.Corporate sent) {
            accept(
                    sent.market(),
                    sent.action().exDate(),
                    Optional::empty,
                    Optional.empty(),
                    record,
                    closer -> closer.acceptAction(sent.action()));
        } else if (input instanceof Input.MarketFact sent) {
            withMarket(
                    sent.market(),
                    sent.fact().date(),
                    record,
                    closer -> closer.objectionTo(sent.fact())
                            .ifPresentOrElse(
                                    why -> deadLetter(record, new Fault(Fault.Reason.BAD_FACT, why)),
                                    () -> account(
                                            sent.market(),
                                            sent.fact().date(),
                                            closer.acceptFact(sent.fact()),
                                            Optional.empty(),
                                            record)));
        } else if (input instanceof Input.Close close) {
            close(close, record);
        } else if (input instanceof Input.Command sent) {
            Commands.after(record.headers())
                    .filter(after -> after > lastReturn())
                    .ifPresentOrElse(
                            after -> held.hold(new HeldCommand(sent.command(), after), source.offset()),
                            () -> route(sent.command()));
            watchHeld();
        } else if (input instanceof Input.Report sent) {
            forward(
                    sent.positions().getPortfolio(),
                    new ShardInput.Report(sent.positions(), source.partition(), source.offset(), record.timestamp()));
        } else if (input instanceof Input.Rejected rejected) {
            deadLetter(record, rejected.fault());
        }
    }

    private void close(Input.Close close, Record<byte[], byte[]> record) {
        boolean isClaimed = record.headers().lastHeader(InputDecoder.CONFIRMED_BY) != null;
        boolean isConfirmed = isClaimed && !configuration.get(ServiceSettings.CLOSE_BY_COMMAND);
        withMarket(close.market(), close.date(), record, closer -> {
            closer.close(close.date(), close.nextTradeDate(), isConfirmed);
            if (isClaimed && !isConfirmed) {
                deadLetter(
                        record,
                        new Fault(
                                Fault.Reason.BAD_COMMAND,
                                "close-by-command is on, so this close was taken as the feed's own, in spite of its header "
                                        + InputDecoder.CONFIRMED_BY
                                        + ". An operator should run 'ridgelet close' with the service's --config"));
            }
        });
    }

    private long lastReturn() {
        return bookmarks.last(returnsTopic, context.taskId().partition());
    }

    /** A sync may wait for ever: nobody expects its answer, and any later one does its job. */
    private void watchHeld() {
        Predicate<HeldCommand> needsAnswer = waiting -> Action.of(waiting.command()) != Action.SYNC;
        if (holding == null && held.has(needsAnswer)) {
            long read = lastReturn();
            holding = context.schedule(PATIENCE, PunctuationType.WALL_CLOCK_TIME, now -> {
                if (lastReturn() == read) {
                    held.release(
                            needsAnswer,
                            waiting -> refuse(
                                    waiting.command(),
                                    "The command waited for offset " + waiting.after() + " of " + returnsTopic
                                            + ", which has not come. Check its header " + Commands.AFTER
                                            + ", and send it again."));
                }
                stopHolding();
                watchHeld();
            });
        }
    }

    private void stopHolding() {
        if (holding != null) {
            holding.cancel();
            holding = null;
        }
    }

    private Input decode(String topic, Record<byte[], byte[]> record) {
        if (topic.equals(commandsTopic)) {
            return decoder.decodeCommand(topic, record.headers(), record.value());
        }
        return topic.equals(positionsTopic)
                ? decoder.decodeReport(topic, record.headers(), record.value(), record.timestamp())
                : decoder.decode(topic, record.headers(), record.key(), record.value(), record.timestamp());
    }

    /** @param witness an instrument by which a shard can tell whether a misrouted record has been sent again */
    private void accept(
            String market,
            LocalDate date,
            Supplier<Optional<String>> witness,
            Optional<Fault> rowFault,
            Record<byte[], byte[]> record,
            Function<DayCloser, Receipt> take) {
        if (!markets.containsKey(market)) {
            witness.get()
                    .filter(any -> !date.equals(lastWithheld.put(market, date)))
                    .ifPresent(instrument -> forward(market, new ShardInput.Misrouted(date, instrument)));
        }
        withMarket(market, date, record, closer -> {
            account(market, date, take.apply(closer), rowFault, record);
            if (gathering == null && closer.hasUnpublishedCorrections()) {
                gathering = context.schedule(GATHERING, PunctuationType.WALL_CLOCK_TIME, now -> publishCorrections());
            }
        });
    }

    private void account(
            String market, LocalDate date, Receipt receipt, Optional<Fault> rowFault, Record<byte[], byte[]> record) {
        monitor.received(market, receipt);
        receipt.refusal()
                .map(refusal -> Fault.of(refusal, date))
                .or(() -> rowFault)
                .ifPresent(fault -> deadLetter(record, fault));
    }

    /** Whatever a command goes on to do, it sees the corrections that were sent before it. */
    private void route(OperatorCommand command) {
        publishCorrections();
        Action action = Action.of(command);
        if (action == Action.SYNC) {
            markets.keySet().forEach(market -> forward(market, new ShardInput.Synced(command.getSyncTime())));
        } else if (action.isForMarket()) {
            obey(command);
        } else if (configuration.portfolios().stream()
                .anyMatch(mandate -> mandate.id().equals(command.getPortfolio()))) {
            forward(command.getPortfolio(), new ShardInput.Command(command));
        } else {
            refuse(command, Commands.noSuchPortfolio(command.getPortfolio(), configuration.portfolios()));
        }
    }

    private void obey(OperatorCommand command) {
        StoredMarket market = markets.get(command.getMarket());
        if (market != null) {
            answer(command, market.obey(command, context.currentSystemTimeMs()));
            monitor.marketChanged(this, market.status());
        } else if (configuration.markets().containsKey(command.getMarket())) {
            refuse(
                    command,
                    "A command for " + command.getMarket() + " must be sent to partition "
                            + Topic.partitionOf(command.getMarket(), partitions) + ", as its returns are.");
        } else {
            refuse(
                    command,
                    "There is no market " + BadInputException.quote(command.getMarket()) + ". The service has "
                            + Phrases.list(configuration.markets().keySet()) + ".");
        }
    }

    private void refuse(OperatorCommand command, String why) {
        answer(command, Commands.refusal(command, why, context.currentSystemTimeMs()));
    }

    private void answer(OperatorCommand command, CommandAnswer answer) {
        forward(Commands.target(command), new OutputEvent(Topic.ANSWERS, answer));
    }

    private void publishCorrections() {
        stopGathering();
        for (StoredMarket market : markets.values()) {
            if (market.closer().hasUnpublishedCorrections()) {
                market.publishCorrections();
                monitor.marketChanged(this, market.status());
            }
        }
    }

    static String movedAway(String market) {
        return "the returns topic has been given more partitions, which moves the market " + market
                + " away from its state. Start afresh under another topic-prefix";
    }

    private void stopGathering() {
        if (gathering != null) {
            gathering.cancel();
            gathering = null;
        }
    }

    private void withMarket(String name, LocalDate date, Record<byte[], byte[]> record, Consumer<DayCloser> action) {
        StoredMarket market = markets.get(name);
        if (market == null) {
            misrouted(name, date, record);
            return;
        }
        action.accept(market.closer());
        if (market.heard(context.currentSystemTimeMs())) {
            monitor.marketChanged(this, market.status());
        }
    }

    private void misrouted(String market, LocalDate date, Record<byte[], byte[]> record) {
        String problem = market + " belongs on partition " + Topic.partitionOf(market, partitions)
                + " and came on partition " + context.taskId().partition()
                + ". Producers must partition as Java does; for librdkafka, set partitioner=murmur2_random";
        deadLetter(record, new Fault(Fault.Reason.WRONG_PARTITION, problem));
        if (!date.equals(lastMisrouted.put(market, date))) {
            forward(
                    market,
                    OutputEvents.marketNotice(
                            market, new Advisory(Advisory.Code.WRONG_PARTITION, date, problem + ".")));
        }
    }

    private void deadLetter(Record<byte[], byte[]> record, Fault fault) {
        DeadLetter letter = fault.toDeadLetter(record, context.recordMetadata().orElseThrow());
        forward(letter.getReason(), new OutputEvent(Topic.DEAD_LETTERS, letter));
    }

    /** Stamped now, whatever the input's stamp: an old one would let retention delete the output. */
    private void forward(String key, Forwarded output) {
        if (output instanceof OutputEvent event) {
            monitor.published(event.avro());
        } else if (output instanceof ShardInput.Command) {
            // Someone is waiting, and the sync before it has had the prompt commit.
            context.commit();
        } else {
            commits.afterEvent(context);
        }
        List<? extends Forwarded> records = output instanceof ShardInput message
                ? Piece.of(
                        message,
                        limits.pieceBytes(),
                        context.taskId().partition(),
                        () -> message.recipients(key, configuration.get(ServiceSettings.SHARDS)))
                : List.of(output);
        records.forEach(value -> context.forward(new Record<>(key, value, context.currentSystemTimeMs())));
    }

    @Override
    public void close() {
        monitor.released(this);
    }
}
