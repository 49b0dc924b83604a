package dev.ridgelet.portfolio.internal.limits;

import static dev.ridgelet.portfolio.PortfolioSettings.MAX_GROSS;
import static dev.ridgelet.portfolio.PortfolioSettings.MAX_TURNOVER;
import static dev.ridgelet.portfolio.PortfolioSettings.TRADE_HURDLE;

import dev.ridgelet.internal.settings.Setting;
import dev.ridgelet.portfolio.Instrument;
import dev.ridgelet.portfolio.Limits;
import dev.ridgelet.portfolio.PortfolioSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A limit or a price on the sum of absolute weights or trades, which takes just one rule. */
record TradeLimit(Consumer<Rules> rule) implements Limit {
    static List<Limit> of(Limits limits) {
        List<Limit> all = new ArrayList<>();
        BiConsumer<Setting<Double>, Consumer<Rules>> add = (setting, rule) -> {
            if (!limits.get(setting).equals(setting.byDefault())) {
                all.add(new TradeLimit(rule));
            }
        };
        // Without shorts, the gross is always 1.
        if (!limits.get(PortfolioSettings.LONG_ONLY)) {
            add.accept(MAX_GROSS, rules -> rules.gross(MAX_GROSS.name(), limits.get(MAX_GROSS)));
        }
        add.accept(MAX_TURNOVER, rules -> rules.turnover(MAX_TURNOVER.name(), limits.get(MAX_TURNOVER)));
        add.accept(TRADE_HURDLE, rules -> rules.hurdle(TRADE_HURDLE.name(), limits.get(TRADE_HURDLE)));
        return all;
    }

    @Override
    public void state(List<Instrument> instruments, Facts facts, Rules rules) {
        rule.accept(rules);
    }
}
