/**
 * Self-contained HTML. A {@link dev.ridgelet.app.report.Page} is a list of sections holding figures, tables and charts;
 * the report, the studies and the status page all fill the same template, which escapes every value.
 */
@NullMarked
package dev.ridgelet.app.report;

import org.jspecify.annotations.NullMarked;
