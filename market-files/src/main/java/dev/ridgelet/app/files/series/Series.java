package dev.ridgelet.app.files.series;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers by the id of their date, in pages so that memory stays near the size of the numbers. */
final class Series {
    private static final int PAGE = 64;

    private double[] @Nullable [] pages = new double[0][];

    /** Stores a value, and returns the one that was there; NaN if none was. */
    double put(int id, double value) {
        if (id / PAGE >= pages.length) {
            pages = Arrays.copyOf(pages, 2 * (id / PAGE) + 1);
        }
        double[] page = pages[id / PAGE];
        if (page == null) {
            page = Grid.Column.blank(PAGE);
            pages[id / PAGE] = page;
        }
        double old = page[id % PAGE];
        page[id % PAGE] = value;
        return old;
    }

    interface Visitor {
        void visit(int id, double value);
    }

    /** Passes on every value, and frees the memory. */
    void drain(Visitor visitor) {
        for (int p = 0; p < pages.length; p++) {
            double[] page = pages[p];
            for (int k = 0; page != null && k < PAGE; k++) {
                if (!Double.isNaN(page[k])) {
                    visitor.visit(p * PAGE + k, page[k]);
                }
            }
        }
        pages = new double[0][];
    }
}
