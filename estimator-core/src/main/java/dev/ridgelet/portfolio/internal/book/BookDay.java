package dev.ridgelet.portfolio.internal.book;

import java.time.LocalDate;

/**
 * A reported book at the close of one trading day.
 *
 * @param value NaN if the report's cash is not known
 * @param netReturn the change in value since the day before, less the flow. It includes what trading has cost. NaN on the first day.
 * @param flow the money that the reports since the day before say was paid in
 * @param heldReturn what the book of the day before would have earned without a trade
 */
public record BookDay(LocalDate date, double value, double netReturn, double flow, double cash, double heldReturn) {}
