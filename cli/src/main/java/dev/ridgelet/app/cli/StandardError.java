package dev.ridgelet.app.cli;

import java.io.FileDescriptor;

/** The launcher filters one JVM warning out of descriptor 2, and passes the real standard error as another. */
final class StandardError {

    private StandardError() {}

    /** Points standard error back at the real one, so that messages are in order and complete when the process ends. */
    static void reclaim() {
        Integer real = Integer.getInteger("ridgelet.stderr");
        if (real != null) {
            try {
                var number = FileDescriptor.class.getDeclaredField("fd");
                number.setAccessible(true);
                number.setInt(FileDescriptor.err, real);
            } catch (ReflectiveOperationException | RuntimeException e) {
                // Messages still arrive, through the filter.
            }
        }
    }
}
