package dev.ridgelet.portfolio;

/**
 * One line of a rebalance. Weights are shares of the book's net value; negative is short.
 *
 * @param sector empty if the feed gave none
 * @param weight the target; 0 for an instrument that leaves
 * @param previousWeight the drifted weight just before the rebalance
 * @param riskShare its share of the book's variance under a factor model of the window; the shares sum to 1
 */
public record Position(Instrument instrument, String sector, double weight, double previousWeight, double riskShare) {

    /** The change of weight; positive buys. */
    public double trade() {
        return weight - previousWeight;
    }
}
