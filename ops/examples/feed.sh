#!/bin/sh
# Sends one return and a close as JSON. Usage: feed.sh HOST:PORT
kcat -P -b "$1" -t ridgelet.returns -k US -X partitioner=murmur2_random -X enable.idempotence=true <<'EVENTS'
{"market":"US","tradeDate":"2024-03-28","instrument":"ABC","value":-0.0106}
{"type":"MarketClose","market":"US","tradeDate":"2024-03-28","nextTradeDate":"2024-04-01"}
EVENTS
