// Prints each new Talkpath event as a line of JSON. It uses nothing of Talkpath but the .proto files.
//   node examples/consumer/consumer.mjs BROKER[,BROKER] TOPIC...
// Outside a checkout, first: npm install @bufbuild/buf
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createFileRegistry, fromBinary, toJson } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Kafka, logLevel } from 'kafkajs';

const [brokers, ...topics] = process.argv.slice(2);
if (topics.length === 0) {
  console.error('Usage: consumer.mjs BROKER[,BROKER] TOPIC...');
  process.exit(2);
}

// A program of your own would generate code from the schema when it is built.
const buf = fileURLToPath(import.meta.resolve('@bufbuild/buf/bin/buf'));
const protos = fileURLToPath(new URL('../../libs/proto', import.meta.url));
const descriptors = execFileSync(process.execPath, [buf, 'build', protos, '--output', '-']);
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptors));
const EventRecord = registry.getMessage('talkpath.events.v1.EventRecord');

// To drop duplicates across your own restarts as well, store these with your results.
const highestSequences = new Map();

function print({ topic, partition, message }) {
  let record;
  try {
    record = fromBinary(EventRecord, message.value);
  } catch (error) {
    // Throwing would bring the same record back for ever.
    return console.error(`Skipped ${topic} ${partition} ${message.offset}: ${error.message}`);
  }
  const stream = `${topic} ${partition} ${record.producer}`;
  if (record.sequence <= (highestSequences.get(stream) ?? 0n)) return;
  highestSequences.set(stream, record.sequence);
  console.log(JSON.stringify(toJson(EventRecord, record)));
}

const kafka = new Kafka({ brokers: brokers.split(','), logLevel: logLevel.ERROR, logCreator: () => report });
const consumer = kafka.consumer({ groupId: 'example-consumer', maxWaitTimeInMs: 500 });

function report({ log }) {
  console.error(log.message);
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => consumer.disconnect());
await consumer.subscribe({ topics, fromBeginning: true });
await consumer.run({ eachMessage: async (payload) => print(payload) });
