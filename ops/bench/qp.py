#!/usr/bin/env python3
"""Solves the problem that SolveBenchmark wrote with CVXOPT, a general solver, and prints its milliseconds and its largest difference in a weight.

    qp.py PROBLEM LOWEST HIGHEST GROSS
    qp.py PROBLEM index

The unknowns are the weights, the size of each trade and, with shorts, the size of each weight. The tolerance is the loosest that
brings every weight within 1e-6 of Ridgelet's, or else the tightest tried.
"""
import json
import sys
import time
from pathlib import Path

from cvxopt import matrix, solvers, sparse, spmatrix

HURDLE = 0.1


def main() -> None:
    loaded = Path("/proc/self/maps")
    if loaded.exists() and "/blas/libblas" in loaded.read_text():
        sys.exit("CVXOPT has Debian's reference BLAS, which makes it ten times as slow as it should be. Install libopenblas0.")
    with open(sys.argv[1]) as lines:
        held, ours, *rows = (matrix(json.loads(line)) for line in lines)
    n = len(held)
    is_index = sys.argv[2] == "index"
    low, high, gross = (0, 0, 1) if is_index else map(float, sys.argv[2:5])
    rows, rules = rows[:n], rows[n:]
    size = (3 if low < 0 else 2) * n
    covariance = matrix([[row] for row in rows])
    quadratic = matrix(0.0, (size, size))
    quadratic[:n, :n] = 2 * covariance / (held.T * covariance * held)[0]
    weights, trades, *sizes = (spmatrix(1.0, range(n), range(start, start + n), (n, size)) for start in range(0, size, n))
    ones = matrix(1.0, (n, 1))
    inequalities = [(weights, rules[0] if is_index else high * ones), (-weights, -low * ones), (weights - trades, held), (-weights - trades, -held)]
    for each in sizes:
        inequalities += [(weights - each, 0 * ones), (-weights - each, 0 * ones), (sparse(ones.T * each), matrix(gross))]
    if is_index:
        _, sectors, lows, highs, turnover = rules
        members = spmatrix(1.0, [int(sector) for sector in sectors], range(n), (len(lows), size))
        inequalities += [(members, highs), (-members, -lows), (sparse(ones.T * trades), turnover)]
    left, right = sparse([row for row, _ in inequalities]), matrix([bound for _, bound in inequalities])
    for tolerance in (1e-7, 1e-8, 1e-9, 1e-10, 1e-11):
        start = time.perf_counter()
        answer = solvers.qp(quadratic, (0.0 if is_index else HURDLE) * trades.T * ones, left, right, ones.T * weights, matrix(1.0),
                            options=dict(show_progress=False, abstol=tolerance, reltol=tolerance, feastol=tolerance))
        taken, gap = time.perf_counter() - start, max(abs(answer["x"][:n] - ours))
        if gap <= 1e-6:
            break
    print(1000 * taken, gap)


if __name__ == "__main__":
    main()
