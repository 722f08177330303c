"""Prints the projected life expectancy at 65 from a track's latest surface.

usage: python3 read_surface.py BROKER REGISTRY_URL TRACK POPULATION
"""

import sys
from typing import Optional

from confluent_kafka import Consumer, KafkaError, KafkaException, TopicPartition
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

SURFACES = "halley.surfaces"


def latest(broker: str, key: str) -> Optional[bytes]:
    """The last committed value under the key."""
    consumer = Consumer(
        {
            "bootstrap.servers": broker,
            "group.id": "example",
            "enable.auto.commit": False,
            "auto.offset.reset": "earliest",
            "enable.partition.eof": True,
            # Halley writes in transactions, so read only what is committed.
            "isolation.level": "read_committed",
        }
    )
    try:
        unread = set(consumer.list_topics(SURFACES, timeout=20).topics[SURFACES].partitions)
        consumer.assign([TopicPartition(SURFACES, partition) for partition in unread])
        value = None
        while unread:
            message = consumer.poll(20)
            if message is None:
                raise TimeoutError(f"Kafka does not deliver {SURFACES}")
            if message.error() is None:
                if message.key() == key.encode():
                    value = message.value()
            elif message.error().code() == KafkaError._PARTITION_EOF:
                unread.discard(message.partition())
            else:
                raise KafkaException(message.error())
        return value
    finally:
        consumer.close()


def main(broker: str, registry_url: str, track: str, population: str) -> None:
    value = latest(broker, f"{track}/{population}")
    if value is None:
        sys.exit(f"{track} has no surface for {population}. See 'halley status'.")
    # Keys are plain strings, so only the value goes through Avro.
    registry = CachedSchemaRegistryClient({"url": registry_url})
    surface = MessageSerializer(registry).decode_message(value)

    year = surface["projectedYears"]["first"]
    for expectancy in surface["lifeExpectancies"]:
        if expectancy["age"] == 65:
            years = expectancy["values"][year - surface["years"]["first"]]
            print(f"{expectancy['basis'].lower()} life expectancy at 65 in {year}: {years:.4f}")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
