package dev.ridgelet.app.study;

import dev.ridgelet.app.files.output.CsvOutput;
import dev.ridgelet.app.report.Page;
import dev.ridgelet.app.report.Table;
import java.util.List;

/** A finished study. */
public interface Study {

    void writeCsv(CsvOutput out);

    Page page();

    /** What to show on a terminal. */
    List<Table<?>> summary();
}
