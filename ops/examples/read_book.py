"""Prints the shares that take a portfolio to its target. Usage: read_book.py HOST:PORT PORTFOLIO"""
import io
import sys

import avro.io
import avro.schema
from confluent_kafka import OFFSET_BEGINNING, Consumer, TopicPartition

consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": "example", "enable.auto.commit": False,
                     "isolation.level": "read_committed", "enable.partition.eof": True})
consumer.assign([TopicPartition("ridgelet.books", 0, OFFSET_BEGINNING)])
latest = None
while (message := consumer.poll(30)) is not None and not message.error():
    if message.key().decode() == sys.argv[2]:
        latest = message
consumer.close()
if latest is None:
    sys.exit(f"{sys.argv[2]} has no book")

# A header holds the writer's schema. The first ten bytes are Avro's single-object marker and fingerprint.
schema = avro.schema.parse(dict(latest.headers())["ridgelet.schema"].decode())
book = avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(latest.value()[10:])))
if book["paused"] or book["problems"] or not book["value"] or not book["target"] or book["target"]["problems"]:
    sys.exit("This book is not to be traded.")
for line in book["lines"]:
    if line["price"] and line["price"]["value"] > 0 and not line["restriction"]:
        weight = line["target"]["weight"] if line["target"] else 0
        wanted = weight * (book["value"] - book["reserve"]) / line["price"]["value"]
        print(line["instrument"], int(wanted - line["quantity"]))
