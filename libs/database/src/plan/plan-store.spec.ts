import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemPlanSchema } from '@talkpath/system-plan';
import { parse } from 'yaml';
import { until } from '../../../../test/support/until';
import { testPostgres } from '../../../../test/support/postgres';
import { type Database, openDatabase } from '../connection/database';
import { takePendingActions } from './pending-actions';
import { PlanStore } from './plan-store';

const postgres = testPostgres();
let database: Database;
let store: PlanStore;

beforeEach(async () => {
  database = await openDatabase(await postgres.createDatabase());
  store = new PlanStore(database);
});
afterEach(() => database.close());

const planWith = (changes: object = {}) =>
  systemPlanSchema.parse({
    system: { code: 100, name: `O'Brien's "net"`, bitRate: 9600 },
    timers: { holdMs: 2_500 },
    sites: [
      { code: 2, name: 'Süd', controlChannel: 9, trafficChannels: [300, 4], neighbours: [1] },
      {
        code: 1,
        mode: 'failsoft',
        controlChannel: 1,
        trafficChannels: [2],
        superframe: { multipurposeFrames: 0 },
      },
    ],
    groups: [{ id: 200, alias: 'Fire', sites: [2], barred: ['group-call'] }, { id: 201 }],
    units: [
      { id: 1, groups: [], sites: [] },
      { id: 2, groups: [201, 200], enabled: false },
      { id: 3, alias: '無線 \\ {}' },
    ],
    ...changes,
  });

it('gives back what was saved, telling an empty list from no list', async () => {
  expect(await store.load()).toBeUndefined();
  const revision = await store.save(planWith());
  expect(await store.load()).toEqual({ plan: planWith(), revision });
});

const EVERY_SETTING = {
  system: {
    code: 100,
    individualCalls: 'ring',
    individualTrunking: 'transmission',
    authentication: true,
    telephone: true,
    channelPlan: {
      baseHz: 400e6,
      stepHz: 3_125,
      channels: [1, 2, 3, 4, 5, 6, 7].map((channel) => {
        return { channel, outboundHz: 450e6 + 6_250 * channel, inboundHz: 455e6 + 6_250 * channel };
      }),
    },
  },
  timers: {
    individualHoldMs: 1,
    individualQueueMs: 2_000,
    ackMs: 3_000,
    ringMs: 4_000,
    pageRetries: 5,
    silenceMs: 604_800_000,
  },
  sites: [
    {
      code: 2,
      controlChannel: 4,
      secondControlChannel: 1,
      trafficChannels: [3, 2],
      alternateControl: [2, 3],
      rotateControlS: 3_600,
      intermittent: true,
      restriction: { calls: true, accessGroups: 2, accessCycleFrames: 40 },
      autoRestriction: false,
      conventional: [{ channel: 6, ran: 9, group: 201 }, { channel: 5 }],
      p25: [
        { channel: 7, groups: [{ p25: 7455, id: 200 }], units: [{ p25: 4_270_002, id: 2 }], unmappedUnit: 1 },
      ],
    },
    { code: 1, controlChannel: 1, trafficChannels: [2], composite: true },
  ],
  groups: [
    { id: 200, trunking: 'transmission', barred: ['data'] },
    { id: 201, priorityMonitor: true },
  ],
  units: [{ id: 1, privileges: ['remote-control', 'system-call'], esn: '0123456789ab', barred: ['status'] }],
};

const WIDE_AREA = parse(readFileSync(join(__dirname, '../../../../test/support/wide-area.yaml'), 'utf8'));

it.each([
  ['trunking', EVERY_SETTING],
  ['wide-area', WIDE_AREA],
])('forgets each %s setting that a later plan leaves out', async (_, settings) => {
  await store.save(planWith(settings));
  await store.save(planWith());
  expect((await store.load())?.plan).toEqual(planWith());
});

it.each([
  ['every optional setting', EVERY_SETTING],
  ['every wide-area setting', WIDE_AREA],
  ['a timer', { timers: { holdMs: 0 } }],
  ['the radios', { units: [{ id: 3 }, { id: 4 }] }],
  ['no radios', { units: [] }],
  ['the sites', { sites: [{ code: 2, controlChannel: 4, trafficChannels: [9] }] }],
])('takes a new revision for %s, and none for a repeat', async (_, changes) => {
  const first = await store.save(planWith());
  const revision = await store.save(planWith(changes));
  expect(revision).toBeGreaterThan(first);
  expect(await store.save(planWith(changes))).toBe(revision);
  expect(await store.load()).toEqual({ plan: planWith(changes), revision });
});

it('edits a plan whose P25 channel names a radio, and keeps that radio', async () => {
  await store.save(planWith(EVERY_SETTING));
  const edit = (units, change) =>
    store.edit({ actor: 'a', summary: 'b', units }, (plan) => ({ ...plan, ...change(plan) }));
  const added = await edit([5], () => ({ units: planWith({ units: [{ id: 5 }] }).units }));
  const renamed = await edit(undefined, ({ groups }) => ({
    groups: [{ ...groups[0], alias: 'New' }, groups[1]],
  }));
  expect([added, renamed].map(({ changes }) => changes.map(({ key }) => key))).toEqual([['5'], ['200']]);
  await expect(edit([1], () => ({ units: [] }))).rejects.toThrow('there is no radio 1');
});

it("keeps dispatchers' patches through a whole plan, for as long as it has room for them", async () => {
  const plain = [200, 201, 202, 203].map((id) => ({ id }));
  const patch = (id, ...members) => ({ id, members, joins: 'patch', alias: '', enabled: true, barred: [] });
  const patchesAfter = async (groups) =>
    (await store.apply(planWith({ groups }))).plan.groups.flatMap(({ id, members }) => (members ? id : []));
  await store.save(planWith({ groups: plain }));
  const made = [patch(901, 200, 201), patch(900, 202, 203)];
  await store.edit({ actor: 'a', summary: 'b', dispatched: true }, (plan) => ({
    ...plan,
    groups: [...plan.groups, ...made],
  }));
  expect((await store.loadProvisioned()).plan).toEqual(planWith({ groups: plain }));
  expect((await store.apply(planWith({ groups: plain }))).changes).toEqual([]);
  expect(await patchesAfter(plain.slice(0, 3))).toEqual([901]);
  // One that a file has taken over goes when the file drops it.
  expect(await patchesAfter([...plain, patch(901, 200, 202)])).toEqual([901]);
  expect(await patchesAfter(plain)).toEqual([]);
});

it('changes nothing when a save fails part way', async () => {
  const revision = await store.save(planWith());
  const broken = planWith({ timers: { holdMs: 0 } });
  broken.units[0].alias = 'Postgres cannot store \0';
  await expect(store.save(broken)).rejects.toThrow();
  expect(await store.load()).toEqual({ plan: planWith(), revision });
});

it('puts simultaneous saves in order', async () => {
  const plans = [1, 2, 3].map((id) => planWith({ units: [{ id }] }));
  const revisions = await Promise.all(plans.map((plan) => store.save(plan)));
  expect(new Set(revisions).size).toBe(3);
  expect((await store.load())?.plan).toEqual(plans[revisions.indexOf(Math.max(...revisions))]);
});

it('repeats no revision in a new database, nor when the clock is behind', async () => {
  const old = await store.save(planWith());
  const fresh = await openDatabase(await postgres.createDatabase());
  const next = await new PlanStore(fresh).save(planWith({ units: [] })).finally(() => fresh.close());
  expect(next).toBeGreaterThan(old);

  const future = Date.now() + 3_600_000;
  await database.prisma.system.updateMany({ data: { revision: future } });
  expect(await store.save(planWith({ units: [] }))).toBe(future + 1);
});

it('holds a site to a mode, through a new plan if asked to, and leaves one action for each change', async () => {
  const modes = async () => (await store.load())?.plan.network.sites.map(({ mode }) => mode);
  await store.save(planWith(), { actor: 'ann' });
  const revision = await store.setSiteMode(2, 'off', 'bob');
  expect(await store.setSiteMode(2, 'off', 'bob')).toBe(revision);
  await expect(store.setSiteMode(3, 'off', 'bob')).rejects.toThrow('The plan has no site 3');
  expect(await store.save(planWith(), { keepModes: true })).toBe(revision);
  await store.setSiteMode(1, 'auto', 'bob');
  expect(await modes()).toEqual(['off', undefined]);

  const actions: unknown[] = [];
  await Promise.all([1, 2].map(() => takePendingActions(database, (action) => actions.push(action))));
  expect(actions).toMatchObject([
    { type: 'provisioned', actor: 'ann', sites: 2, units: 3, groups: 2 },
    { type: 'site-mode-ordered', actor: 'bob', site: 2, mode: 'off', revision },
    { type: 'site-mode-ordered', site: 1, mode: 'auto' },
  ]);
});

it('holds 65,000 radios', async () => {
  await store.save(planWith({ units: [{ id: '1-65000', alias: 'Radio {id}', groups: ['200-201'] }] }));
  const units = (await store.load())?.plan.units;
  expect(units?.length).toBe(65_000);
  expect(units?.at(-1)).toMatchObject({ id: 65_000, alias: 'Radio 65000', groups: [200, 201] });
});

it('reports revisions across a restart of Postgres, until stopped', async () => {
  const seen: number[] = [];
  const stop = store.watch((revision) => seen.push(revision));
  const first = await store.save(planWith());
  await until(() => seen.includes(first));
  await postgres.restart(() => expect(store.load()).rejects.toThrow());
  const second = await store.save(planWith({ units: [] }));
  await until(() => seen.includes(second));

  stop();
  const later: number[] = [];
  store.watch((revision) => later.push(revision));
  await until(() => later.includes(second));
  const third = await store.save(planWith());
  await until(() => later.includes(third));
  expect(seen).toEqual([first, second]);
});

it('follows edits by reading only what they touched', async () => {
  await store.save(planWith());
  await store.load();
  const editor = new PlanStore(database);
  const edit = { actor: 'ann', summary: 'A test' };
  const expectFollowed = async (changedUnits?: number[]) =>
    expect(await store.load()).toEqual({ ...(await new PlanStore(database).load()), changedUnits });

  await editor.edit({ ...edit, units: [3] }, (plan) => ({
    ...plan,
    units: [{ ...plan.units[0], alias: 'New' }],
  }));
  await editor.edit({ ...edit, units: [1] }, (plan) => ({ ...plan, units: [] }));
  await expectFollowed([3, 1]);
  await editor.edit(edit, (plan) => ({
    ...plan,
    groups: plan.groups.map((group) => ({ ...group, record: true })),
  }));
  await expectFollowed([]);
  await editor.setSiteMode(1, 'off', 'ann');
  await expectFollowed();
  await editor.save(planWith({ units: [{ id: '1-2000' }] }));
  await editor.edit({ ...edit, units: [7] }, (plan) => ({ ...plan, units: [] }));
  await expectFollowed();
});
