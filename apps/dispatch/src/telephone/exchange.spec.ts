import { systemPlanSchema } from '@talkpath/system-plan';
import { TELEPHONE_UNIT, TRUNK_SITE } from '@talkpath/trunking';
import { keyFrame, keyOfFrame, speechOf } from '@talkpath/vocoder';
import { madeUpSpeech } from '../../../../test/support/ambe-server';
import { framesOf, powerAt } from '../../../../test/support/speech';
import { Bench, frameAt, type Phone } from '../../test/telephone-bench';
import { frameOf, KeyDetector, keyTone } from './sound/tones';

const count = (values: unknown[], wanted: unknown) => values.filter((value) => value === wanted).length;
const runs = (values: unknown[]) =>
  values.filter((value, at) => value !== undefined && value !== values[at - 1]);
const hears = ({ heard }: Phone, hz: number) =>
  heard.slice(-50).some(({ samples }) => powerAt(samples, hz) > 1e6);
const picksUp = (bench: Bench, unit: number, answers = ['available', 'answered']) =>
  answers.forEach((answer) => bench.from({ type: 'page-answer', unit, caller: TELEPHONE_UNIT, answer }));

async function inCall(bench: Bench, unit = 1): Promise<Phone> {
  const phone = bench.dial(unit);
  phone.pickUp();
  await bench.run(20);
  return phone;
}

describe('a radio that dials', () => {
  it('is connected, talks and keys both ways at once, and hangs up', async () => {
    const bench = new Bench();
    const phone = await inCall(bench);
    expect([phone.dialled, bench.answers(1)]).toEqual([
      { number: '5550001', from: '71' },
      ['answer', 'grant'],
    ]);
    const pressed = (key: string) => [...Array(5).fill(keyFrame(key)), frameAt(0), frameAt(0)];
    bench.relay(1, [...Array(10).fill(frameAt(900)), ...[...'11#'].flatMap(pressed)]);
    phone.say(700, 400);
    await bench.run(1_000);
    phone.keys('44*');
    await bench.run(4_000);
    expect(
      count(
        phone.heard.map(({ samples }) => samples[0]),
        900,
      ),
    ).toBe(10);
    expect(runs(phone.heard.map(({ key }) => key))).toEqual([...'11#']);
    expect(count(bench.sent, 700)).toBe(20);
    expect(
      runs(bench.media.flatMap(({ content }) => speechOf(content.halves, 'half-rate')).map(keyOfFrame)),
    ).toEqual([...'44*']);
    expect(bench.media.at(-1).last).toBe(true);
    bench.from({ type: 'call-cancel', unit: 1, group: 0, other: TELEPHONE_UNIT });
    expect([phone.told, bench.lent, bench.exchange.freeLines]).toEqual([['bye'], 0, 2]);
  });

  it.each([
    [{ type: 'refused', status: 486 }, 'called-busy'],
    [{ type: 'refused', status: 480 }, 'no-response'],
    [{ type: 'refused', status: 603 }, 'called-rejected'],
    [{ type: 'refused', status: 404 }, 'unknown-number'],
    [{ type: 'refused', status: 407 }, 'pbx-failed'],
    [{ type: 'silent' }, 'pbx-failed'],
  ])('is told of %j as %s, and so is history', async (ending, refusal) => {
    const bench = new Bench();
    bench.dial(1).onEnded(ending);
    await bench.run(20);
    expect([bench.answers(1), bench.events.at(-1).refusal, bench.lent]).toEqual([
      ['answer', refusal],
      refusal,
      0,
    ]);
  });

  it('gives up on a telephone that only rings', async () => {
    const bench = new Bench({ timers: { ringMs: 2_000 } });
    const phone = bench.dial(1);
    await bench.run(2_100);
    expect([phone.told, bench.events.at(-1).refusal, bench.exchange.all]).toEqual([
      ['cancel'],
      'no-response',
      [],
    ]);
  });

  it('is put through to an announcement, may key to it, and stays on when the telephone answers', async () => {
    const bench = new Bench({ timers: { ringMs: 4_000 } });
    const phone = Object.assign(bench.dial(1), { announcing: true });
    await bench.run(1_000);
    expect(bench.answers(1)).toEqual(['answer']);
    phone.say(700, 400);
    await bench.run(100);
    bench.relay(1, Array(5).fill(keyFrame('2')));
    await bench.run(1_000);
    expect(count(bench.sent, 700)).toBeGreaterThan(17);
    expect(runs(phone.heard.map(({ key }) => key))).toEqual(['2']);
    phone.pickUp();
    await bench.run(4_000);
    expect([bench.answers(1), bench.call.phase, phone.told]).toEqual([['answer', 'grant'], 'connected', []]);
  });

  it.each([
    ['is followed by a refusal', (phone) => phone.onEnded({ type: 'refused', status: 404 })],
    ['outlasts the time for ringing', () => undefined],
  ])('is cleared when an announcement %s', async (_, act) => {
    const bench = new Bench({ timers: { ringMs: 2_000 } });
    const phone = Object.assign(bench.dial(1), { announcing: true });
    phone.say(700, 400);
    await bench.run(500);
    const [connection] = bench.exchange.all;
    act(phone);
    await bench.run(1_600);
    expect([phone.told, bench.events.at(-1).reason, bench.lent]).toEqual([['cancel'], 'hung-up', 0]);
    expect(connection.ending.connected).toBe(false);
  });

  it.each([
    [5, { digits: '900' }, 'number-barred'],
    [5, { speedDial: 1 }, 'number-barred'],
    [5, { speedDial: 1, emergency: true }, '+15550100'],
    [5, { speedDial: 2 }, '911'],
    [1, { speedDial: 1 }, '+15550100'],
    [1, { speedDial: 3 }, 'unknown-number'],
  ])('radio %d with %j gets %s', (unit, asked, outcome) => {
    const bench = new Bench();
    expect(bench.dial(unit, asked)?.dialled.number ?? bench.answers(unit).join()).toBe(outcome);
  });

  it('rings nobody if there is no vocoder to spare', () => {
    const bench = Object.assign(new Bench(), { coders: 1 });
    expect([bench.dial(1), bench.answers(1), bench.ring('72').told, bench.lent]).toEqual([
      undefined,
      ['no-vocoder'],
      [503],
      0,
    ]);
  });

  it('falls back to half rate if the vocoder has no other', async () => {
    const bench = new Bench({ system: { code: 77, bitRate: 9600 } });
    bench.from({ type: 'mobility-request', procedure: 'register', unit: 1, group: 200, fullRate: true });
    bench.dial(1, { digits: '5', codec: 'full-rate' }).pickUp();
    await bench.run(20);
    expect(bench.told.at(-1)).toMatchObject({ type: 'grant', codec: 'half-rate' });
  });

  it('is warned, and then cut off at the limit', async () => {
    const bench = new Bench({ timers: { callLimitMs: 15_000, telephoneLimitMs: 20_000 } });
    const phone = await inCall(bench);
    await bench.run(9_900);
    expect([hears(phone, 1_000), bench.media.length]).toEqual([false, 0]);
    await bench.run(500);
    expect([hears(phone, 1_000), bench.media.length > 2]).toEqual([true, true]);
    await bench.run(9_500);
    expect(phone.told).toEqual([]);
    await bench.run(200);
    expect([phone.told, bench.events.at(-1).reason]).toEqual([['bye'], 'time-limit']);
  });

  it('has ten minutes unless the plan says otherwise', async () => {
    const bench = new Bench();
    const phone = await inCall(bench);
    await bench.run(599_000);
    expect([phone.told, bench.call.phase]).toEqual([[], 'connected']);
    await bench.run(1_100);
    expect(bench.events.at(-1).reason).toBe('time-limit');
  });

  it('is cleared when the sound from the PBX dies', async () => {
    const bench = new Bench();
    const phone = await inCall(bench);
    phone.rtp.deadMs = 30_000;
    await bench.run(40);
    expect([phone.told, bench.call]).toEqual([['bye'], undefined]);
  });

  it('keeps its call, ringing or connected, through a change of leader', async () => {
    const bench = new Bench();
    const [talking, ringing] = [await inCall(bench), bench.dial(2)];
    bench.lead();
    await bench.run(8_000);
    ringing.pickUp();
    await bench.run(20);
    expect([talking.told, ringing.told, bench.dialled.length]).toEqual([[], [], 2]);
    expect(bench.controller.status().calls.map(({ phase }) => phase)).toEqual(['connected', 'connected']);
  });
});

describe('with every line in use', () => {
  it('dials nothing until one is free, and serves by priority and then by age', async () => {
    const bench = new Bench({}, 1);
    await inCall(bench);
    const caller = bench.ring('73');
    expect([bench.dial(2), bench.dial(4), bench.answers(2), caller.told]).toEqual([
      undefined,
      undefined,
      ['line'],
      [182],
    ]);
    expect(bench.events.at(-1)).toMatchObject({ type: 'queued', busySites: [TRUNK_SITE] });
    for (const at of [0, 1]) {
      bench.dialled[at].onEnded({ type: 'hung-up' });
      await bench.run(40);
    }
    expect([bench.answers(4).slice(0, 2), bench.told.at(-1)]).toMatchObject([
      ['line', 'answer'],
      { type: 'page', callee: 3 },
    ]);
    expect(bench.answers(2)).toEqual(['line']);
  });

  it('carries 255 calls at once, through a change of leader, and queues the next', async () => {
    const ids = Array.from({ length: 256 }, (_, at) => at + 1);
    const sites = [{ code: 1, controlChannel: 1, trafficChannels: ids.slice(1) }];
    const bench = Object.assign(new Bench({ sites, units: [{ id: '1-256' }] }, 255), { coders: 1_000 });
    for (const unit of ids) {
      bench.from({ type: 'mobility-request', procedure: 'register', unit, group: 200 });
      bench.dial(unit)?.pickUp();
    }
    bench.lead();
    await bench.run(500);
    expect(bench.controller.status().calls).toHaveLength(255);
    expect(bench.dialled.filter(({ heard, told }) => heard.length > 0 && told.length === 0)).toHaveLength(
      255,
    );
    expect([bench.exchange.freeLines, bench.answers(256).at(-1)]).toEqual([0, 'line']);
  });

  it('refuses those who have waited too long, or are too many', async () => {
    const bench = new Bench({ timers: { individualQueueMs: 1_000 } }, 1);
    await inCall(bench);
    bench.dial(2);
    const callers = Array.from({ length: 50 }, () => bench.ring('73'));
    expect(callers.at(-1).told).toEqual([503]);
    await bench.run(1_100);
    expect([bench.answers(2), callers[0].told, bench.exchange.queued]).toEqual([
      ['line', 'queue-timeout'],
      [182, 503],
      [],
    ]);
  });

  it.each([
    ['line', 2, 8],
    ['vocoder', 4, 4],
  ])('gives an emergency the %s of the call that matters least', async (_, lines, coders) => {
    const bench = Object.assign(new Bench({}, lines), { coders });
    const [ordinary, preferred] = [await inCall(bench, 1), await inCall(bench, 4)];
    expect(bench.dial(2, { digits: '911', emergency: true }).dialled.number).toBe('911');
    expect([ordinary.told, preferred.told]).toEqual([['bye'], []]);
  });
});

describe('a telephone that calls', () => {
  it('rings a radio by its direct number, and shows its own', async () => {
    const bench = new Bench();
    const phone = bench.ring('72');
    expect(bench.told.at(-1)).toMatchObject({ type: 'page', callee: 2, digits: '15550100' });
    expect(bench.ring('72').told).toEqual([486]);
    picksUp(bench, 2);
    expect(phone.told).toEqual([180, 200]);
    phone.onEnded({ type: 'hung-up' });
    await bench.run(20);
    expect(bench.told.at(-1)).toMatchObject({ type: 'release', reason: 'hung-up' });
    bench.ring('73', 'anonymous');
    expect(bench.told.at(-1)).toMatchObject({ type: 'page', digits: undefined });
  });

  it.each([
    ['9', 404],
    ['765521', 404],
    ['799', 404],
    ['76', 480],
    ['8201', 403],
  ])('to %s gets %d', (called, status) => expect(new Bench().ring(called).told.at(-1)).toBe(status));

  it('over-dials a radio after a tone', async () => {
    const bench = new Bench();
    const phone = bench.ring('700');
    await bench.run(200);
    expect([phone.told, hears(phone, 350)]).toEqual([[200], true]);
    phone.keys('3#');
    await bench.run(1_200);
    expect([hears(phone, 350), hears(phone, 480)]).toEqual([false, true]);
    picksUp(bench, 3);
    expect(bench.call).toMatchObject({ callee: 3, phase: 'connected' });
  });

  it('over-dials a group by tones, with no # at the end', async () => {
    const bench = new Bench();
    const phone = bench.ring('700');
    phone.rtp.media.eventPayload = undefined;
    for (const key of '*200') {
      phone.saying.push(...[0, 1, 2, 3].map((frame) => frameOf(keyTone(key), frame)));
      phone.say(0, 60);
    }
    await bench.run(5_000);
    expect(bench.call.group).toBe(200);
  });

  it.each(['', '6#', '1234567'])('hears the busy tone after the keys "%s", and is cleared', async (keys) => {
    const bench = new Bench();
    const phone = bench.ring('700');
    phone.keys(keys);
    await bench.run(keys ? 400 : 10_400);
    expect([hears(phone, 620), phone.told, bench.lent]).toEqual([true, [200], 0]);
    await bench.run(3_000);
    expect(phone.told).toEqual([200, 'bye']);
  });
});

describe.each([
  ['a group', [{ id: 200 }], 200],
  ['a transmission-trunked group', [{ id: 200, trunking: 'transmission' }], 200],
  ['a patched group', [{ id: 200 }, { id: 202 }, { id: 300, members: [200, 202], joins: 'patch' }], 202],
])('the telephone in %s', (_, groups, called) => {
  const timers = { callLimitMs: 15_000, telephoneLimitMs: 60_000 };
  const numbers = [{ number: '8', use: 'group' }];
  const radioTalks = (bench: Bench) => {
    bench.from({
      type: 'call-request',
      kind: 'conference',
      unit: 1,
      group: 200,
      emergency: false,
      codec: 'half-rate',
    });
    bench.from({ type: 'talk-start', callId: bench.call.callId, unit: 1, emergency: false });
  };
  const radioStops = (bench: Bench) =>
    bench.from({ type: 'talk-end', callId: bench.call.callId, unit: 1, reason: 'released' });

  it('takes the floor by voice, but not from a radio, nor by a click or a steady noise', async () => {
    const bench = new Bench({ groups, timers, numbers });
    const phone = bench.ring(`8${called}`);
    await bench.run(1_000);
    expect([phone.told, bench.call.phase, bench.ring('8200').told]).toEqual([[180, 200], 'holding', [486]]);
    radioTalks(bench);
    phone.say(5_000, 400);
    await bench.run(500);
    radioStops(bench);
    phone.say(5_000, 40);
    await bench.run(500);
    expect([count(bench.sent, 5_000), bench.call.phase]).toEqual([0, 'holding']);

    phone.say(3_000, 400);
    await bench.run(400);
    expect(bench.call).toMatchObject({ phase: 'talking', unit: TELEPHONE_UNIT });
    await bench.run(1_400);
    expect([count(bench.sent, 3_000), bench.call.phase]).toEqual([20, 'holding']);
    phone.say(1_000, 12_000);
    await bench.run(10_000);
    expect(bench.call.phase).toBe('holding');
  });

  it('joins a call in progress, and outlasts it and the next, until its own limit', async () => {
    const bench = new Bench({ groups, timers, numbers });
    radioTalks(bench);
    const phone = bench.ring(`8${called}`);
    await bench.run(200);
    bench.relay(1, Array(8).fill(frameAt(900)));
    await bench.run(1_000);
    expect(phone.heard.some(({ samples }) => samples[0] === 900)).toBe(true);
    radioStops(bench);
    await bench.run(57_800);
    expect([phone.told, bench.call.legs.length]).toEqual([[180, 200], 2]);
    await bench.run(1_100);
    expect([phone.told.at(-1), bench.call, bench.lent]).toEqual(['bye', undefined, 0]);
  });
});

it('finds every key in sound, and none in speech', () => {
  const detector = new KeyDetector();
  const keys = [...'0123456789*#ABCD'];
  const tones = keys.flatMap((key) => [0, 1, 2].map((frame) => frameOf(keyTone(key), frame)));
  expect([...tones, ...framesOf(madeUpSpeech(2))].flatMap((frame) => detector.hear(frame) ?? [])).toEqual(
    keys,
  );
});

it.each([
  [[{ number: 911, use: 'radio' }], 'expected digits, in quotes'],
  [[{ number: '1', use: 'speed-dial', id: 256 }], 'a speed dial needs an ID from 1 to 255'],
  [['1', '2'].map((number) => ({ number, use: 'speed-dial', id: 1 })), 'speed dial 1 is listed twice'],
  [['radio', 'group'].map((use) => ({ number: '1', use })), 'number 1 is listed twice'],
])('refuses the numbers %j', (numbers, message) => {
  const plan = {
    system: { code: 1 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
    numbers,
  };
  expect(systemPlanSchema.safeParse(plan).error.issues[0].message).toBe(message);
});
