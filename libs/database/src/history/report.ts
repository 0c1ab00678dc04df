import type { Figures, Report, ReportKind, ReportRow, ReportSort } from '@talkpath/history-view';
import { groupId, unitId } from '@talkpath/trunking';
import type { Database } from '../connection/database';
import { Prisma } from '../generated/prisma/client';
import { legOf } from './call-row';
import { type Hours, readsGroupTotals, type ReportQuery, sourceOf } from './report-source';
import { HOUR_MS, LONGEST_SPAN, type SubjectName, summed } from './totals';

export type { ReportQuery };

const { sql, raw } = Prisma;

type Client = Database['prisma'];

/** Up to this many are ranked first and then looked up. More are summed in one pass. */
const FEW_RADIOS = 1_000;

const NOTHING = {
  ...{ calls: 0, refused: 0, delayed: 0, blocked: 0, transmissions: 0 },
  ...{ wait_ms: 0, airtime_ms: 0, channel_ms: 0, longest_wait_ms: 0 },
};
type Measures = typeof NOTHING;
type Summed = Measures & { id: number; peak?: number };

const SORTS: Record<Exclude<ReportSort, 'id'>, keyof Measures> = {
  calls: 'calls',
  refused: 'refused',
  delayed: 'delayed',
  airtimeMs: 'airtime_ms',
  channelMs: 'channel_ms',
};

/** Of the calls that are over, each in the hour that it began. */
export async function readReport({ prisma }: Database, query: ReportQuery): Promise<Report> {
  const { by, limit, site, channel, unit, groups } = query;
  const hours = await hoursOf(prisma, query);
  const range = { by, fromMs: hours.from * HOUR_MS, toMs: hours.to * HOUR_MS };
  const rangeMs = range.toMs - range.fromMs;
  if (rangeMs === 0 || groups?.length === 0)
    return { ...range, total: figuresOf(NOTHING, rangeMs), rows: [], more: false };

  // The narrowest subject that the filters name, in whose totals each call counts once.
  const scopes = { radio: unit, channel, site, group: groups, system: true };
  const [scope] = (Object.keys(scopes) as SubjectName[]).filter((name) => scopes[name] !== undefined);
  const [found, { total, busiest }] = await (by === 'hour'
    ? readHours(prisma, scope, query, hours)
    : Promise.all([rank(prisma, by, query, hours), readOverall(prisma, scope, query, hours)]));
  return {
    ...range,
    total: figuresOf(total, rangeMs),
    busyHour: busiest && { hourMs: busiest.id * HOUR_MS, ...figuresOf(busiest, HOUR_MS) },
    rows: found.slice(0, limit).map((row) => ({
      ...NAMES[by](row.id),
      ...figuresOf(row, by === 'hour' ? HOUR_MS : rangeMs),
      ...peakOf(row, hours),
    })),
    more: found.length > limit,
  };
}

const NAMES: Record<ReportKind, (id: number) => Partial<ReportRow>> = {
  hour: (id) => ({ hourMs: id * HOUR_MS }),
  site: (site) => ({ site }),
  channel: legOf,
  group: (id) => ({ group: groupId(id) }),
  radio: (id) => ({ unit: unitId(id) }),
};

async function hoursOf(prisma: Client, { fromMs = 0, toMs = Infinity, nowMs }: ReportQuery) {
  const [{ oldest, newest }] = await prisma.$queryRaw<Record<'oldest' | 'newest', number | null>[]>`
    SELECT date_part('epoch', min(started_at)) * 1000 AS oldest, date_part('epoch', max(started_at)) * 1000 AS newest
    FROM calls`;
  const end = Math.floor(Math.max(nowMs, newest ?? 0) / HOUR_MS) + 1;
  const from = Math.floor(Math.max(fromMs, oldest ?? nowMs) / HOUR_MS);
  const to = Math.max(from, Math.min(end, Math.ceil(toMs / HOUR_MS)));
  return { from, to, reach: to === end ? Math.ceil(end / LONGEST_SPAN) * LONGEST_SPAN : to };
}

const ACTIVE = raw('calls + refused + transmissions > 0');

const orderOf = ({ sort }: ReportQuery) => raw(sort === 'id' ? 'id' : `sum(${SORTS[sort]}) DESC, id`);

/** Totals whose calls have been taken out again are left as rows of zeros. */
const sumsBy = (id: 'hour' | 'key' | 'FALSE::int', source: Prisma.Sql, tail = Prisma.empty) =>
  sql`SELECT ${raw(id)} AS id, ${summed()} FROM (${source}) AS shares WHERE ${ACTIVE} GROUP BY 1 ${tail}`;

interface Overall {
  total: Measures;
  busiest: Summed | undefined;
}

async function readHours(
  prisma: Client,
  scope: SubjectName,
  query: ReportQuery,
  hours: Hours,
): Promise<[Summed[], Overall]> {
  const source = sourceOf(scope, query, hours, { hourly: true });
  const series = await select<Summed>(prisma, sumsBy('hour', source, sql`ORDER BY ${orderOf(query)}`));
  const busiest = series.toSorted((a, b) => b.channel_ms - a.channel_ms || a.id - b.id).at(0);
  return [series, { total: series.reduce(add, NOTHING), busiest }];
}

/** The same without the hours, which are many times more rows than the total needs. */
async function readOverall(
  prisma: Client,
  scope: SubjectName,
  query: ReportQuery,
  hours: Hours,
): Promise<Overall> {
  const [total = NOTHING] = await select<Summed>(prisma, sumsBy('FALSE::int', sourceOf(scope, query, hours)));
  const hourly = sourceOf(scope, query, hours, { hourly: true });
  const hour = (await leaders(prisma, 'hour', hourly, sql`ORDER BY sum(channel_ms) DESC, id LIMIT 1`)).at(0);
  if (hour === undefined) return { total, busiest: undefined };
  const [[busiest]] = await readHours(prisma, scope, query, { from: hour, to: hour + 1, reach: hour + 1 });
  return { total, busiest };
}

/** Summing only the measure that decides the order takes half as long as summing them all. */
async function leaders(
  prisma: Client,
  id: 'hour' | 'key',
  source: Prisma.Sql,
  tail: Prisma.Sql,
): Promise<number[]> {
  const query = sql`SELECT ${raw(id)} AS id FROM (${source}) AS shares WHERE ${ACTIVE} GROUP BY 1 ${tail}`;
  return (await select<{ id: number }>(prisma, query)).map((row) => row.id);
}

/** A row for each subject, with its peak if it has one. */
async function rank(
  prisma: Client,
  subject: SubjectName,
  query: ReportQuery,
  hours: Hours,
): Promise<Summed[]> {
  const tail = sql`ORDER BY ${orderOf(query)} LIMIT ${query.limit + 1}::int`;
  const all = sourceOf(subject, query, hours);
  if (subject === 'radio') {
    const keys = query.limit <= FEW_RADIOS ? await leaders(prisma, 'key', all, tail) : undefined;
    return select(prisma, sumsBy('key', sourceOf(subject, query, hours, { keys }), tail));
  }
  const rows = await select<Summed>(prisma, sumsBy('key', all, tail));
  const shares = sourceOf(subject, query, hours, { hourly: true, keys: rows.map(({ id }) => id) });
  const hourly = readsGroupTotals(subject, query)
    ? sql`SELECT key, hour, sum(channel_ms) AS channel_ms FROM (${shares}) AS shares GROUP BY 1, 2`
    : shares;
  // The hour rides in the low digits, so that one pass finds both the most channel time and its earliest hour.
  const peaks = await select<{ key: number; peak: number }>(
    prisma,
    sql`SELECT key, max(channel_ms * ${hours.to - hours.from}::float8 + (${hours.to - 1}::int - hour)) AS peak
      FROM (${hourly}) AS hourly GROUP BY 1`,
  );
  const byKey = new Map(peaks.map((row) => [row.key, row.peak]));
  return rows.map((row) => ({ ...row, peak: byKey.get(row.id) }));
}

function peakOf({ peak = 0 }: Summed, { from, to }: Hours): Partial<ReportRow> {
  const channelMs = Math.floor(peak / (to - from));
  if (channelMs === 0) return {};
  return { busyHourMs: (to - 1 - (peak % (to - from))) * HOUR_MS, busyHourErlangs: channelMs / HOUR_MS };
}

/**
 * With Postgres's defaults, summing by radio spills to disk, parallel workers double its cost, and reading ahead adds a
 * third to the cost of calls that the system has cached.
 */
async function select<Row>(prisma: Client, query: Prisma.Sql): Promise<Row[]> {
  const [, rows] = await prisma.$transaction([
    prisma.$queryRaw`SELECT set_config('work_mem', '64MB', true), set_config('jit', 'off', true),
      set_config('max_parallel_workers_per_gather', '0', true), set_config('effective_io_concurrency', '0', true)`,
    prisma.$queryRaw<Row[]>(query),
  ]);
  return rows;
}

function add(a: Measures, b: Measures): Measures {
  const sum = { ...a };
  for (const name of Object.keys(NOTHING) as (keyof Measures)[]) sum[name] += b[name];
  return { ...sum, longest_wait_ms: Math.max(a.longest_wait_ms, b.longest_wait_ms) };
}

function figuresOf(measures: Measures, periodMs: number): Figures {
  const { calls, refused, delayed, blocked, transmissions } = measures;
  const share = (part: number, whole: number) => (whole === 0 ? 0 : part / whole);
  return {
    calls,
    refused,
    delayed,
    blocked,
    gradeOfService: share(delayed, calls + blocked),
    meanWaitMs: Math.round(share(measures.wait_ms, delayed)),
    longestWaitMs: measures.longest_wait_ms,
    transmissions,
    airtimeMs: measures.airtime_ms,
    channelMs: measures.channel_ms,
    erlangs: share(measures.channel_ms, periodMs),
  };
}
