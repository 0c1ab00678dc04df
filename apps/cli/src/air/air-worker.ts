/** Simulated radios and the air between them and the gateways, in real time, on a thread of their own. */
import { parentPort, workerData } from 'node:worker_threads';
import { Random } from '@talkpath/dsp';
import { AirServer, BLOCK_SAMPLES, LINK_SAMPLE_RATE } from '@talkpath/sample-link';
import { madeUpVoice, type RadioEvent, SampleAir, Tally, Users } from '@talkpath/simulator';
import { NETWORK_UNIT } from '@talkpath/trunking';
import { Faces } from '../demo/faces';
import type { AirControls, AirQuestion, AirSetup } from './protocol';
import { type Reception, Transmission } from './transmission';

const DEMO_TALK_S = 3;

const { network, crowd, seed } = workerData as AirSetup;
const random = new Random(seed + 1);
const faces = new Faces();
const users = new Users(crowd, { network, seed, observer });
const air = new SampleAir(users.field, { sampleRate: LINK_SAMPLE_RATE, ebN0Db: crowd.air.ebN0Db }, random);
const queued = new Set<number>();
const followed = new Map<Transmission, (reception: Reception) => void>();
let count: { tally: Tally; events: RadioEvent[] } | undefined;
let probe: number | undefined;
let onBusy: (() => void) | undefined;

function observer(event: RadioEvent): void {
  count?.tally.add(event);
  faces.add(event);
  for (const transmission of followed.keys()) transmission.add(event);
  if (!event.type.startsWith('voice')) count?.events.push(event);
  if (event.type === 'queued') queued.add(event.unit);
  if (event.type === 'call-joined' || event.type === 'talk-outcome') queued.delete(event.unit);
  if (
    event.type === 'request-sent' &&
    queued.size > 0 &&
    users.field.radios.some(({ state }) => state === 'talking')
  )
    onBusy?.();
}

const press = (unit: number, seconds: number, emergency = false) =>
  users.field.operate(unit, (radio, nowMs) =>
    radio.press({ voice: madeUpVoice(seconds, false, random), emergency }, nowMs),
  );

const server = new AirServer((outbound) => {
  users.advance(air.nowMs);
  for (const [transmission, resolve] of followed)
    if (transmission.isOver(air.nowMs) && followed.delete(transmission)) resolve(transmission.reception);
  if (probe) users.field.operate(probe, ({ state, unit }) => state === 'idle' && controls.press(unit));
  return air.step(outbound, BLOCK_SAMPLES);
});
const listening = server.listen();
server.start();

const controls: AirControls = {
  address: () => listening,
  radios: () =>
    users.field.radios.map(({ unit, state, registeredSite }) => ({ unit, state, site: registeredSite })),
  setLoad(on, unit) {
    probe = on ? unit : undefined;
    if (crowd.conversations) crowd.conversations.until = on ? Infinity : 0;
  },
  press: (unit) => press(unit, 1),
  talk: (unit, seconds) =>
    new Promise((resolve) => {
      followed.set(new Transmission(unit, air.nowMs), resolve);
      press(unit, seconds);
    }),
  busyMoment: () => new Promise((resolve) => (onBusy = resolve)),
  demoState: () => ({
    chatter: crowd.chatter?.until === Infinity,
    radios: users.field.radios.map(({ unit, group, state, registeredSite: site }) => ({
      ...{ unit, group, state, site },
      ...faces.of(unit),
    })),
  }),
  async key(unit, emergency) {
    const transmission = new Transmission(unit, air.nowMs);
    const over = new Promise<Reception>((resolve) => followed.set(transmission, resolve));
    press(unit, DEMO_TALK_S, emergency);
    const { grantMs, heard: byUnit } = await over;
    const heard: Record<number, number> = {};
    for (const { unit: listener, registeredSite: site } of users.field.radios)
      if (site && byUnit[listener]) heard[site] = (heard[site] ?? 0) + 1;
    return { outcome: transmission.outcome, queued: transmission.queued, grantMs, heard };
  },
  text(unit, text) {
    const to = { callType: 'individual', destination: NETWORK_UNIT } as const;
    const data = new TextEncoder().encode(text);
    users.field.operate(unit, (radio, nowMs) =>
      radio.send({ kind: 'short-data', to, data, confirmed: true }, nowMs),
    );
  },
  setChatter(on) {
    if (crowd.chatter) crowd.chatter.until = on ? Infinity : 0;
  },
  beginCount() {
    count = { tally: new Tally(users.members()), events: [] };
  },
  endCount() {
    if (!count) throw new Error('No count was begun');
    const { tally, events } = count;
    count = undefined;
    return { tallied: tally.result(air.nowMs), missedSpeech: tally.missedSpeech(), events };
  },
};

parentPort?.on('message', ({ id, method, args }: AirQuestion) => {
  const result = (controls[method] as (...given: unknown[]) => unknown)(...args);
  void Promise.resolve(result).then((answer) => parentPort?.postMessage({ id, answer }));
});
