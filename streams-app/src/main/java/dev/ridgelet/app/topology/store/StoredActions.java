package dev.ridgelet.app.topology.store;

import dev.ridgelet.market.InstrumentAction;
import java.util.function.Consumer;

/** A market's corporate actions. Both stages keep them. */
public final class StoredActions {
    private StoredActions() {}

    public static void keep(ValueStore store, String market, InstrumentAction action) {
        String key = StoredKind.ACTION.key(market + "/" + action.key());
        if (action.withdrawn()) {
            store.delete(key);
        } else {
            store.put(key, action.toBytes());
        }
    }

    public static void restore(ValueStore store, String market, Consumer<InstrumentAction> listener) {
        store.scan(
                StoredKind.ACTION.key(market + "/"),
                (key, action) -> listener.accept(InstrumentAction.fromBytes(action)));
    }
}
