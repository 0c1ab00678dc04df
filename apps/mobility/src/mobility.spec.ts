import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { status } from '@grpc/grpc-js';
import { openDatabase, PlanStore } from '@talkpath/database';
import { openEventLog, type EventOn } from '@talkpath/event-log';
import { openLiveState } from '@talkpath/live-state';
import { MobilityClient } from '@talkpath/mobility-client';
import type { Provision } from '@talkpath/proto';
import { systemPlanSchema } from '@talkpath/system-plan';
import { groupId, type MobilityRequest, Registers, unitId } from '@talkpath/trunking';
import pino from 'pino';
import { scratchFolder } from '../../../test/support/cli';
import { testPostgres } from '../../../test/support/postgres';
import { describeWithRedis, testRedis } from '../../../test/support/servers';
import { until } from '../../../test/support/until';
import { type MobilityOptions, startMobility } from '.';

const postgres = testPostgres();
const dataDir = scratchFolder();
const PATIENT_MS = 30_000;
const [unit, group] = [unitId(1001), groupId(200)];
const REGISTER: MobilityRequest = { procedure: 'register', site: 1, unit, group };

const planWith = (units: object[] = [{ id: '1001-1003' }], rest: object = {}) =>
  systemPlanSchema.parse({
    system: { code: 100 },
    sites: [1, 2].map((code) => ({ code, controlChannel: 1, trafficChannels: [2] })),
    units,
    groups: [{ id: 200 }],
    ...rest,
  });

let owned: { close(): unknown }[];
const own = <T extends { close(): unknown }>(thing: T) => (owned.push(thing), thing);
let databaseUrl: string;
let plans: PlanStore;

beforeEach(async () => {
  owned = [];
  databaseUrl = await postgres.createDatabase();
  plans = new PlanStore(own(await openDatabase(databaseUrl)));
});
afterEach(async () => {
  for (const thing of owned.reverse()) await thing.close();
});

async function start(options?: Partial<MobilityOptions>) {
  const service = own(await startMobility({ databaseUrl, logger: pino({ level: 'silent' }), ...options }));
  const client = own(new MobilityClient(service.address));
  const decide = (request?: Partial<MobilityRequest>) =>
    client.decide({ ...REGISTER, ...request }, PATIENT_MS);
  return { service, client, decide };
}

function watch(client: MobilityClient) {
  const seen = { registers: new Registers(), updates: [] as Provision[], changes: [] as string[] };
  client.watch({
    onUpdate: (update) => {
      seen.updates.push(update);
      seen.registers.apply(update);
    },
    onUp: () => seen.changes.push('up'),
    onDown: () => seen.changes.push('down'),
  });
  return seen;
}

it('decides requests, and streams the outcome to early and late watchers', async () => {
  const revision = await plans.save(planWith());
  const { service, client, decide } = await start();
  expect(service.ready()).toBe(true);
  const early = watch(client);
  await until(() => early.updates.length);
  expect(early.updates[0]).toMatchObject({
    network: planWith().network,
    home: { replace: true, revision },
  });

  expect(await decide({ unit: unitId(9) })).toEqual({ refusal: 'unknown-unit' });
  const registered = await decide();
  const roamed = await decide({ site: 2 });
  expect(roamed).toEqual({ record: { unit, site: 2, group, atMs: expect.any(Number) } });

  const late = watch(client);
  await until(() => early.updates.length === 3 && late.updates.length);
  expect(early.updates.slice(1)).toEqual([{ visitors: [registered.record] }, { visitors: [roamed.record] }]);
  expect(late.registers.snapshot()).toEqual(early.registers.snapshot());
});

it('decides a list in order, tells watchers once, and takes no more than 1,001', async () => {
  await plans.save(planWith());
  const { client } = await start();
  const { updates } = watch(client);
  await until(() => updates.length);
  const requests = [REGISTER, { ...REGISTER, unit: unitId(9) }, { ...REGISTER, procedure: 'affiliate' }];
  const decisions = await client.decideAll(requests, PATIENT_MS);
  expect(decisions).toMatchObject([{ record: { unit } }, { refusal: 'unknown-unit' }, { record: { group } }]);
  await until(() => updates.length > 1);
  expect(updates.slice(1)).toEqual([{ visitors: [decisions[0].record, decisions[2].record] }]);

  const many = (count: number) => client.decideAll(Array(count).fill(REGISTER), PATIENT_MS);
  expect(await many(1_001)).toHaveLength(1_001);
  await expect(many(1_002)).rejects.toMatchObject({ code: status.INVALID_ARGUMENT });
});

it('merges reported visitors, passing on only the news', async () => {
  await plans.save(planWith());
  const { client } = await start();
  const { updates } = watch(client);
  await until(() => updates.length);
  const [older, newer] = [1, 2].map((site) => ({ unit, site, atMs: site }));
  const other = { unit: unitId(1002), site: 1, atMs: 1 };
  await client.reportVisitors([newer], PATIENT_MS);
  await client.reportVisitors([older, newer, other], PATIENT_MS);
  await until(() => updates.length === 3);
  expect(updates.slice(1)).toEqual([{ visitors: [newer] }, { visitors: [other] }]);
});

it('waits for a first plan, then sends only what each revision changes', async () => {
  const { service, client, decide } = await start();
  const { updates } = watch(client);
  expect(service.ready()).toBe(false);
  await expect(decide()).rejects.toMatchObject({ code: status.UNAVAILABLE });

  const first = await plans.save(planWith());
  await until(() => updates.length);
  expect(service.ready()).toBe(true);
  const second = await plans.save(planWith([{ id: 1001, enabled: false }, { id: 1002 }]));
  await until(() => updates.length > 1);
  expect(updates).toMatchObject([
    { home: { revision: first, replace: true } },
    {
      network: planWith().network,
      home: { revision: second, replace: false, units: [{ id: 1001 }], removedUnits: [1003], groups: [] },
    },
  ]);
  expect(await decide()).toEqual({ refusal: 'unit-disabled' });
});

it('sends a radio whose privileges or serial number change, and not those that keep theirs', async () => {
  const rights = { privileges: ['remote-control'], esn: '0123456789AB' };
  const radios = (...changes: object[]) =>
    changes.map((change, at) => ({ id: at + 1, ...rights, ...change }));
  await plans.save(planWith(radios({}, {}, {})));
  const { updates } = watch((await start()).client);
  await until(() => updates.length);
  await plans.save(planWith(radios({}, { privileges: [] }, { esn: 'ffffffffffff' })));
  await until(() => updates.length > 1);
  expect(updates[1].home).toMatchObject({ groups: [] });
  expect(updates[1].home.units.map(({ id, privileges, esn }) => [id, privileges, esn])).toEqual([
    [2, undefined, rights.esn],
    [3, rights.privileges, 'FFFFFFFFFFFF'],
  ]);
});

it('sends the records that a changed profile, default or partner touches, and no others', async () => {
  const units = [{ id: 1001, profiles: ['crew'] }, { id: 1002 }];
  const crew = (priority: number) => ({ profiles: [{ name: 'crew', priority }] });
  const partners = [{ number: 1, code: 7, unitIds: 9000, groupIds: 900 }];
  await plans.save(planWith(units, crew(5)));
  const { updates } = watch((await start()).client);
  await until(() => updates.length);
  const changeFor = async (rest: object) => {
    const revision = await plans.save(planWith(units, rest));
    await until(() => updates.at(-1).home.revision === revision);
    return updates.at(-1).home;
  };
  expect(await changeFor(crew(3))).toMatchObject({ units: [{ id: 1001, priority: 3 }], groups: [] });
  expect(await changeFor({ ...crew(3), defaults: { units: ['crew'] }, partners })).toMatchObject({
    units: [
      { id: 0, priority: 3 },
      { id: 9000, partner: 4096 },
    ],
    groups: [{ id: 900, partner: 4096 }],
  });
  expect(await changeFor(crew(3))).toMatchObject({
    units: [],
    removedUnits: [0, 9000],
    removedGroups: [900],
  });
});

it('decides by whether a request is an emergency, and whether the radio has full rate', async () => {
  await plans.save(planWith([{ id: 1001, sites: [2] }], { groups: [{ id: 200, codec: 'full-rate' }] }));
  const { decide } = await start();
  expect(await decide({ site: 2 })).toMatchObject({ refusal: 'needs-full-rate' });
  expect(await decide({ fullRate: true })).toEqual({ refusal: 'unit-not-at-site' });
  expect(await decide({ fullRate: true, emergency: true })).toEqual({
    record: { unit, site: 1, group, fullRate: true, atMs: expect.any(Number) },
  });
});

it.each(['reported', 'stored'])('keeps an alarm when a later place is %s without it', async (how) => {
  await plans.save(planWith());
  const liveState = openLiveState();
  const { client } = await start({ liveState });
  const notes = { atMs: 10, alarm: { sinceMs: 10, site: 1 }, callBacks: [] };
  await client.reportVisitors([{ unit, site: 1, atMs: 10, notes }], PATIENT_MS);
  const moved = [{ unit, site: 2, atMs: 20 }];
  await (how === 'reported' ? client.reportVisitors(moved, PATIENT_MS) : liveState.visitors.merge(moved));
  const { registers } = watch((await start({ liveState })).client);
  await until(() => registers.visitors.has(unit));
  expect(registers.visitors.get(unit)).toEqual({ unit, site: 2, atMs: 21, notes });
});

it('serves through a Postgres outage, and follows revisions after it', async () => {
  await plans.save(planWith());
  const { service, client, decide } = await start();
  await postgres.restart(async () => {
    expect(await decide()).toMatchObject({ record: { site: 1 } });
    const { registers } = watch(client);
    await until(() => registers.visitors.has(unit));
    expect(service.ready()).toBe(true);
  });
  await plans.save(planWith([{ id: 1002 }]));
  await until(async () => (await decide()).refusal === 'unknown-unit');
});

it('shares visitors with a replica through the store, and has them after a restart', async () => {
  await plans.save(planWith());
  const liveState = openLiveState();
  const [first, replica] = [await start({ liveState }), await start({ liveState })];
  const { updates, changes } = watch(first.client);
  const { record } = await replica.decide();
  await until(() => updates.at(-1)?.visitors.length);

  await first.service.close();
  await until(() => changes.length > 1);
  await expect(first.decide()).rejects.toMatchObject({ code: status.UNAVAILABLE });
  await start({ liveState, listen: first.service.address });
  await until(() => changes.length > 2);
  expect(changes).toEqual(['up', 'down', 'up']);
  expect(updates.at(-1)).toMatchObject({ home: { replace: true }, visitors: [record] });
});

it('starts before Postgres, and becomes ready when it is there', async () => {
  await plans.save(planWith());
  let early: Awaited<ReturnType<typeof start>>;
  await postgres.restart(async () => {
    early = await start();
    expect(early.service.ready()).toBe(false);
    await expect(early.client.lastHeard([unit], PATIENT_MS)).rejects.toThrow(/database cannot be read/);
  });
  await until(() => early.service.ready());
  expect(await early.decide()).toMatchObject({ record: { site: 1 } });
});

it('moves a client past a replica that has no plan, and off one that stops', async () => {
  await plans.save(planWith());
  const liveState = openLiveState();
  const empty = await start({ databaseUrl: await postgres.createDatabase() });
  const replicas = [empty, await start({ liveState }), await start({ liveState })];
  const connect = () => own(new MobilityClient(replicas.map(({ service }) => service.address)));
  const [{ changes, registers }, asker] = [watch(connect()), connect()];
  await until(() => changes.length);
  await asker.decide(REGISTER, PATIENT_MS);

  await replicas[1].service.close();
  const affiliated = await asker.decide({ ...REGISTER, procedure: 'affiliate' }, PATIENT_MS);
  expect(affiliated).toEqual({ record: expect.objectContaining({ group }) });
  await until(() => registers.visitors.get(unit)?.atMs === affiliated.record?.atMs);
  expect(changes).toEqual(['up', 'down', 'up']);
});

describeWithRedis('with Redis', () => {
  const redis = testRedis();

  it('writes its register back when Redis returns empty', async () => {
    await plans.save(planWith());
    const connect = () => own(openLiveState({ redis: redis().settings }));
    const liveState = connect();
    await until(() => liveState.up);
    const { record } = await (await start({ liveState })).decide();
    await redis().kill();
    await redis().restart();
    const { registers } = watch((await start({ liveState: connect() })).client);
    await until(() => registers.visitors.has(unit));
    expect(registers.visitors.get(unit)).toEqual(record);
  });
});

it('publishes what it decides, and once what it is told', async () => {
  await plans.save(planWith());
  const events = own(await openEventLog({ dataDir, source: 'registrations' }));
  const seen: EventOn<'registrations'>[] = [];
  events.subscribe({
    topic: 'registrations',
    group: 'test',
    handle: (records) => void seen.push(...records.map(({ event }) => event)),
  });
  const { client, decide } = await start({ events });
  const { record } = await decide();
  const roamed = { unit, site: 2, group, atMs: record.atMs + 1 };
  for (const told of [record, roamed, roamed]) await client.reportVisitors([told], PATIENT_MS);
  await decide({ unit: unitId(9) });
  await until(() => seen.length >= 3);
  expect(seen).toMatchObject([
    { ...REGISTER, accepted: true, reported: false, atMs: record.atMs },
    { ...roamed, procedure: 'register', accepted: true, reported: true },
    { unit: 9, accepted: false, refusal: 'unknown-unit' },
  ]);
});

it('tells from any replica where a radio was last heard, whatever order that was learned in', async () => {
  const events = own(await openEventLog({ dataDir, source: 'air' }));
  const [, { client }] = [await start({ events }), await start()];
  const heard = { topic: 'air', channel: 1, direction: 'inbound', octets: Uint8Array.of(1), unit } as const;
  events.publish({ ...heard, site: 2, atMs: 20, type: 'VCALL_REQ' });
  await until(async () => (await client.lastHeard([unit], PATIENT_MS)).length);
  events.publish({ ...heard, site: 1, atMs: 10, type: 'REG_REQ' });
  events.publish({ ...heard, site: 1, atMs: 30, type: 'REG_RESP', direction: 'outbound' });
  events.publish({ ...heard, site: 1, atMs: 40, type: 'REG_REQ', unit: unitId(1002) });
  const read = () => client.lastHeard([1001, 1002, 1003].map(unitId), PATIENT_MS);
  await until(async () => (await read()).length === 2);
  expect(await read()).toEqual([
    { unit, site: 2, atMs: 20, type: 'VCALL_REQ' },
    { unit: 1002, site: 1, atMs: 40, type: 'REG_REQ' },
  ]);
  await expect(client.lastHeard(Array(1_001).fill(unit), PATIENT_MS)).rejects.toThrow(/at most 1000/);
});

it('admits radios while the visitor store is failing', async () => {
  await plans.save(planWith());
  const { decide } = await start({
    liveState: { visitors: { ...openLiveState().visitors, merge: () => Promise.reject(new Error('down')) } },
  });
  await decide();
  expect(await decide({ procedure: 'affiliate' })).toMatchObject({ record: { group } });
});

it('names the fault in a bad request', async () => {
  const { client, decide } = await start();
  await expect(decide({ site: 9_000 })).rejects.toThrow(/INVALID_ARGUMENT: site: expected/);
  await expect(client.reportVisitors([{ unit, atMs: NaN }], PATIENT_MS)).rejects.toThrow(/0\.atMs: expected/);
});

it('gives up on a server that does not answer', async () => {
  const silent = own(createServer((socket) => own({ close: () => socket.destroy() })));
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  const client = own(new MobilityClient(`127.0.0.1:${(silent.address() as AddressInfo).port}`));
  await expect(client.decide(REGISTER, 50)).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
});

it('carries 65,000 radios in one snapshot, and their locations in one report', async () => {
  const plan = planWith([{ id: '1-65000', alias: `${'A long alias. '.repeat(5)}{id}` }]);
  await plans.save(plan);
  const { client } = await start();
  await client.reportVisitors(
    plan.units.map(({ id }) => ({ unit: id, site: 1, group, atMs: 1 })),
    PATIENT_MS,
  );
  const { registers } = watch(client);
  await until(() => registers.revision);
  expect([registers.units.size, registers.visitors.size]).toEqual([65_000, 65_000]);
});
