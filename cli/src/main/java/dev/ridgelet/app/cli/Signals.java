package dev.ridgelet.app.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/** For commands that run until they are stopped. */
final class Signals {

    private Signals() {}

    /**
     * Makes SIGTERM and SIGINT end the process with status 0, after the usual shutdown. Java's only means to that is
     * {@code sun.misc.Signal}, which is supported but cannot be named without a compiler warning.
     */
    static void stopIsSuccess() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            var exit = MethodHandles.insertArguments(
                    MethodHandles.lookup()
                            .findVirtual(Runtime.class, "exit", MethodType.methodType(void.class, int.class)),
                    0,
                    Runtime.getRuntime(),
                    0);
            for (String name : List.of("TERM", "INT")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(
                                null,
                                signal.getConstructor(String.class).newInstance(name),
                                MethodHandleProxies.asInterfaceInstance(
                                        handler, MethodHandles.dropArguments(exit, 0, signal)));
            }
        } catch (ReflectiveOperationException e) {
            // The shutdown is as clean without it; only the status is then the JVM's own 143 or 130.
        }
    }
}
