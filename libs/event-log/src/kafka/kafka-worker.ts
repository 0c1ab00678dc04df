import { parentPort, workerData } from 'node:worker_threads';
import { Sender } from './sender';
import type { FromSender, SenderSetup, ToSender } from './sender-thread';

const { config, prefix } = workerData as SenderSetup;
const sender = new Sender(config, prefix);
const answer = (message: FromSender) => parentPort?.postMessage(message);

parentPort?.on('message', ({ id, topic, parcels }: ToSender) => {
  const buffers = parcels.map(({ buffer, byteOffset, length }) => Buffer.from(buffer, byteOffset, length));
  sender.send(topic, buffers).then(
    () => answer({ id }),
    (error: unknown) => answer({ id, problem: error instanceof Error ? error.message : String(error) }),
  );
});
