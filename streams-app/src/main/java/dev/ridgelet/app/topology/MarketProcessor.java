package dev.ridgelet.app.topology;

import static java.util.Objects.requireNonNull;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.config.ServiceSettings;
import dev.ridgelet.app.events.Action;
import dev.ridgelet.app.events.Commands;
import dev.ridgelet.app.events.Fault;
import dev.ridgelet.app.events.Input;
import dev.ridgelet.app.events.InputDecoder;
import dev.ridgelet.app.events.OutputEvent;
import dev.ridgelet.app.events.OutputEvents;
import dev.ridgelet.app.events.Topic;
import dev.ridgelet.app.events.TopicLimits;
import dev.ridgelet.app.topology.message.Forwarded;
import dev.ridgelet.app.topology.message.Piece;
import dev.ridgelet.app.topology.message.ShardInput;
import dev.ridgelet.app.topology.store.MarketProgress;
import dev.ridgelet.app.topology.store.StoredDays;
import dev.ridgelet.app.topology.store.StoredKind;
import dev.ridgelet.app.topology.store.ValueStore;
import dev.ridgelet.events.CommandAnswer;
import dev.ridgelet.events.DeadLetter;
import dev.ridgelet.events.OperatorCommand;
import dev.ridgelet.events.Positions;
import dev.ridgelet.internal.BadInputException;
import dev.ridgelet.internal.FailureException;
import dev.ridgelet.internal.Phrases;
import dev.ridgelet.market.Advisory;
import dev.ridgelet.market.Receipt;
import dev.ridgelet.market.internal.closing.DayCloser;
import dev.ridgelet.market.internal.closing.MarketClock;
import dev.ridgelet.market.internal.table.Column;
import dev.ridgelet.market.internal.table.Table;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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

    private final Configuration configuration;
    private final String commandsTopic;
    private final String positionsTopic;
    private final int partitions;
    private final TopicLimits limits;
    private final InputDecoder decoder;
    private final Monitor monitor;
    private final PromptCommits commits = new PromptCommits();
    private final Map<String, StoredMarket> markets = new HashMap<>();
    /** By market: these keep a misrouted feed to one notice, and one word to the shards, for each date. */
    private final Map<String, LocalDate> lastMisrouted = new HashMap<>();

    private final Map<String, LocalDate> lastWithheld = new HashMap<>();

    @SuppressWarnings("NullAway.Init") // Streams calls init first.
    private ProcessorContext<String, Forwarded> context;

    private @Nullable Cancellable gathering;

    MarketProcessor(
            Configuration configuration,
            int partitions,
            TopicLimits limits,
            Deserializer<SpecificRecord> avro,
            Monitor monitor) {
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
        stopGathering();
        List.of(markets, lastMisrouted, lastWithheld).forEach(Map::clear);
        ValueStore state = new ValueStore(context.getStateStore(RidgeletTopology.MARKET_STATE), limits.pieceBytes());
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
        RecordMetadata source = context.recordMetadata().orElseThrow();
        Input input = source.topic().equals(commandsTopic)
                ? decoder.decodeCommand(source.topic(), record.headers(), record.value())
                : source.topic().equals(positionsTopic)
                        ? decoder.decodeReport(source.topic(), record.headers(), record.value(), record.timestamp())
                        : decoder.decode(
                                source.topic(), record.headers(), record.key(), record.value(), record.timestamp());
        input.passTo(new Input.Handler() {
            @Override
            public void batch(Input.Batch batch) {
                Table rows = batch.rows();
                Supplier<Optional<String>> first = () -> IntStream.range(0, rows.size())
                        .filter(row -> !(rows.number(Column.RETURN, row) < -1))
                        .mapToObj(row -> rows.instruments()[row])
                        .findFirst();
                accept(
                        batch.market(),
                        batch.date(),
                        first,
                        batch.fault(),
                        record,
                        closer -> closer.accept(batch.date(), rows));
            }

            @Override
            public void fact(Input.MarketFact sent) {
                withMarket(
                        sent.market(),
                        sent.fact().date(),
                        record,
                        closer -> closer.objectionTo(sent.fact())
                                .ifPresentOrElse(
                                        why -> deadLetter(record, new Fault(Fault.Reason.BAD_FACT, why)),
                                        () -> monitor.received(sent.market(), closer.acceptFact(sent.fact()))));
            }

            @Override
            public void action(Input.Corporate corporate) {
                accept(
                        corporate.market(),
                        corporate.action().exDate(),
                        Optional::empty,
                        Optional.empty(),
                        record,
                        closer -> closer.acceptAction(corporate.action()));
            }

            @Override
            public void close(Input.Close close) {
                withMarket(close.market(), close.date(), record, closer -> {
                    if (record.headers().lastHeader(InputDecoder.CONFIRMED_BY) == null) {
                        closer.close(close.date(), close.nextTradeDate());
                    } else {
                        closer.confirmClose(close.date(), close.nextTradeDate());
                    }
                });
            }

            @Override
            public void command(OperatorCommand command) {
                route(command);
            }

            @Override
            public void report(Positions positions) {
                forward(
                        positions.getPortfolio(),
                        new ShardInput.Report(positions, source.partition(), source.offset(), record.timestamp()));
            }

            @Override
            public void rejected(Fault fault) {
                deadLetter(record, fault);
            }
        });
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
            Receipt receipt = take.apply(closer);
            monitor.received(market, receipt);
            if (gathering == null && closer.hasUnpublishedCorrections()) {
                gathering = context.schedule(GATHERING, PunctuationType.WALL_CLOCK_TIME, now -> publishCorrections());
            }
            receipt.refusal()
                    .map(refusal -> Fault.of(refusal, date))
                    .or(() -> rowFault)
                    .ifPresent(fault -> deadLetter(record, fault));
        });
    }

    /** Whatever a command goes on to do, it sees the corrections that were sent before it. */
    private void route(OperatorCommand command) {
        publishCorrections();
        Action action = Action.of(command);
        if (action == Action.SYNC) {
            markets.keySet().forEach(market -> forward(market, new ShardInput.Synced(command.getSyncTime())));
        } else if (action == Action.RETRACT) {
            retract(command);
        } else if (configuration.portfolios().stream()
                .anyMatch(mandate -> mandate.id().equals(command.getPortfolio()))) {
            forward(command.getPortfolio(), new ShardInput.Command(command));
        } else {
            refuse(command, Commands.noSuchPortfolio(command.getPortfolio(), configuration.portfolios()));
        }
    }

    private void retract(OperatorCommand command) {
        StoredMarket market = markets.get(command.getMarket());
        if (market != null) {
            answer(command, market.retract(command, context.currentSystemTimeMs()));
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
        forward(Commands.target(command), new Forwarded.Publish(new OutputEvent.Answer(answer)));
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
                    new Forwarded.Publish(OutputEvents.marketNotice(
                            market, new Advisory(Advisory.Code.WRONG_PARTITION, date, problem + "."))));
        }
    }

    private void deadLetter(Record<byte[], byte[]> record, Fault fault) {
        DeadLetter letter = DeadLetters.of(record, context.recordMetadata().orElseThrow(), fault);
        forward(letter.getReason(), new Forwarded.Publish(new OutputEvent.Refusal(letter)));
    }

    /** Stamped now, whatever the input's stamp: an old one would let retention delete the output. */
    private void forward(String key, Forwarded output) {
        output.forTopics().forEach(event -> monitor.published(event.avro()));
        output.forShards().forEach(message -> commits.afterEvent(context));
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
