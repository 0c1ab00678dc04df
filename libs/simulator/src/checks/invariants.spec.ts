import { networkSchema } from '@talkpath/system-plan';
import { INVARIANTS, Invariants } from './invariants';

const control = (direction: string, startMs: number, message: object) => ({
  site: 1,
  channel: 1,
  direction,
  startMs,
  frame: { kind: `control-${direction}`, cac: { ran: 1 } },
  messages: [message],
});
const assignment = (startMs: number, destination: number) =>
  control('outbound', startMs, { type: 'VCALL_ASSGN', callType: 'conference', destination, channel: 2 });
const silence = (startMs: number) => ({
  site: 1,
  channel: 2,
  direction: 'outbound',
  startMs,
  frame: { kind: 'voice', rfChannel: 'RTCH', halves: [] },
  messages: [],
});
const request = control('inbound', 0, {
  type: 'VCALL_REQ',
  callType: 'conference',
  source: 7,
  destination: 200,
});
const zone = (calls = []) => [{ sites: [{ site: 1, channels: [2], freeChannels: [] }], calls, queue: [] }];
const emergency = (call) => [
  {
    sites: [],
    calls: [{ ...leg, ...call }],
    queue: [{ unit: 7, site: 1, emergency: true, busySites: [1], sinceMs: 0 }],
  },
];
const leg = { legs: [{ site: 1, channel: 2 }] };

it.each([
  [
    'talker',
    'two talkers relayed together',
    (checker, nowMs) => [7, 8].forEach((talker) => checker.media({ callId: 'c', talker }, nowMs)),
  ],
  [
    'channel',
    'one channel assigned to two groups',
    (checker, nowMs) => nowMs < 200 && checker.air(assignment(nowMs, 200 + nowMs)),
  ],
  [
    'channel',
    'two calls on one channel in the zone',
    (checker, nowMs) => nowMs === 0 && checker.check(zone([leg, leg]), 0),
  ],
  ['held', 'a transmitter left keyed', (checker, nowMs) => checker.air(silence(nowMs))],
  ['held', 'a channel that the zone never frees', (checker, nowMs) => checker.check(zone(), nowMs)],
  ['answered', 'a request with no answer', (checker, nowMs) => nowMs === 0 && checker.air(request)],
  [
    'answered',
    'a request left in the queue',
    (checker, nowMs) =>
      nowMs === 0 &&
      [request, control('outbound', 0, { type: 'VCALL_RESP', destination: 7, cause: 0x30 })].forEach(
        (frame) => checker.air(frame),
      ),
  ],
  [
    'paging',
    'an assignment in a multipurpose frame',
    (checker, nowMs) => nowMs === 0 && checker.air({ ...assignment(0, 200), role: { kind: 'multipurpose' } }),
  ],
  [
    'paging',
    'a page in the frames of another group',
    (checker, nowMs) =>
      nowMs === 0 && checker.air({ ...assignment(0, 200), role: { kind: 'paging', pagingGroup: 2 } }),
  ],
  [
    'emergency',
    'a call that is not pre-empted',
    (checker, nowMs) => checker.check(emergency({ callId: 'c', startedAtMs: 0 }), nowMs),
  ],
  [
    'emergency',
    'a call that starts while it waits',
    (checker, nowMs) =>
      nowMs < 3_000 && checker.check(emergency({ callId: `c${nowMs}`, startedAtMs: nowMs }), nowMs),
  ],
])('%s is broken by %s', (name, _, misbehave) => {
  const checker = new Invariants(
    networkSchema.parse({
      system: { code: 1 },
      timers: { queueMs: 5_000 },
      sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
    }),
  );
  const check = jest.spyOn(checker, 'check');
  for (let nowMs = 0; nowMs < 10_000; nowMs += 100) {
    misbehave(checker, nowMs);
    // A second check, with no zone, would make it forget what the first showed.
    if (check.mock.lastCall?.[1] !== nowMs) checker.check([], nowMs);
  }
  expect(new Set(checker.violations.map(({ invariant }) => invariant))).toEqual(new Set([INVARIANTS[name]]));
});

it.each([
  [200, []],
  [201, [INVARIANTS.held]],
])('lets a channel be silent only while its own call has speech at another site: %d', (group, broken) => {
  const sites = [1, 2].map((code) => ({
    code,
    controlChannel: 10 * code - 9,
    trafficChannels: [10 * code - 8],
  }));
  const checker = new Invariants(networkSchema.parse({ system: { code: 1 }, sites }));
  const elsewhere = control('outbound', 0, { ...assignment(0, group).messages[0], channel: 12 });
  for (const frame of [assignment(0, 200), { ...elsewhere, site: 2 }]) checker.air(frame);
  for (let nowMs = 0; nowMs < 10_000; nowMs += 100) {
    const quiet = silence(nowMs);
    checker.air(quiet);
    checker.air({ ...quiet, site: 2, channel: 12, frame: { ...quiet.frame, halves: [{ kind: 'vch' }] } });
    checker.check([], nowMs);
  }
  expect(checker.violations.map(({ invariant }) => invariant)).toEqual(broken);
});
