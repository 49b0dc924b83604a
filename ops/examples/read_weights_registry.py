"""The same through a schema registry. Usage: read_weights_registry.py HOST:PORT URL USER:PASSWORD"""
import sys

from confluent_kafka import OFFSET_BEGINNING, Consumer, TopicPartition
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

registry = CachedSchemaRegistryClient({"url": sys.argv[2], "basic.auth.credentials.source": "USER_INFO",
                                       "basic.auth.user.info": sys.argv[3]})
decoder = MessageSerializer(registry)
consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": "example", "enable.auto.commit": False,
                     "isolation.level": "read_committed", "enable.partition.eof": True})
consumer.assign([TopicPartition("ridgelet.weights", 0, OFFSET_BEGINNING)])
while (message := consumer.poll(30)) is not None and not message.error():
    weights = decoder.decode_message(message.value())
    print(weights["rebalanceId"], round(sum(position["weight"] for position in weights["positions"]), 9))
consumer.close()
