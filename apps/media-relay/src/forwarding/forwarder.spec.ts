import {
  decodeFrame,
  encodeFrame,
  MediaSession,
  newMediaKey,
  newNonce,
  NO_PAYLOAD,
  readEnvelope,
} from '@talkpath/media';
import { EARLY_FRAMES } from '@talkpath/trunking';
import { FROM_ONE_END } from './end-state';
import { Forwarder, HANDOVER_MS } from './forwarder';
import { FROM_ALL_HOSTS, FROM_ONE_HOST } from './stranger-gate';

const ends = [1, 2, 3].map((id) => ({ id, key: newMediaKey() }));
const snapshot = { type: 'snapshot' as const, ends, routes: [{ callId: 'a-1', ends: [1, 2] }] };
const ELSEWHERE = 99;

let forwarder: Forwarder;
/** Each end's port is its ID. */
let sent: { packet: Buffer; port: number }[];

function startRelay() {
  sent = [];
  forwarder = new Forwarder((packet, { port }) => sent.push({ packet, port }) > 0);
  forwarder.apply(snapshot, 0);
}
beforeEach(startRelay);

/** Returns what the relay sent because of the packet. */
function deliver(packet: Buffer, port: number, nowMs = 0) {
  forwarder.receive(packet, { host: '127.0.0.1', port }, nowMs);
  return sent.splice(0);
}

function join(id: number, nowMs = 0) {
  const session = (relayNonce: bigint) =>
    new MediaSession('end', ends[id - 1].key, { end: id, endNonce: newNonce(), relayNonce });
  const [challenge] = deliver(session(0n).seal(NO_PAYLOAD), id, nowMs);
  const own = session(readEnvelope(challenge.packet)!.relayNonce);
  const first = own.seal(NO_PAYLOAD);
  const read = ({ packet }: { packet: Buffer }) =>
    decodeFrame(own.open(packet, readEnvelope(packet)!) as Buffer)?.payload.toString() ?? [];
  return {
    first,
    waiting: deliver(first, id, nowMs).flatMap(read),
    read,
    keepalive: () => own.seal(NO_PAYLOAD),
    say: (text: string, callId = 'a-1', from = id) =>
      own.seal(encodeFrame({ from, run: 1n, count: 0, callId, payload: Buffer.from(text) })),
  };
}

const ports = (packets: typeof sent) => packets.map(({ port }) => port);

it('copies a frame to the other ends of its call only', () => {
  const [one, two] = [join(1), join(2), join(3)];
  const copies = deliver(one.say('hello'), 1);
  expect(ports(copies)).toEqual([2]);
  expect(two.read(copies[0])).toBe('hello');
  expect(forwarder.counters).toMatchObject({ forwarded: 1, sessions: 3, keepalives: 3 });
});

it('drops a frame that is outside its route, or in the name of another end', () => {
  const [one, , three] = [join(1), join(2), join(3)];
  expect(deliver(three.say('x'), 3)).toEqual([]);
  expect(deliver(one.say('x', 'a-2'), 1)).toEqual([]);
  expect(deliver(three.say('x', 'a-1', 1), 3)).toEqual([]);
  deliver(one.keepalive(), 1, EARLY_FRAMES.forMs);
  expect(forwarder.counters.dropped).toMatchObject({
    'not-in-call': 1,
    'unknown-call': 1,
    'wrong-sender': 1,
  });
});

it.each([
  ['a route', { type: 'set-route', callId: 'a-2', ends: [1, 2] }],
  ["a new leader's snapshot", { ...snapshot, routes: [{ callId: 'a-2', ends: [1, 2] }] }],
  [
    'a list in which the call grows',
    { type: 'set-routes', routes: [[1], [1, 2]].map((ends) => ({ callId: 'a-2', ends })) },
  ],
])('sends on the frames that came before %s, if their sender is in it', (_, change) => {
  const [one, two, three] = [join(1), join(2), join(3)];
  deliver(one.say('first', 'a-2'), 1);
  deliver(three.say('uninvited', 'a-2'), 3);
  deliver(one.say('second', 'a-2'), 1);
  forwarder.apply(change, 900);
  expect(ports(sent)).toEqual([2, 2]);
  expect(sent.map(two.read)).toEqual(['first', 'second']);
  expect(forwarder.counters.dropped).toMatchObject({ 'not-in-call': 1, 'unknown-call': 0 });
});

it.each([
  ['lacks a site', [{ callId: 'a-1', ends: [1, 3] }], [2, 3], [3]],
  ['lacks the call', [], [2], []],
])("keeps the former route for a while when a new leader's snapshot %s", (_, routes, atFirst, later) => {
  const [one] = [join(1), join(2), join(3)];
  forwarder.apply({ ...snapshot, routes }, 100);
  expect(ports(deliver(one.say('x'), 1, 99 + HANDOVER_MS))).toEqual(atFirst);
  expect(ports(deliver(one.say('x'), 1, 100 + HANDOVER_MS))).toEqual(later);
});

it('drops the former route of a call that the new leader ends', () => {
  const [one] = [join(1), join(2)];
  forwarder.apply(snapshot, 0);
  forwarder.apply({ type: 'set-route', callId: 'a-1', ends: [] }, 0);
  expect(deliver(one.say('x'), 1)).toEqual([]);
});

it('moves an end only for its newest authentic packet', () => {
  const [one, two] = [join(1), join(2)];
  const [overtaken, newest, forged] = [two.keepalive(), two.keepalive(), two.keepalive()];
  forged[forged.length - 1] ^= 1;
  deliver(newest, 2);
  for (const packet of [newest, forged, overtaken]) deliver(packet, ELSEWHERE);
  expect(ports(deliver(one.say('x'), 1))).toEqual([2]);
  expect(forwarder.counters.dropped).toMatchObject({ replayed: 1, forged: 1 });

  deliver(two.keepalive(), ELSEWHERE);
  expect(ports(deliver(one.say('x'), 1))).toEqual([ELSEWHERE]);
});

it.each([
  ['relay', startRelay],
  ['end', () => undefined],
])('accepts no packet recorded before the %s restarted', (_, restart) => {
  const old = join(1);
  const recorded = [old.first, old.say('old')];
  restart();
  const [, two] = [join(1), join(2)];
  for (const packet of recorded) {
    const answers = deliver(packet, ELSEWHERE);
    expect(ports(answers)).toEqual([ELSEWHERE]);
    expect(answers[0].packet.length).toBeLessThanOrEqual(packet.length);
  }
  expect(forwarder.counters.forwarded).toBe(0);
  expect(ports(deliver(two.say('x'), 2))).toEqual([1]);
});

it('holds frames briefly for an end that it has not heard yet', () => {
  const one = join(1);
  deliver(one.say('too old'), 1, 0);
  deliver(one.say('first'), 1, 900);
  deliver(one.say('second'), 1, 980);
  expect(join(2, 1_000).waiting).toEqual(['first', 'second']);
  expect(forwarder.counters.dropped.unreachable).toBe(1);
});

it('stops sending to an address that has long been silent', () => {
  const [one] = [join(1), join(2)];
  expect(deliver(one.say('x'), 1, 11_000)).toEqual([]);
});

it('keeps a session through a snapshot, but not through a new key or removal', () => {
  const [one] = [join(1), join(2)];
  forwarder.apply(snapshot, 0);
  expect(ports(deliver(one.say('x'), 1))).toEqual([2]);
  forwarder.apply({ type: 'set-end', id: 1, key: newMediaKey() }, 0);
  expect(deliver(one.say('x'), 1)).toEqual([]);
  forwarder.apply({ ...snapshot, ends: ends.slice(1) }, 0);
  expect(deliver(one.say('x'), 1)).toEqual([]);
  expect(forwarder.counters.dropped).toMatchObject({ forged: 1, 'unknown-end': 1 });
});

it('holds each end to its own rate', () => {
  const [one, two] = [join(1), join(2)];
  for (let count = 0; count < FROM_ONE_END.burst + 50; count++) deliver(one.say('noise'), 1);
  expect(forwarder.counters).toMatchObject({ forwarded: FROM_ONE_END.burst, dropped: { 'over-rate': 50 } });
  expect(deliver(two.say('still here'), 2).map(one.read)).toEqual(['still here']);
  expect(deliver(one.say('later'), 1, 10).map(two.read)).toEqual(['later']);
});

describe('under forgeries that name end 1', () => {
  const forgery = () =>
    new MediaSession('end', newMediaKey(), { end: 1, endNonce: newNonce(), relayNonce: 0n }).seal(NO_PAYLOAD);

  it('checks only so many from one host, and lets that end join from another', () => {
    const packet = forgery();
    for (let count = 0; count < 5_000; count++)
      forwarder.receive(packet, { host: '127.0.0.9', port: count + 1 }, 0);
    const { burst } = FROM_ONE_HOST;
    expect(forwarder.counters.dropped).toMatchObject({ forged: burst, unchecked: 5_000 - burst });
    const [one, two] = [join(1), join(2)];
    expect(deliver(one.say('hello'), 1).map(two.read)).toEqual(['hello']);
  });

  it('checks only so many in all, and goes on carrying its speech', () => {
    const [one, two, packet] = [join(1), join(2), forgery()];
    for (let count = 0; count < 5_000; count++) {
      forwarder.receive(packet, { host: `127.1.${count >> 8}.${count & 0xff}`, port: 9 }, 5_000);
    }
    expect(forwarder.counters.dropped.forged).toBe(FROM_ALL_HOSTS.burst);
    expect(deliver(one.say('hello'), 1, 5_000).map(two.read)).toEqual(['hello']);
  });
});
