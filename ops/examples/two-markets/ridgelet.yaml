markets:
  US: {currency: USD}
  JP: {currency: JPY}
portfolios:
  world:
    markets: [US, JP]
    currency: USD
    estimator: adaptive-factor
    overlap-days: 2
    long-only: true
    max-weight: 0.2
    cash-buffer: 0.002
    book: reported
