"""Prints each rebalance's id and the sum of its weights. Usage: read_weights.py HOST:PORT"""
import io
import sys

import avro.io
import avro.schema
from confluent_kafka import OFFSET_BEGINNING, Consumer, TopicPartition

consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": "example", "enable.auto.commit": False,
                     "isolation.level": "read_committed", "enable.partition.eof": True})
consumer.assign([TopicPartition("ridgelet.weights", 0, OFFSET_BEGINNING)])
while (message := consumer.poll(30)) is not None and not message.error():
    # A header holds the writer's schema. The first ten bytes are Avro's single-object marker and fingerprint.
    schema = avro.schema.parse(dict(message.headers())["ridgelet.schema"].decode())
    weights = avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(message.value()[10:])))
    print(weights["rebalanceId"], round(sum(position["weight"] for position in weights["positions"]), 9))
consumer.close()
