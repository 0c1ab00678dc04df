import { EHR_SILENCE, EHR_TONE, MessageReader } from '@talkpath/nxdn-core';
import { NETWORK_UNIT } from '@talkpath/trunking';
import { Bench } from '../test/bench';
import { packetOf } from '.';

const DONE = { type: 'done' };
const site = (code: number, more = {}) => ({
  code,
  controlChannel: 10 * code,
  trafficChannels: [10 * code + 1],
  ...more,
});
const TWO_ZONES = { sites: [site(1), site(2, { zone: 2 })], homeZones: [{ zone: 2, groups: [200] }] };
const sitesOf = ({ legs }) => legs.map((leg) => leg.site).sort((a, b) => a - b);
const status = (to, from = 901) => ({
  kind: 'status',
  value: 7,
  from,
  emergency: false,
  confirmed: 'unit' in to,
  ...to,
});

describe.each([
  ['one zone', {}],
  ["another zone's group", TWO_ZONES],
])('with %s', (_, plan) => {
  it('joins a call in progress when it starts to monitor, and leaves some time after it stops', () => {
    const bench = new Bench(plan);
    bench.key(1);
    const stop = bench.console.monitor([200]);
    bench.run(20);
    expect(sitesOf(bench.calls[0])).toEqual([1, 2, bench.site]);
    stop();
    bench.run(11_000);
    expect(bench.calls).toMatchObject([{ phase: 'talking', unit: 1 }]);
    expect(sitesOf(bench.calls[0])).toEqual([1, 2]);
  });

  it("takes the floor from a radio, whatever its unit's own rights, and ends a call", () => {
    const bench = new Bench(plan);
    const callId = bench.key(1);
    const log = bench.talk({ group: 200 });
    expect(bench.calls).toMatchObject([{ callId, phase: 'talking', unit: 901 }]);
    bench.run(1_400);
    expect(log).toEqual(['granted', DONE]);
    bench.console.endCall(callId);
    bench.run(10);
    expect([1, 2].map((code) => bench.told[code].at(-1))).toMatchObject(
      Array(2).fill({ type: 'release', reason: 'dispatcher' }),
    );
  });

  it('goes on talking through a failover', () => {
    const bench = new Bench(plan);
    const log = bench.talk({ group: 200 }, { frames: 150 });
    bench.run(500);
    for (const zone of bench.controllers.keys()) {
      bench.lead(zone);
      bench.run(800);
    }
    expect(bench.calls).toMatchObject([{ phase: 'talking', unit: 901 }]);
    bench.run(2_000);
    expect(log).toEqual(['granted', DONE]);
  });

  it('tells the replies of two radios apart, and sees what radios send to a group', () => {
    const bench = new Bench(plan);
    const replies = [];
    for (const unit of [1, 3, 9])
      bench.console.send(status({ unit }), (reply) => replies.push([unit, reply.outcome, reply.refusal]));
    bench.run(10);
    const reply = { kind: 'status', from: 3, to: 901, emergency: false, ofGroup: false, outcome: 'received' };
    bench.from(2, { type: 'reply', reply });
    bench.run(5_100);
    expect(replies).toEqual([
      [9, 'refused', 'called-not-registered'],
      [3, 'received', undefined],
      [1, 'refused', 'no-response'],
    ]);
    bench.effects.length = 0;
    const toGroup = { ...status({ group: 200 }, 3), kind: 'short-data', packet: packetOf(Uint8Array.of(1)) };
    for (const delivery of [toGroup, status({ unit: 1 }, 3)]) bench.from(2, { type: 'send', delivery });
    expect(bench.of('message')).toEqual([{ type: 'message', delivery: toGroup }]);
  });
});

it('never holds up a call, even when it has stalled with every line taken', () => {
  const bench = new Bench();
  bench.console.monitor([200]);
  bench.run(20);
  bench.stalled = true;
  const request = { kind: 'conference', unit: 1, group: 200, emergency: false, codec: 'half-rate' };
  for (let count = 0; count < 300; count++) {
    bench.from(1, { type: 'call-request', ...request });
    expect(sitesOf(bench.calls[0])).toEqual(count < 255 ? [1, 2, bench.site] : [1, 2]);
    bench.from(1, { type: 'call-cancel', ...request });
  }
  expect(bench.events.filter(({ type }) => type === 'started')).toHaveLength(300);
});

it("gives a radio site none of a console's powers", () => {
  const bench = new Bench();
  const callId = bench.key(1);
  bench.from(2, { type: 'call-end', callId });
  for (const unit of [3, 901, NETWORK_UNIT]) bench.key(unit, { group: 200 });
  expect(bench.told[2].flatMap(({ refusal }) => refusal ?? [])).toEqual([
    'group-busy',
    'not-a-member',
    'unknown-unit',
  ]);
  expect(bench.calls).toMatchObject([{ callId, unit: 1 }]);
});

it('yields to an emergency and to a dispatcher who was first, and to nobody else', () => {
  const bench = new Bench({ groups: [{ id: '200-202', interrupt: 'always' }] });
  const first = bench.talk({ group: 200 });
  expect(bench.key(1)).toBeUndefined();
  const busy = [{ type: 'refused', refusal: 'group-busy' }];
  expect(bench.talk({ group: 200 }, { unit: 902 })).toEqual(busy);
  expect(bench.key(3, { emergency: true })).toBeDefined();
  expect(first).toEqual(['granted', { type: 'lost', reason: 'floor-taken' }]);
  expect(bench.talk({ group: 200 })).toEqual(busy);
});

it('goes before radios that have waited longer for a channel', () => {
  const bench = new Bench();
  const callId = bench.key(1);
  bench.key(2);
  bench.from(1, { type: 'mobility-request', procedure: 'register', unit: 5, group: 202 });
  const log = bench.talk({ group: 202 });
  bench.from(1, { type: 'talk-end', callId, unit: 1, reason: 'released' });
  bench.run(1_500);
  expect(log).toEqual(['queued', 'granted']);
});

it('leaves radios their full rate while it listens, and starts a half-rate call to talk', () => {
  const fullRate = (code: number) => site(code, { channels: [{ channel: 10 * code + 1, fullRate: true }] });
  const bench = new Bench({ sites: [1, 2].map(fullRate), groups: [{ id: '200-202', codec: 'dynamic' }] });
  bench.console.monitor([200]);
  bench.run(20);
  bench.key(1);
  expect(sitesOf(bench.calls[0])).toEqual([1, 2, bench.site]);
  expect(bench.talk({ group: 200 }).at(-1)).toBe('granted');
  expect(bench.told[1].filter(({ type }) => type === 'grant').map(({ codec }) => codec)).toEqual([
    'full-rate',
    'half-rate',
  ]);
});

it('talks at full rate, into a call or to a group that has no other, and ends no call to do so', () => {
  const fullRate = (code: number) => site(code, { channels: [{ channel: 10 * code + 1, fullRate: true }] });
  const groups = [{ id: 200, codec: 'full-rate' }, { id: '201-202' }];
  const bench = new Bench({ sites: [1, 2].map(fullRate), groups });
  const callId = bench.key(1);
  expect(bench.talk({ group: 200 })).toEqual([{ type: 'refused', refusal: 'needs-full-rate' }]);
  const log = bench.talk({ group: 200, codec: 'full-rate' }, { frames: 50 });
  expect(bench.calls).toMatchObject([{ callId, unit: 901 }]);
  // A second of speech, in frames of 40 ms.
  bench.run(1_200);
  expect([log, bench.of('media').length]).toEqual([['granted', DONE], 27]);
  expect(bench.of('speech').flatMap(({ speech }) => speech.frames)).toEqual(
    Array.from({ length: 50 }, (_, at) => new Uint8Array(18).fill(at)),
  );
  bench.run(8_000);
  const other = bench.key(2);
  expect(bench.talk({ group: 201, codec: 'full-rate' })).toEqual([
    { type: 'refused', refusal: 'no-suitable-channel' },
  ]);
  expect(bench.calls).toMatchObject([{ callId: other, unit: 2 }]);
});

it.each([
  [4800, 5],
  [9600, 7],
])('frames speech as a radio does at %i bps, padded with silence', (bitRate, count) => {
  const bench = new Bench({ system: { code: 77, bitRate } });
  bench.talk({ group: 200 }, { frames: 10 });
  bench.run(1_000);
  const frames = bench.of('media').map(({ frame }) => frame);
  expect(frames.map(({ sequence, last }) => [sequence, last])).toEqual(
    Array.from({ length: count }, (_, at) => [at, at === count - 1]),
  );
  const read = ({ content }) =>
    new MessageReader().read({ ...content, kind: 'voice', direction: 'inbound' }).messages.at(-1);
  expect([frames[0], frames.at(-1)].map(read)).toMatchObject([
    { type: 'VCALL', callType: 'conference', source: 901, destination: 200, mode: `${bitRate}-EHR` },
    { type: 'TX_REL', source: 901 },
  ]);
  expect(bench.of('speech').flatMap(({ speech }) => speech.frames.map(([first]) => first))).toEqual([
    ...Array(10).keys(),
    ...[EHR_SILENCE[0], EHR_SILENCE[0]],
  ]);
});

const half = { kind: 'vch', octets: new Uint8Array(18) };
const content = { type: 'voice', sacchMode: 'superframe', sacch: undefined, halves: [half, half] };

it('hears each frame once though two relays bring it, and only from whoever has the floor', () => {
  const bench = new Bench();
  bench.console.monitor([200]);
  bench.run(20);
  const callId = bench.key(1);
  for (const [talker, sequence] of [
    [1, 0],
    [1, 0],
    [3, 5],
    [1, 1],
    [1, 0],
    [1, 1],
  ])
    bench.console.relayed({ callId, talker, transmission: 1, sequence, last: false, content });
  bench.run(1_100);
  expect(bench.of('speech').map(({ speech }) => [speech.talker, speech.frames.length, speech.end])).toEqual([
    [1, 4, false],
    [1, 4, false],
    [1, 0, true],
  ]);
});

it('hears speech that came before the grant of its call', () => {
  const bench = new Bench();
  const callId = bench.key(1);
  bench.console.relayed({ callId, talker: 1, transmission: 1, sequence: 0, last: false, content });
  expect(bench.of('speech')).toEqual([]);
  bench.console.monitor([200]);
  bench.run(20);
  expect(bench.of('speech').map(({ speech }) => [speech.talker, speech.frames.length])).toEqual([[1, 4]]);
});

it('rings for a dispatcher who is there, and frees the floor if they answer and say nothing', () => {
  const bench = new Bench();
  const call = () => bench.key(1, { kind: 'individual', group: 0, callee: 901 });
  const leave = bench.console.attend(901);
  bench.run(10);
  call();
  expect(bench.told[1].at(-1)).toMatchObject({ type: 'call-queued', wait: 'answer' });
  expect([bench.console.answer(2, 901, true), bench.console.answer(1, 901, true)]).toEqual([false, true]);
  bench.run(500);
  expect(bench.calls).toEqual([]);
  bench.run(1_600);
  expect(bench.of('ringing').map(({ call }) => call.ringing)).toEqual([true, false]);
  expect(bench.calls).toMatchObject([{ caller: 1, callee: 901, phase: 'holding' }]);
  leave();
  bench.run(62_000);
  call();
  expect(bench.told[1].at(-1)).toMatchObject({ refusal: 'called-not-registered' });
});

it('waits its turn in an individual call', () => {
  const bench = new Bench({ system: { code: 77, individualCalls: 'ring' } });
  const log = bench.talk({ callee: 1 }, { frames: 4 });
  for (const answer of ['available', 'answered'])
    bench.from(1, { type: 'page-answer', unit: 1, caller: 901, answer });
  const [{ callId }] = bench.calls;
  bench.from(1, { type: 'talk-start', callId, unit: 1, emergency: false });
  bench.run(3_000);
  expect(log).toEqual(['ringing', 'queued']);
  bench.from(1, { type: 'talk-end', callId, unit: 1, reason: 'released' });
  bench.run(500);
  expect(log).toEqual(['ringing', 'queued', 'granted', DONE]);
});

it('sounds a marker only in silence, gives way to a radio, and never queues', () => {
  const bench = new Bench();
  const tones = () =>
    bench.events.filter(({ type, unit }) => type === 'talk-started' && unit === NETWORK_UNIT).length;
  bench.console.markers.set(200, 2_000, Array(16).fill(EHR_TONE));
  bench.run(2_800);
  expect([tones(), bench.calls[0].phase]).toEqual([2, 'talking']);
  const callId = bench.key(1);
  bench.run(5_000);
  expect([tones(), bench.calls[0].unit]).toEqual([2, 1]);
  bench.from(1, { type: 'talk-end', callId, unit: 1, reason: 'released' });
  bench.run(1_500);
  bench.key(2);
  bench.run(5_000);
  expect([tones(), bench.controllers.get(1).status().queue]).toEqual([2, []]);
});

it('ends what it was doing when the zone falls silent', () => {
  const bench = new Bench();
  const log = bench.talk({ group: 200 }, { frames: 500 });
  bench.controllers.get(1).standDown();
  bench.run(2_000);
  bench.console.send(status({ unit: 1 }), (reply) => log.push(reply.refusal));
  expect(log).toEqual(['granted', { type: 'refused', refusal: 'core-unreachable' }, 'core-unreachable']);
});
