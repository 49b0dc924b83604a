#!/usr/bin/env python3
"""Ridgelet2 in dense NumPy and SciPy, as a quant would write it: the baseline for speed.

    baseline.py estimate|backtest|time FILE [--window T]

FILE is a clean wide CSV of decimal returns, plain or gzipped. Arrays are days by instruments.
"""
import argparse
import csv
import gzip
import time
from dataclasses import dataclass
from typing import Callable, Iterator

import numpy as np
from scipy import linalg

Array = np.ndarray
Solver = Callable[[Array], Array]

TAU = 1e-8
FOLDS = 5
GRID = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 3.0, np.inf)
MAX_FACTORS = 8
VARIANCE_FLOOR = 1e-6
MIN_EIGENVALUE = 1e-6
RANK_TOLERANCE = 1e-12


def budget(w: Array) -> Array:
    return w / w.sum()


def ridge_weights(x: Array, solve_omega: Solver, tau: float = TAU) -> Array:
    """Weights proportional to (X'X/T + tau*Omega)^-1 1, given a way to apply Omega^-1."""
    t, n = x.shape
    if n <= t:
        return budget(np.linalg.solve(x.T @ x / t + tau * np.linalg.inv(solve_omega(np.eye(n))), np.ones(n)))
    z = solve_omega(np.c_[np.ones(n), x.T])
    a, b = z[:, 0], z[:, 1:]
    return budget(a - b @ np.linalg.solve(t * tau * np.eye(t) + x @ b, x @ a))


def spectrum(x: Array) -> tuple[Array, Array]:
    """The non-zero eigenvalues of X'X/T, largest first, and their eigenvectors as rows."""
    _, s, vt = np.linalg.svd(x, full_matrices=False)
    keep = s**2 > RANK_TOLERANCE * s[0] ** 2
    return s[keep] ** 2 / len(x), vt[keep]


def floored(variances: Array) -> Array:
    return np.maximum(variances, VARIANCE_FLOOR * variances.mean())


def factor_count(x: Array) -> int:
    values, _ = spectrum(x)
    k = min(MAX_FACTORS, len(values) // 2)
    return int(np.argmax(values[:k] / values[1 : k + 1])) + 1 if k else 0


class Poet:
    """The residual covariance of one window, ready to be thresholded at any C1."""

    def __init__(self, x: Array, factors: int):
        t, n = x.shape
        v = np.linalg.eigh(x @ x.T)[1][:, t - factors :]
        u = x - v @ (v.T @ x)
        squares = u * u
        self.x, self.cov = x, u.T @ u / t
        theta = np.maximum(squares.T @ squares / t - self.cov**2, 0)
        root_log = np.sqrt(np.log(n))
        eta = (factors * root_log + factors**2 + root_log) / np.sqrt(t) + factors**3 / np.sqrt(n)
        self.threshold = eta * np.sqrt(theta)
        self.variances = floored(np.diag(self.cov))

    def omega(self, c1: float) -> Array:
        if np.isinf(c1):
            return np.diag(self.variances)
        excess = np.abs(self.cov) - c1 * self.threshold
        omega = self.cov * (excess >= 0)
        np.fill_diagonal(omega, self.variances)
        return omega

    def weights(self, c1: float) -> Array | None:
        """None where the thresholded matrix is not admissible."""
        omega = self.omega(c1)
        if np.count_nonzero(omega) == len(omega):
            return ridge_weights(self.x, lambda b: b / self.variances[:, None])
        try:
            linalg.cho_factor(omega - MIN_EIGENVALUE * np.diag(self.variances), check_finite=False)
        except linalg.LinAlgError:
            return None
        factor = linalg.cho_factor(omega, check_finite=False)
        return ridge_weights(self.x, lambda b: linalg.cho_solve(factor, b, check_finite=False))


def folds(x: Array) -> Iterator[tuple[Array, Array]]:
    for k in range(FOLDS):
        held = np.arange(k * len(x) // FOLDS, (k + 1) * len(x) // FOLDS)
        yield np.delete(x, held, 0), x[held]


@dataclass
class Fit:
    weights: Array
    factors: int
    c1: float
    kept_pairs: int
    forecast_variance: float


def fit_ridgelet2(x: Array) -> Fit:
    factors = factor_count(x)
    loss = dict.fromkeys(GRID, 0.0)
    for train, held in folds(x):
        poet = Poet(train, factors)
        for c1 in list(loss):
            w = poet.weights(c1)
            if w is None:
                del loss[c1]
            else:
                loss[c1] += ((held @ w) ** 2).sum()
    poet = Poet(x, factors)
    while True:
        best = min(loss.values())
        c1 = max(c for c in loss if loss[c] <= best * (1 + 1e-9))
        w = poet.weights(c1)
        if w is not None:
            kept = (np.count_nonzero(poet.omega(c1)) - x.shape[1]) // 2
            return Fit(w, factors, c1, int(kept), loss[c1] / len(x))
        del loss[c1]


def onto(calendar: Array, dates: Array, returns: Array) -> Array:
    """Compounds each row into the first calendar day on or after its date."""
    aligned = np.full((len(calendar), returns.shape[1]), np.nan)
    for day, row in zip(np.searchsorted(calendar, dates), returns):
        if day < len(aligned):
            old = aligned[day]
            aligned[day] = np.where(np.isnan(old), row, np.where(np.isnan(row), old, old + row + old * row))
    return aligned


@dataclass
class Panel:
    """Returns on trading days; NaN where an instrument has none."""

    dates: Array
    names: Array
    returns: Array

    @staticmethod
    def read(path: str) -> "Panel":
        with (gzip.open if path.endswith(".gz") else open)(path, "rt", newline="") as file:
            header, *rows = csv.reader(file)
        returns = np.array([[float(cell or "nan") for cell in row[1:]] for row in rows])
        dates = np.array([row[0] for row in rows], "datetime64[D]")
        counts = (~np.isnan(returns)).sum(1)
        full = [n > 0 and 2 * n >= np.median(counts[max(0, i - 5) : i] if i else 0) for i, n in enumerate(counts)]
        return Panel(dates[full], np.array(header[1:]), onto(dates[full], dates, returns))

    def estimate(self, end: int, window: int) -> tuple[Array, Array]:
        """The eligible instruments' mask and their weights, from the days before index end."""
        x = self.returns[end - window : end]
        seen = (~np.isnan(x)).sum(0)
        eligible = (seen == window) & (2 * (x == 0).sum(0) <= seen)
        return eligible, fit_ridgelet2(x[:, eligible]).weights

    def rebalances(self, window: int) -> Iterator[tuple[np.datetime64, Array, Array, Array]]:
        """For each month end: its date, the eligible mask, the weights and the next month's model returns."""
        month = self.dates.astype("datetime64[M]")
        starts = [*(np.flatnonzero(month[1:] != month[:-1]) + 1), len(month)]
        for start, stop in zip(starts, starts[1:]):
            if start >= window:
                eligible, w = self.estimate(start, window)
                yield self.dates[start - 1], eligible, w, np.nan_to_num(self.returns[start:stop, eligible]) @ w


def print_backtest(panel: Panel, window: int) -> None:
    daily = np.concatenate([returns for *_, returns in panel.rebalances(window)])
    print(f"risk {daily.std(ddof=1) * np.sqrt(252):.6f} over {len(daily)} days")


def print_time(x: Array) -> None:
    seconds = []
    for _ in range(7 if x.shape[1] <= 1000 else 2):
        start = time.perf_counter()
        fit_ridgelet2(x)
        seconds.append(time.perf_counter() - start)
    print(f"ridgelet2 N={x.shape[1]} T={len(x)}: {1000 * min(seconds):.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", choices=["estimate", "backtest", "time"])
    parser.add_argument("file")
    parser.add_argument("--window", type=int, default=22)
    args = parser.parse_args()
    panel = Panel.read(args.file)
    if args.command == "backtest":
        print_backtest(panel, args.window)
    elif args.command == "time":
        x = panel.returns[-args.window :]
        print_time(x[:, ~np.isnan(x).any(0)])
    else:
        eligible, w = panel.estimate(len(panel.dates), args.window)
        print("instrument,weight", *(f"{name},{float(v)!r}" for name, v in zip(panel.names[eligible], w)), sep="\n")


if __name__ == "__main__":
    main()
