/**
 * Running totals, so that a report reads few rows however many calls it covers. Each call that is over is added to its
 * subjects' totals at several spans of time, and a report covers its range with the longest spans that fit.
 */
import { Prisma } from '../generated/prisma/client';
import { CHANNELS_PER_SITE } from './call-row';

const { sql, raw, join } = Prisma;

export const HOUR_MS = 3_600_000;

/** SQL for a subject's share of a call, in terms of the call's columns and `parts`. */
interface Subject {
  code: number;
  /** In hours, longest first. Each divides the one before. */
  spans: number[];
  /** A row for each subject that the call counts for: its `key`, and the channel time that it `held`. */
  parts: string;
  /** It has totals for each group too. */
  byGroup?: true;
  /** Whether the request is the subject's own. */
  asked?: string;
  delayed?: string;
  transmissions?: string;
  airtimeMs?: string;
}

const DELAYED = `(busy_sites <> '{}' OR refusal IS NOT DISTINCT FROM 'congested')`;
const ON_ITS_CHANNELS = 'least(airtime_ms, held)';
const SPANS = [384, 24, 1];

export const SUBJECTS = {
  system: { code: 0, spans: [1], parts: '0 AS key, channel_ms AS held' },
  site: {
    code: 1,
    byGroup: true,
    spans: SPANS,
    parts: 'unnest(places) AS key, unnest(place_ms) AS held',
    // A wait is held against the site that had no channel, wherever the caller was.
    delayed: `(key = ANY(busy_sites) OR refusal IS NOT DISTINCT FROM 'congested')`,
    airtimeMs: ON_ITS_CHANNELS,
  },
  channel: {
    code: 2,
    byGroup: true,
    spans: SPANS,
    parts: 'unnest(legs) AS key, unnest(leg_ms) AS held',
    delayed: `key / ${CHANNELS_PER_SITE} = ANY(busy_sites)`,
    airtimeMs: ON_ITS_CHANNELS,
  },
  group: { code: 3, spans: SPANS, parts: 'group_id AS key, channel_ms AS held' },
  radio: {
    code: 4,
    byGroup: true,
    // A radio seldom calls twice in an hour, so totals by the hour would be no fewer than the calls.
    spans: [1536, 384, 96, 24],
    parts:
      'unnest(units) AS key, unnest(unit_transmissions) AS spoke, unnest(unit_ms) AS spoke_ms, channel_ms AS held',
    asked: '(key IS NOT DISTINCT FROM caller)',
    transmissions: 'spoke',
    airtimeMs: 'spoke_ms',
  },
} satisfies Record<string, Subject>;
export type SubjectName = keyof typeof SUBJECTS;

const NAMES = Object.keys(SUBJECTS) as SubjectName[];
export const hasGroupTotals = (name: SubjectName) => 'byGroup' in SUBJECTS[name];

const TABLES = [
  { table: 'call_totals', key: 'key', subjects: NAMES },
  { table: 'group_totals', key: 'group_id, key', subjects: NAMES.filter(hasGroupTotals) },
];

export const LONGEST_SPAN = Math.max(...Object.values(SUBJECTS).flatMap(({ spans }) => spans));

const COUNTS = ['calls', 'refused', 'delayed', 'blocked', 'transmissions'];
const SUMS = [...COUNTS, 'wait_ms', 'airtime_ms', 'channel_ms'];
export const MEASURES = raw([...SUMS, 'longest_wait_ms'].join(', '));

/** The measures of a group of rows. */
export const summed = (sign = '') =>
  raw(
    SUMS.map((name) => `${sign}sum(${name})::float8 AS ${name}`).join(', ') +
      ', max(longest_wait_ms) AS longest_wait_ms',
  );

/** `key`, `hour`, `group_id` and the measures, for each subject of each chosen call that is over. */
export function sharesOf(name: SubjectName, chosen: Prisma.Sql): Prisma.Sql {
  const subject: Subject = SUBJECTS[name];
  const { parts, asked = 'TRUE', transmissions = 'transmissions', airtimeMs = 'airtime_ms' } = subject;
  const delayed = `${asked} AND ${subject.delayed ?? DELAYED}`;
  const waitMs = `CASE WHEN ${delayed} THEN greatest(round(waited_ms), 0) ELSE 0 END`;
  const columns = `key, group_id, floor(date_part('epoch', started_at) / 3600)::int AS hour,
    (${asked} AND refusal IS NULL)::int AS calls, (${asked} AND refusal IS NOT NULL)::int AS refused,
    (${delayed})::int AS delayed, (${delayed} AND refusal IS NOT NULL)::int AS blocked,
    ${transmissions} AS transmissions, ${waitMs} AS wait_ms, ${airtimeMs} AS airtime_ms,
    CASE WHEN ${asked} THEN held ELSE 0 END AS channel_ms, ${waitMs} AS longest_wait_ms`;
  return sql`SELECT ${raw(columns)} FROM (
    SELECT started_at, group_id, caller, refusal, busy_sites, waited_ms, transmissions, airtime_ms, ${raw(parts)}
    FROM calls WHERE tallied AND ${chosen}) AS parts`;
}

/** Statements that add the chosen calls to the totals, or take them out. The caller holds `LOCKS.totals`. */
export function tally(chosen: Prisma.Sql, sign: '+' | '-'): Prisma.Sql[] {
  const added = raw(SUMS.map((name) => `${name} = held.${name} + excluded.${name}`).join(', '));
  return TABLES.map(({ table, key, subjects }) => {
    const changes = subjects.map((name) => {
      const { code, spans } = SUBJECTS[name];
      const place = raw(`span, hour / span * span, ${key}`);
      return sql`(SELECT ${raw(`${code}`)}, ${place}, ${summed(sign)}
        FROM (${sharesOf(name, chosen)}) AS shares, unnest(ARRAY[${raw(spans.join())}]) AS span
        GROUP BY ${place} ORDER BY ${place})`;
    });
    const id = raw(`subject, span, hour, ${key}`);
    return sql`INSERT INTO ${raw(table)} AS held (${id}, ${MEASURES}) ${join(changes, ' UNION ALL ')} ON CONFLICT (${id})
      DO UPDATE SET ${added}, longest_wait_ms = greatest(held.longest_wait_ms, excluded.longest_wait_ms)`;
  });
}

/** Statements that delete the totals that begin before an hour. No report reaches back to them once their first calls are gone. */
export function dropTotalsBefore(hour: number): Prisma.Sql[] {
  return TABLES.map(({ table, subjects }) => {
    const kinds = subjects
      .map((name) => SUBJECTS[name])
      .flatMap(({ code, spans }) =>
        spans.map((span) => sql`(${raw(`subject = ${code} AND span = ${span}`)} AND hour < ${hour}::int)`),
      );
    return sql`DELETE FROM ${raw(table)} WHERE ${join(kinds, ' OR ')}`;
  });
}

/** Hours `from` up to `to`, as runs of the longest spans that fit. What none fits has no `span`. */
export function cover(
  from: number,
  to: number,
  spans: number[],
): { from: number; to: number; span?: number }[] {
  if (from >= to) return [];
  if (spans.length === 0) return [{ from, to }];
  const [span, ...shorter] = spans;
  const [first, last] = [Math.ceil(from / span) * span, Math.floor(to / span) * span];
  if (first >= last) return cover(from, to, shorter);
  return [...cover(from, first, shorter), { from: first, to: last, span }, ...cover(last, to, shorter)];
}
