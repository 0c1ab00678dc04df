/** Where a report's rows come from. */
import type { ReportKind, ReportSort } from '@talkpath/history-view';
import { Prisma } from '../generated/prisma/client';
import { CHANNELS_PER_SITE, legKey } from './call-row';
import { cover, hasGroupTotals, MEASURES, sharesOf, type SubjectName, SUBJECTS } from './totals';

const { sql, raw, join } = Prisma;

/** `site` goes with a report by hour, site or channel, `channel` with `site`, and `unit` by hour or radio. */
export interface ReportQuery {
  by: ReportKind;
  nowMs: number;
  fromMs?: number;
  toMs?: number;
  groups?: number[];
  site?: number;
  channel?: number;
  unit?: number;
  sort: ReportSort;
  limit: number;
}

export interface Hours {
  from: number;
  to: number;
  /** No call lies between `to` and this, so it may stand for `to` and let longer spans serve. */
  reach: number;
}

export const readsGroupTotals = (subject: SubjectName, { groups }: ReportQuery) =>
  groups !== undefined && hasGroupTotals(subject);

const among = (column: string, ids: number[] | undefined) => ids && sql`${raw(column)} = ANY(${ids}::int[])`;
const allOf = (...conditions: (Prisma.Sql | undefined)[]) =>
  join(
    conditions.map((condition) => condition ?? sql`TRUE`),
    ' AND ',
  );

/** Rows of `key`, `hour` and the measures: from the totals where they can answer, and otherwise from the calls. */
export function sourceOf(
  subject: SubjectName,
  query: ReportQuery,
  hours: Hours,
  { hourly = false, keys }: { hourly?: boolean; keys?: number[] } = {},
): Prisma.Sql {
  const { groups, site, channel, unit } = query;
  const only = (key: number | undefined) => (key === undefined ? undefined : sql`key = ${key}::int`);
  const channels = (at: number) =>
    sql`key BETWEEN ${legKey(at, channel ?? 0)}::int AND ${legKey(at, channel ?? CHANNELS_PER_SITE - 1)}::int`;
  const filters = {
    system: undefined,
    site: only(site),
    channel: site === undefined ? undefined : channels(site),
    group: among('key', groups),
    radio: only(unit),
  };
  const ofKeys = allOf(filters[subject], among('key', keys));
  const ofGroups = among('group_id', groups);
  const radios = unit === undefined ? keys : [unit];
  const ofCalls = allOf(ofGroups, radios && sql`units && ${radios}::int[]`);

  const { code, spans } = SUBJECTS[subject];
  const [table, ofTotals] = readsGroupTotals(subject, query)
    ? ['group_totals', allOf(ofGroups, ofKeys)]
    : ['call_totals', ofKeys];
  const usable = unit === undefined ? spans.filter((span) => span === 1 || !hourly) : [];
  const pieces = cover(hours.from, hours.reach, usable).map(({ from, to, span }) => {
    if (span !== undefined) {
      return sql`SELECT key, hour, ${MEASURES} FROM ${raw(`${table} WHERE subject = ${code} AND span = ${span}`)}
        AND hour >= ${from}::int AND hour < ${to}::int AND ${ofTotals}`;
    }
    // Only radios, which have no totals by the hour, come to this.
    const [start, end] = [from, to].map((hour) => sql`to_timestamp(${hour * 3600}::float8)`);
    const chosen = sql`started_at >= ${start} AND started_at < ${end} AND ${ofCalls}`;
    return sql`SELECT key, hour, ${MEASURES} FROM (${sharesOf(subject, chosen)}) AS shares WHERE ${ofKeys}`;
  });
  return join(pieces, ' UNION ALL ');
}
