/** A driver and a modem's firmware, joined by a pseudo-terminal and run on a virtual clock. */
import { encodeFrame, signallingFrame, toHex } from '@talkpath/nxdn-core';
import { radioFileSchema } from '@talkpath/radio';
import { join } from 'node:path';
import { scratchFolder } from '../../../test/support/cli';
import { SERIAL_MODEM_DRIVERS } from '../src';
import { Firmware, type KINDS } from './firmware';

export const folder = scratchFolder();
export const channels = [2, 3].map((channel) => ({
  channel,
  outboundHz: 451e6 + channel,
  inboundHz: 456e6 + channel,
}));

export function fileOf(kind: string, options = {}) {
  const radio = { name: 'modem', driver: kind.replace(/\d/, ''), port: 'tty', channels: [2], transmit: true };
  return radioFileSchema(SERIAL_MODEM_DRIVERS, folder).parse({
    channels,
    radios: [{ ...radio, ...options }],
  });
}
export const driverOf = (kind: string) => SERIAL_MODEM_DRIVERS.find(({ name }) => kind.startsWith(name));

const sender = { rfChannel: 'RTCH', direction: 'outbound', ran: 1 } as const;
export const IDLE = encodeFrame(signallingFrame(sender, { type: 'IDLE' }));
export const numbered = (source: number) =>
  encodeFrame(signallingFrame(sender, { type: 'TX_REL', callType: 'conference', source, destination: 200 }));

export let firmware: Firmware;
export let radio;
export let seen: {
  frames: { octets: Uint8Array; startMs: number }[];
  mishaps: string[];
  warnings: string[];
  cause?: string;
};
export const plugIn = (kind: keyof typeof KINDS) => (firmware = new Firmware(kind, join(folder, 'tty')));

export function run(lengthMs: number, each?: () => void) {
  for (let ms = 0; ms < lengthMs; ms += 10) {
    each?.();
    for (let half = 0; half < 2; half++) {
      firmware.step(performance.now());
      jest.advanceTimersByTime(5);
    }
  }
}

export async function settled<T>(promise: Promise<T>): Promise<T> {
  let over = false;
  promise.catch(() => undefined).finally(() => (over = true));
  while (!over) {
    run(20);
    await new Promise(setImmediate);
  }
  return promise;
}

export async function open(kind: string, options = {}) {
  const host = {
    nowMs: () => performance.now(),
    frame: (_, frame) => seen.frames.push(frame),
    mishap: (mishap) => seen.mishaps.push(mishap),
    warn: (text) => seen.warnings.push(text),
    fail: (cause) => (seen.cause ??= cause),
  };
  radio = await settled(driverOf(kind).open(fileOf(kind, options).radios[0], host));
  run(200);
}

/** Hands the frames over as a site does, one in each period. */
export function transmit(frames: Uint8Array[], periodMs = 80) {
  for (const octets of frames) {
    radio.transmit(new Map([[2, { frames: [{ octets, startMs: performance.now() }] }]]));
    run(periodMs);
  }
}
export const gapsMs = (times: number[]) => times.slice(1).map((ms, at) => Math.round(ms - times[at]));
export const aired = () => firmware.aired.map(({ octets }) => toHex(octets));
export const speech = (count: number) => Array.from({ length: count }, (_, at) => numbered(at + 1));

/** Call within a `describe`, each of whose tests plugs a modem in. */
export function renewRigForEachTest() {
  beforeEach(() => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    seen = { frames: [], mishaps: [], warnings: [] };
    radio = undefined;
  });
  afterEach(async () => {
    await radio?.close();
    firmware.unplug();
    jest.useRealTimers();
  });
}
