# An example for live trading. docs/settings.md lists every setting.
portfolios:
  # The long-memory target has the least risk of the estimators, and the limit keeps the book
  # out of a takeover target whose price has stopped moving.
  us-minimum-variance:
    markets: [US]
    estimator: ridgelet2-long
    window: 22
    max-weight: 0.05
    cost-bps: 5
    # If a quarter of the book lacks data, the feed is at fault: keep the old weights.
    max-exit: 0.25
    # A gap or two in the window does not sell a holding. Three silent or frozen days in a row do.
    lead-coverage: 0.9
    max-silent-days: 2

  # The paper's method, with no limits, to compare with.
  us-paper:
    markets: [US]
    estimator: ridgelet2
    window: 22
