import { type LoadShedder, Zone } from '../src';

export const RULES = {
  ...{ individualCalls: 'check', individualTrunking: 'message', authentication: false },
  ...{ holdMs: 1_000, callLimitMs: 60_000, queueMs: 28_000, silenceMs: 0 },
  ...{ individualHoldMs: 7_000, individualQueueMs: 58_000, ackMs: 5_000, ringMs: 60_000, pageRetries: 0 },
  ...{ emergency: 'queue', emergencyHoldMs: 30_000, patienceMs: 5_000, sites: new Map(), homeZone: () => 1 },
  callBack: {
    requestStatus: 200,
    cancelStatus: 201,
    maxForCaller: 5,
    maxForTarget: 5,
    retentionMs: 15_000,
    recallMs: 20_000,
    durationMs: 900_000,
  },
};

export const range = (first: number, count: number) => Array.from({ length: count }, (_, at) => first + at);
export const record = (id: number, more = {}) => ({ id, alias: '', enabled: true, barred: [], ...more });
export const home = (more = {}) => ({
  revision: 1,
  replace: false,
  units: [],
  groups: [],
  removedUnits: [],
  removedGroups: [],
  ...more,
});
export const report = (channels: number[], more = {}) => ({
  type: 'report',
  channels,
  clearing: [],
  calls: [],
  waiting: [],
  tiedGroups: [],
  visitors: [],
  ...more,
});
export const ask = (unit: number, group: number, emergency = false) => ({
  type: 'call-request',
  kind: 'conference',
  unit,
  group,
  emergency,
  codec: 'half-rate',
});

/** `places` is [unit, site, group]. Sites 1 and 2 have one channel each. */
export function zoneWith(places: number[][], shedder?: LoadShedder) {
  const zone = new Zone({
    rules: RULES,
    callIdPrefix: 'z',
    shedder,
  });
  const visitors = places.map(([unit, site, group]) => ({ unit, site, group, atMs: 0 }));
  zone.updateRegisters(
    {
      home: home({
        units: range(1, 3_000).map((id) => record(id)),
        groups: range(1, 3_000).map((id) => record(id)),
      }),
      visitors,
    },
    0,
  );
  zone.siteEvent(1, report([11]), 0);
  zone.siteEvent(2, report([21]), 0);
  zone.takeEffects();
  const commands = () =>
    zone
      .takeEffects()
      .flatMap((effect) => (effect.type === 'command' ? [{ site: effect.site, ...effect.command }] : []));
  const send = (site: number, event: object, nowMs = 0) => (zone.siteEvent(site, event, nowMs), commands());
  return { zone, send, commands };
}
