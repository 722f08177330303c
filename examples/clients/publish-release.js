// Publishes a release, and prints the first valuation of a portfolio that rests on it.
//   node publish-release.js BROKER REGISTRY_URL RELEASE.json PORTFOLIO
import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

/**
 * The fields of a Valuation that are used here.
 * @typedef {object} Valuation
 * @property {number} sequence
 * @property {{release: string | null}[]} calibrations
 * @property {{presentValue: {value: number}}} total
 */

const RELEASES = "halley.releases";
const VALUATIONS = "halley.valuations";
const MILLISECONDS_A_DAY = 86_400_000;

const [broker, registryUrl, file, portfolio] = process.argv.slice(2);
if (!portfolio) {
  console.error("usage: node publish-release.js BROKER REGISTRY_URL RELEASE.json PORTFOLIO");
  process.exit(2);
}
const release = JSON.parse(await readFile(file, "utf8"));
// An Avro date counts the days since 1970.
release.published = Date.parse(release.published) / MILLISECONDS_A_DAY;

const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
// Halley owns the schemas: write with the registered one, and register none.
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});

const producer = kafka.producer({ allowAutoTopicCreation: false });
await producer.connect();
const value = await serializer.serialize(RELEASES, release);
await producer.send({ topic: RELEASES, messages: [{ key: release.population, value }] });
await producer.disconnect();

// Halley writes in transactions, so read only what is committed.
const consumer = kafka.consumer({ groupId: `example-${randomUUID()}`, readUncommitted: false, maxWaitTimeInMs: 200 });
await consumer.connect();
await consumer.subscribe({ topic: VALUATIONS, fromBeginning: true });
const timer = setTimeout(() => {
  console.error(`No valuation of ${portfolio} names ${release.id} after a minute. See 'halley status'.`);
  process.exit(1);
}, 60_000);

/** @type {Valuation} */
const valuation = await new Promise((resolve, reject) => {
  consumer.on(consumer.events.CRASH, ({ payload }) => payload.restart || reject(payload.error));
  consumer
    .run({
      eachMessage: async ({ message }) => {
        if (message.value && message.key?.toString() === portfolio) {
          /** @type {Valuation} */
          const one = await deserializer.deserialize(VALUATIONS, message.value);
          if (one.calibrations.some((calibration) => calibration.release === release.id)) resolve(one);
        }
      },
    })
    .catch(reject);
});
clearTimeout(timer);
await consumer.disconnect();
console.log(`${portfolio}, valuation ${valuation.sequence}: ${valuation.total.presentValue.value.toFixed(2)}`);
