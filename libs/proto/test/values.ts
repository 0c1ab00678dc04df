/** Generators of every sound value of the types that cross the wire. */
import * as trunking from '@talkpath/trunking';
import fc, { type Arbitrary } from 'fast-check';
import { RADIO_ORDERS } from '../src';

type Shape = Record<string, Arbitrary<unknown>>;
const record = (shape: Shape) => fc.record(shape, { noNullPrototype: true });
const maybe = (value: Arbitrary<unknown>) => fc.option(value, { nil: undefined, freq: 2 });
const some = (value: Arbitrary<unknown>) => fc.array(value, { maxLength: 3 });
const ifAny = (value: Arbitrary<unknown>) => maybe(fc.array(value, { minLength: 1, maxLength: 3 }));
const among = (names: readonly string[]) => fc.constantFrom(...names);
const joined = (...parts: (Shape | Arbitrary<object>)[]) =>
  fc
    .tuple(...parts.map((part) => (part instanceof fc.Arbitrary ? part : record(part))))
    .map((values): object => Object.assign({}, ...values));
const variants = (shapes: Record<string, Shape | Arbitrary<object>>, shared: Shape = {}) =>
  fc.oneof(
    ...Object.entries(shapes).map(([type, shape]) => joined({ type: fc.constant(type) }, shared, shape)),
  );

const [unit, group, site, channel] = [0xffff, 0xffff, 0x103f, 0x3ff].map((max) => fc.nat(max));
const between = (min: number, max: number) => fc.integer({ min, max });
const [partner, zone, level] = [between(0x1000, 0x103f), between(1, 64), between(1, 10)];
const choice = maybe(fc.boolean());
const ms = fc.integer({ min: -1e6, max: 1e13 }).map((eighths) => eighths / 8 + 0.5);
const callId = fc.string({ minLength: 1 });
const emergency = fc.boolean();
const refusal = among(Object.keys(trunking.REFUSALS));
const talkEnd = among(trunking.TALK_ENDS);
const callEnd = among(trunking.CALL_ENDS);
const alarm = { sinceMs: ms, site, group: maybe(group), status: maybe(fc.nat(255)) };
const party = fc.oneof(record({ callee: unit }), record({ group }));
const callBack = joined(party, { sinceMs: ms, suspended: fc.boolean(), recalledAtMs: maybe(ms) });
const visitor = record({
  unit,
  site: maybe(site),
  group: maybe(group),
  atMs: ms,
  pendingOrder: maybe(among(trunking.REMOTE_ORDERS)),
  orderAtMs: maybe(ms),
  fullRate: choice,
  notes: maybe(
    record({
      atMs: ms,
      alarm: maybe(record(alarm)),
      alarmAtMs: maybe(ms),
      callBacks: some(callBack),
      guest: maybe(record({ unit, group: maybe(group), visiting: fc.boolean() })),
    }),
  ),
});
const [flag, mark, airCause] = [fc.boolean(), maybe(fc.constant(true)), maybe(fc.nat(255))];
const octets = (count: number) => fc.uint8Array({ minLength: count, maxLength: count });
const status = fc.oneof(fc.nat(0xd0), fc.integer({ min: 0xe0, max: 0xe5 }));
const terms = {
  unit,
  group,
  emergency,
  codec: among(trunking.CODECS),
  digits: maybe(fc.stringMatching(/^([0-9*#]{0,22}|[0-9A-D]{1,11})$/)),
  speedDial: maybe(fc.nat(255)),
};
const request = fc.oneof(
  record({ ...terms, kind: among(trunking.CALL_KINDS.filter((kind) => kind !== 'individual')) }),
  record({ ...terms, kind: fc.constant('individual'), callee: unit }),
);
const leg = joined(request, {
  callId,
  channel,
  talkback: flag,
  priority: flag,
  level,
  zone: maybe(zone),
  groups: some(group),
});
const packet = record({
  octets: fc.integer({ min: 1, max: 16 }).chain((blocks) => octets(14 * blocks)),
  padOctets: fc.nat(20),
  cipher: fc.nat(3),
  keyId: fc.nat(63),
  iv: maybe(octets(8).filter((iv) => iv.some(Boolean))),
});
const monitorS = fc.integer({ min: 1, max: 255 });
const CONTENTS = { status: { value: status }, 'short-data': { packet }, monitor: { value: monitorS } };
const delivery = among(trunking.DELIVERY_KINDS).chain((kind) =>
  joined(fc.oneof(record({ unit }), record({ group })), {
    kind: fc.constant(kind),
    from: unit,
    emergency,
    confirmed: flag,
    ...CONTENTS[trunking.serviceOf(kind)],
  }),
);
const result = { outcome: among(trunking.REPLY_OUTCOMES), refusal: maybe(refusal) };
const reply = record({
  ...result,
  kind: among(trunking.DELIVERY_KINDS),
  from: unit,
  to: unit,
  emergency,
  ofGroup: flag,
  airCause,
  value: maybe(status),
});
const order = among(RADIO_ORDERS).chain((name) =>
  record({ unit, order: fc.constant(name), ...(name === 'status' && { status }) }),
);
const actor = fc.string({ minLength: 1 });
const instant = fc.nat().map((halves) => halves / 2);
const asked = { procedure: among(trunking.MOBILITY_PROCEDURES), unit, group: maybe(group) };
const asking = { ...asked, emergency: choice, fullRate: choice };
const prefixes = maybe(some(fc.stringMatching(/^[0-9*#]{0,18}$/)));
const decision = { refusal: maybe(refusal), record: maybe(visitor) };
const subscription = {
  id: unit,
  alias: fc.string({ unit: 'grapheme' }),
  enabled: fc.boolean(),
  sites: maybe(some(site)),
  barred: some(among(trunking.SERVICES)),
  priority: maybe(between(2, 10)),
  subBand: choice,
  partner: maybe(partner),
};
const call = { callId, group, callee: maybe(unit), data: mark, broadcast: mark, emergency };
const end = { id: fc.nat(), key: fc.uint8Array({ minLength: 30, maxLength: 30 }) };
const route = { callId, ends: some(fc.nat()) };

const report = {
  channels: some(channel),
  clearing: some(channel),
  composite: maybe(channel),
  movedControl: maybe(channel),
  tiedGroups: some(group),
  calls: some(joined(leg, { ageMs: ms, silentMs: ms, talker: maybe(unit) })),
  waiting: some(joined(request, { waitedMs: ms })),
  visitors: some(visitor),
};
const events = {
  'mobility-request': { ...asking, partner: maybe(partner) },
  resolve: { partner, homeUnit: unit },
  'home-answer': { procedure: asked.procedure, homeUnit: unit, refusal: maybe(refusal) },
  'call-end': { callId },
  'call-request': request,
  'call-cancel': { unit, group, other: maybe(unit), airCause },
  'page-answer': {
    unit,
    caller: unit,
    answer: among(trunking.PAGE_ANSWERS),
    airCause,
    refusal: maybe(refusal),
    halfRate: maybe(fc.boolean()),
  },
  'talk-start': { callId, unit, emergency },
  'talk-end': { callId, unit, reason: talkEnd },
  'channel-free': { callId, channel },
  send: { delivery },
  reply: { reply },
};
const siteCommand = variants({
  'mobility-result': { ...asked, ...decision, partner: maybe(partner) },
  'ask-home': asking,
  'foreign-id': {
    partner,
    unit: maybe(unit),
    homeUnit: maybe(unit),
    visiting: flag,
    group: maybe(group),
    homeGroup: maybe(group),
  },
  grant: joined(leg, { role: among(trunking.GRANT_ROLES), talker: maybe(unit) }),
  'call-queued': { unit, group, callee: maybe(unit), wait: among(trunking.WAITS) },
  'call-refused': { unit, group, callee: maybe(unit), refusal, airCause },
  page: request,
  'answer-queued': request,
  'call-cleared': joined(request, { party: unit, reason: callEnd, airCause }),
  floor: { callId, state: among(trunking.FLOOR_STATES), unit: maybe(unit), silentMs: maybe(ms) },
  release: { callId, reason: callEnd, airCause },
  deliver: { delivery },
  reply: { reply },
  'order-registration': { unit },
  'order-authentication': { unit },
  'moved-controls': { sites: some(record({ site: fc.nat(0xfff), channel })) },
});
const uses = some(
  record({ channel, callId: fc.string(), level: fc.nat(10), individual: flag, clearing: flag }),
);
const need = record({ site, subBand: flag, fullRate: flag, serviceMode: flag, individual: flag, emergency });
const session = { epoch: fc.maxSafeNat(), session: fc.nat() };
const peerBody = variants({
  report: { site, session: fc.nat(), report: record({ ...report, others: uses }) },
  event: { site, event: variants(events) },
  command: { site, session: fc.nat(), command: siteCommand },
  visitors: { records: some(visitor) },
  state: {
    share: record({
      claims: some(record({ level, sinceMs: ms, need, preEmpts: flag })),
      parties: some(unit),
      groups: some(group),
    }),
    linked: some(site),
    uses: some(record({ site, uses })),
  },
});

export const VALUES = {
  siteEvent: variants({ report, ...events }),
  siteCommand,
  joinRequest: variants({
    hello: { zone, minVersion: fc.nat(), maxVersion: fc.nat(), system: actor },
    message: {
      message: record({
        ...session,
        zone,
        sequence: fc.maxSafeNat(),
        heard: maybe(record(session)),
        body: maybe(peerBody),
      }),
    },
    media: { epoch: fc.maxSafeNat(), ends: some(record(end)), relays: some(fc.string({ minLength: 3 })) },
  }),
  callBackRequest: joined(party, { unit, actor }),
  mediaPayload: record({
    talker: unit,
    transmission: fc.nat(),
    sequence: fc.nat(),
    last: flag,
    content: variants({
      voice: {
        sacchMode: among(['single', 'superframe', 'idle']),
        sacch: maybe(record({ ran: fc.nat(63), structure: fc.nat(3), bits: fc.nat(2 ** 18 - 1) })),
        halves: fc.array(
          fc.oneof(
            record({ kind: fc.constant('vch'), octets: octets(18) }),
            record({ kind: fc.constant('facch1'), octets: maybe(octets(10)) }),
          ),
          { minLength: 2, maxLength: 2 },
        ),
      },
      data: {
        channel: among(['UDCH', 'FACCH2']),
        block: maybe(record({ ran: fc.nat(63), octets: octets(22) })),
      },
    }),
  }),
  radioOrder: joined(order, { actor }),
  orderResult: record({ ...result, status: maybe(status), unshared: mark }),
  eventRecord: record({
    producer: actor,
    sequence: fc.integer({ min: 1 }),
    event: fc.oneof(
      joined(party, {
        topic: fc.constant('call-backs'),
        atMs: instant,
        unit,
        step: among(trunking.CALL_BACK_STEPS),
        refusal: maybe(refusal),
      }),
      record({
        topic: fc.constant('messages'),
        message: variants({ received: { delivery }, replied: { reply } }, { atMs: instant }),
      }),
      record({
        topic: fc.constant('operator'),
        action: variants(
          {
            'radio-ordered': order,
            'alarm-acknowledged': { alarm: record({ unit, ...alarm }) },
            'call-back-requested': joined(party, { unit }),
            'call-back-cancelled': { unit },
          },
          { atMs: instant, actor, revision: fc.nat() },
        ),
      }),
    ),
  }),
  registerUpdate: record({
    home: maybe(
      record({
        revision: fc.maxSafeNat(),
        replace: fc.boolean(),
        units: some(
          record({
            ...subscription,
            groups: maybe(some(group)),
            privileges: maybe(fc.subarray([...trunking.PRIVILEGES], { minLength: 1 })),
            esn: maybe(fc.stringMatching(/^[0-9A-F]{12}$/)),
            siteDenial: maybe(among(trunking.SITE_DENIALS)),
            emergencyAnywhere: choice,
            mayDial: prefixes,
            mayNotDial: prefixes,
          }),
        ),
        groups: some(
          record({
            ...subscription,
            trunking: maybe(among(trunking.TRUNKING_MODES)),
            priorityMonitor: mark,
            start: maybe(among(trunking.START_MODES)),
            criticalSites: maybe(some(site)),
            requestedSites: maybe(some(site)),
            interrupt: maybe(among(trunking.INTERRUPT_MODES)),
            codec: maybe(among(trunking.GROUP_CODECS)),
            serviceMode: choice,
            members: maybe(some(group)),
            joins: maybe(among(trunking.JOINING_MODES)),
          }),
        ),
        removedUnits: some(unit),
        removedGroups: some(group),
      }),
    ),
    visitors: some(visitor),
  }),
  mobilityRequest: record({ ...asking, site }),
  mobilityDecision: record(decision),
  zoneStatus: record({
    sites: some(
      record({
        site,
        channels: some(channel),
        freeChannels: some(channel),
        radios: fc.nat(),
        movedControl: maybe(channel),
      }),
    ),
    calls: some(
      record({
        ...call,
        caller: maybe(unit),
        phase: among(trunking.CALL_PHASES),
        unit,
        site,
        startedAtMs: ms,
        legs: some(record({ site, channel })),
      }),
    ),
    queue: some(record({ ...call, unit, site, level, sinceMs: ms, busySites: some(site) })),
    alarms: some(record({ unit, ...alarm })),
    callBacks: some(joined(callBack, { unit })),
  }),
  callEvent: variants(
    {
      queued: { unit, site, busySites: some(site) },
      refused: { unit, site, refusal },
      started: { unit, site, sites: some(site), channels: ifAny(channel), waitedMs: ms },
      'talk-started': { unit, site },
      'talk-ended': { unit, site, reason: talkEnd },
      ended: { reason: callEnd, legs: ifAny(record({ site, channel, joinedAgoMs: ms, leftAgoMs: ms })) },
    },
    { ...call, atMs: ms },
  ),
  relayOrder: variants({
    claim: { epoch: fc.maxSafeNat() },
    snapshot: { ends: some(record(end)), routes: some(record(route)) },
    'set-end': end,
    'remove-end': { id: end.id },
    'set-route': route,
    'set-routes': { routes: some(record(route)) },
  }),
};
