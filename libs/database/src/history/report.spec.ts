import type { EventRecord } from '@talkpath/proto';
import fc from 'fast-check';
import { testPostgres } from '../../../../test/support/postgres';
import { type Database, HistoryWriter, openDatabase, readReport, type ReportQuery } from '..';
import { MIGRATIONS } from '../generated/migrations';

const HOUR_MS = 3_600_000;
const START_MS = Date.UTC(2026, 0, 1);
const NOW_MS = START_MS + 4_000 * HOUR_MS;

const postgres = testPostgres();
let database: Database;
let writer: HistoryWriter;
let sequence = 0;

beforeEach(async () => {
  database = await openDatabase(await postgres.createDatabase());
  writer = new HistoryWriter(database);
});
afterEach(() => database.close());

const report = (query: Partial<ReportQuery>) =>
  readReport(database, { by: 'site', nowMs: NOW_MS, sort: 'id', limit: 10_000, ...query });

/** From site 1, on its channel 2 and on site 2's channel 3. It talks for 4 s of 9. Site 2 causes any wait. */
function call({ hour = 0, group = 200, unit = 1, waitedMs = 0, refusal = '' }): EventRecord<'calls'>[] {
  const atMs = START_MS + hour * HOUR_MS + 60_000;
  const legs = [1, 2].map((site) => ({ site, channel: site + 1, joinedAgoMs: 9_000, leftAgoMs: 0 }));
  const granted = [
    { type: 'started', atMs, sites: [1, 2], channels: [2, 3], waitedMs },
    { type: 'talk-started', atMs: atMs + 1_000 },
    { type: 'talk-ended', atMs: atMs + 4_000, reason: 'released' },
    { type: 'talk-started', atMs: atMs + 5_000, unit: 9 },
    { type: 'talk-ended', atMs: atMs + 6_000, unit: 9, reason: 'released' },
    { type: 'ended', atMs: atMs + 9_000, reason: 'hold-expired', legs },
  ];
  const shared = { callId: `c${sequence}`, group, unit, site: 1, emergency: false };
  return [
    ...(waitedMs ? [{ type: 'queued', atMs: atMs - waitedMs, busySites: [2] }] : []),
    ...(refusal ? [{ type: 'refused', atMs, refusal }] : granted),
  ].map((event) => ({
    producer: 'a',
    sequence: ++sequence,
    event: { topic: 'calls', event: { ...shared, ...event } },
  }));
}

it('works out each figure, and holds a wait against the site that caused it', async () => {
  const requests = [
    { hour: 0 },
    { hour: 1, waitedMs: 2_000 },
    { hour: 1, group: 201, unit: 2 },
    { hour: 1, waitedMs: 6_000, refusal: 'queue-timeout' },
    { hour: 1, refusal: 'unit-barred' },
  ];
  await writer.addCallEvents([...requests.flatMap(call), ...call({ hour: 1 }).slice(0, 3)]);
  const range = { toMs: START_MS + 2 * HOUR_MS };
  const bySite = await report(range);
  expect(bySite.total).toEqual({
    ...{
      calls: 3,
      refused: 2,
      delayed: 2,
      blocked: 1,
      gradeOfService: 0.5,
      meanWaitMs: 4_000,
      longestWaitMs: 6_000,
    },
    ...{ transmissions: 6, airtimeMs: 12_000, channelMs: 54_000, erlangs: 0.0075 },
  });
  expect(bySite.busyHour).toMatchObject({ hourMs: START_MS + HOUR_MS, calls: 2, erlangs: 0.01 });
  expect(bySite.rows).toMatchObject([
    { site: 1, calls: 3, refused: 2, delayed: 0, channelMs: 27_000, busyHourMs: START_MS + HOUR_MS },
    { site: 2, calls: 3, refused: 1, delayed: 2, gradeOfService: 0.5, busyHourErlangs: 0.005 },
  ]);
  expect(await report({ by: 'channel', site: 2, channel: 3 })).toMatchObject({
    total: { channelMs: 27_000 },
    rows: [{ site: 2, channel: 3, calls: 3, meanWaitMs: 2_000, airtimeMs: 12_000 }],
  });
  expect(await report({ by: 'radio', sort: 'airtimeMs', limit: 2 })).toMatchObject({
    rows: [
      { unit: 1, calls: 2, refused: 2, airtimeMs: 6_000, channelMs: 36_000 },
      { unit: 2, calls: 1, airtimeMs: 3_000 },
    ],
    more: true,
  });
  expect((await report({ by: 'hour', unit: 9 })).rows).toMatchObject([
    { hourMs: START_MS, calls: 0, airtimeMs: 1_000 },
    { transmissions: 2, channelMs: 0 },
  ]);
  expect(await report({ groups: [201] })).toMatchObject({
    total: { calls: 1 },
    rows: [{ calls: 1 }, { calls: 1 }],
  });
  expect(await report({ groups: [] })).toMatchObject({ total: { calls: 0 }, rows: [] });
});

it('has totals that agree with the calls over any range, whatever order the events came in', async () => {
  const request = fc.record({
    hour: fc.noBias(fc.nat(3_999)),
    group: fc.constantFrom(200, 201),
    unit: fc.integer({ min: 1, max: 3 }),
    waitedMs: fc.constantFrom(0, 0, 1_500, 7_000),
    refusal: fc.constantFrom('', '', '', 'queue-timeout', 'congested'),
  });
  const requests = fc.sample(request, { seed: 1, numRuns: 300 });
  const events = requests.flatMap(call);
  // Ends come before grants, so most calls are counted, and then counted anew.
  const thirds = [0, 1, 2].map((third) => events.filter((_, at) => at % 3 === third));
  await writer.addCallEvents(thirds[0]);
  await Promise.all([thirds[1], thirds[2], thirds[1]].map((batch) => writer.addCallEvents(batch)));

  const agree = async (from: number, to: number) => {
    const range = { fromMs: START_MS + from * HOUR_MS, toMs: START_MS + to * HOUR_MS };
    const granted = requests.filter(({ hour, refusal }) => hour >= from && hour < to && !refusal);
    for (const by of ['hour', 'site', 'channel', 'group', 'radio'] as const) {
      const totalled = await report({ by, ...range });
      expect(totalled.total).toMatchObject({ calls: granted.length, channelMs: 18_000 * granted.length });
      // Naming every group makes it read the totals that are kept for each.
      expect(totalled).toEqual(await report({ by, ...range, groups: [200, 201] }));
    }
    const own = granted.filter(({ group }) => group === 201);
    const callsOf = async (query) =>
      (await report({ ...range, groups: [201], ...query })).rows.map(({ calls }) => calls);
    expect(await callsOf({ by: 'channel' })).toEqual(own.length > 0 ? [own.length, own.length] : []);
    const byRadio = [1, 2, 3].map((id) => own.filter(({ unit }) => unit === id).length);
    expect(await callsOf({ by: 'radio', sort: 'calls', limit: 1 })).toEqual(
      own.length > 0 ? [Math.max(...byRadio)] : [],
    );
  };
  for (const [from, to] of [
    [0, 9_000],
    [5, 3_333],
    [700, 741],
    [1_201, 3_000],
  ])
    await agree(from, to);

  // The migration that brought the groups' totals makes the same of stored calls.
  const { prisma } = database;
  const stored = () =>
    prisma.$queryRaw`SELECT * FROM group_totals WHERE calls + refused + transmissions > 0 ORDER BY 1, 2, 3, 4, 5`;
  const kept = await stored();
  await prisma.groupTotal.deleteMany();
  await prisma.$executeRawUnsafe(
    /INSERT INTO "group_totals"[^;]+/.exec(MIGRATIONS.map(({ sql }) => sql).join())[0],
  );
  expect(await stored()).toEqual(kept);

  await writer.prune({ callsMs: START_MS + 2_000.5 * HOUR_MS, airMs: 0, recordingsMs: 0 });
  const expired = { where: { hour: { lt: START_MS / HOUR_MS + 2_000 } } };
  expect([await prisma.callTotal.count(expired), await prisma.groupTotal.count(expired)]).toEqual([0, 0]);
  requests.splice(0, Infinity, ...requests.filter(({ hour }) => hour >= 2_000));
  await agree(0, 9_000);
});

it('prunes the audit log by its own age', async () => {
  const entry = (hour: number) => ({
    at: new Date(START_MS + hour * HOUR_MS),
    actor: 'a',
    summary: `${hour}`,
    changes: [],
  });
  await database.prisma.auditEntry.createMany({ data: [entry(0), entry(2)] });
  await writer.prune({ callsMs: NOW_MS, airMs: NOW_MS, recordingsMs: NOW_MS, auditMs: START_MS + HOUR_MS });
  expect(await database.prisma.auditEntry.findMany()).toMatchObject([{ summary: '2' }]);
});

it('reports nothing of an empty history', async () => {
  expect(await report({ by: 'radio' })).toMatchObject({
    total: { calls: 0, erlangs: 0 },
    rows: [],
    more: false,
  });
});
