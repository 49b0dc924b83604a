package dev.ridgelet.app.run;

/** Hears how far long work has got, from any thread. */
public interface Progress {
    Progress NONE = (done, total) -> {};

    void report(long done, long total);
}
