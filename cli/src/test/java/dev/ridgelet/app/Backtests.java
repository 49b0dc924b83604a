package dev.ridgelet.app;

import dev.ridgelet.app.config.Configuration;
import dev.ridgelet.app.files.Panel;
import dev.ridgelet.app.files.PanelReader;
import dev.ridgelet.app.files.source.ReadOptions;
import dev.ridgelet.app.results.Results;
import dev.ridgelet.app.run.Feed;
import dev.ridgelet.app.run.Progress;
import dev.ridgelet.app.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the service must equal. */
public final class Backtests {
    private Backtests() {}

    /** What a backtest gives on these tapes. */
    public static Output of(Configuration configuration, Path folder, Tape... tapes) throws IOException {
        List<Feed> feeds = new ArrayList<>();
        for (Tape tape : tapes) {
            Panel panel = new PanelReader(ReadOptions.DETECT, remark -> {})
                    .read(tape.write(Files.createTempFile(folder, tape.market, ".csv")));
            feeds.add(new Feed(tape.market, panel, LocalDate.MIN, LocalDate.MAX));
        }
        return of(new Run(configuration, feeds).backtest(Progress.NONE));
    }

    public static Output of(Results results) {
        Output output = new Output();
        results.portfolios()
                .forEach(p -> Stream.of(p.weights(), p.rebalances(), p.days(), p.notices())
                        .forEach(output.events::addAll));
        return output;
    }
}
