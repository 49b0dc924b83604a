package dev.ridgelet.estimator;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** A factorised dense positive-definite matrix.  */
final class Cholesky {
    private final LinearSolverDense<DMatrixRMaj> solver;

    private Cholesky(LinearSolverDense<DMatrixRMaj> solver) {
        this.solver = solver;
    }

    /** Empty if the matrix is not positive definite. */
    static Optional<Cholesky> tryOf(double[][] symmetric) {
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(symmetric.length);
        return solver.setA(new DMatrixRMaj(symmetric)) ? Optional.of(new Cholesky(solver)) : Optional.empty();
    }

    static Cholesky of(double[][] symmetric) {
        return tryOf(symmetric)
                .orElseThrow(() -> new EstimationException("the window is too badly conditioned to solve"));
    }

    double[][] solve(double[][] rows) {
        return Matrices.ofRows(rows.length, k -> solve(rows[k]));
    }

    synchronized double[] solve(double[] b) {
        DMatrixRMaj x = new DMatrixRMaj(b.length, 1);
        solver.solve(new DMatrixRMaj(b), x);
        return x.data;
    }
}
