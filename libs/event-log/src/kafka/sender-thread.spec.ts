import { SenderThread } from './sender-thread';

// A real thread, which dies of an empty batch and takes any other.
jest.mock('node:worker_threads', () => {
  const { Worker } = jest.requireActual('node:worker_threads');
  const script = `
    const { parentPort } = require('node:worker_threads');
    parentPort.on('message', ({ id, parcels }) => {
      if (parcels.length === 0) throw new Error('the thread died');
      parentPort.postMessage({ id });
    });`;
  return { Worker: jest.fn(() => new Worker(script, { eval: true })) };
});

it('fails what was in flight when its thread dies, and sends the next batch from a new one', async () => {
  const sender = new SenderThread({ brokers: [] }, 'test');
  const batch = [Buffer.of(1)];
  const outcomes = await Promise.allSettled([sender.send('calls', []), sender.send('air', batch)]);
  expect(outcomes.map(({ reason }) => reason?.message)).toEqual(['the thread died', 'the thread died']);
  await expect(sender.send('air', batch)).resolves.toBeUndefined();
  sender.close();
});
