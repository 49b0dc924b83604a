# The rules that MSCI's minimum-volatility indexes are reported to follow. It is a likeness, and replicates no index.
portfolios:
  index:
    markets: [US]
    estimator: adaptive-factor
    parent: sp500
    long-only: true
    max-weight: 0.015
    max-parent-multiple: 20
    min-holding: 0.0005
    group-bounds: {sector: {around-parent: 0.05}}
    max-turnover: 0.2 # buys and sells, so 10% one way
    months: [5, 11]
    trade-lag-days: 9
