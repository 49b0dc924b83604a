package dev.ridgelet.estimator;

/** There are no weights for this window. The message says why, in words fit for an operator. */
public class EstimationException extends RuntimeException {

    public EstimationException(String reason) {
        super(reason);
    }
}
