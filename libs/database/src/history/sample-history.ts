import type { Database } from '../connection/database';
import { Prisma } from '../generated/prisma/client';
import { CHANNELS_PER_SITE } from './call-row';
import { tally } from './totals';

export interface HistoryShape {
  calls: number;
  /** Four for each of the latest calls. */
  airMessages: number;
  days: number;
  sites: number;
  groups: number;
  radios: number;
  endMs: number;
}

/**
 * Group n has two home sites and an even share of the radios, and the low groups are the busiest. A call is refused
 * 3 times in 100, queued 5, and otherwise has two talkers and a channel at both sites.
 */
const CALLS = `
  INSERT INTO calls (call_id, group_id, caller, site, sites, emergency, queued, busy_sites, waited_ms, started_at,
    ended_at, reason, refusal, transmissions, airtime_ms, channel_ms, units, unit_transmissions, unit_ms, places,
    place_ms, legs, leg_ms, tallied, events)
  SELECT 'sample-' || lpad(n::text, 9, '0'), grp, caller, here, (ARRAY[here, there])[:2 * ok], n % 5000 = 0, queued,
    (ARRAY[there])[:queued::int], CASE WHEN queued THEN round(8000 * random()) ELSE 0 END, at,
    CASE WHEN ok = 1 THEN at + held * interval '1 ms' END, CASE WHEN ok = 1 THEN 'hold-expired' END,
    CASE WHEN ok = 1 THEN NULL WHEN queued THEN 'queue-timeout' ELSE 'group-busy' END, 2 * ok, 2 * spoke * ok,
    2 * held * ok, (ARRAY[caller, other])[:1 + ok], (ARRAY[ok, ok])[:1 + ok], (ARRAY[spoke * ok, spoke])[:1 + ok],
    ARRAY[here, there], ARRAY[held * ok, held * ok],
    (ARRAY[here * ${CHANNELS_PER_SITE} + 2 + floor(6 * random() ^ 2)::int,
      there * ${CHANNELS_PER_SITE} + 2 + floor(6 * random() ^ 2)::int])[:2 * ok],
    (ARRAY[held, held])[:2 * ok], TRUE, 6
  FROM (SELECT n, grp, spoke, 2 * spoke + 5000 AS held, (luck >= 0.03)::int AS ok, luck BETWEEN 0.025 AND 0.075 AS queued,
      1 + grp % $3::int AS here, 1 + (grp + 1) % $3::int AS there,
      grp + $4::int * member AS caller, grp + $4::int * ((member + 1) % ($5::int / $4::int)) AS other,
      to_timestamp(($6::float8 - $2::float8 * ($1::int - n + 1) / $1::int) / 1000) AS at
    FROM (SELECT n, 1 + floor($4::int * random() ^ 2)::int AS grp, floor($5::int / $4::int * random())::int AS member,
        random() AS luck, round(1000 + 6000 * random()) AS spoke FROM generate_series(1, $1::int) AS n) AS drawn) AS made`;

const AIR = `
  INSERT INTO air_traffic (producer, sequence, at, site, channel, direction, type, octets, call_id, unit_id, group_id)
  SELECT 'sample', row_number() OVER (), started_at + after_ms * interval '1 ms', site, channel, direction, type,
    decode(code || '0020' || lpad(to_hex(caller), 4, '0') || lpad(to_hex(group_id), 4, '0') || '0002', 'hex'),
    CASE WHEN after_ms > 0 THEN call_id END, caller, group_id
  FROM (SELECT * FROM (SELECT call_id, started_at, site, caller, group_id FROM calls
      ORDER BY started_at DESC LIMIT $1::int) AS latest ORDER BY started_at) AS calls,
    LATERAL (VALUES (-100, 1, 'inbound', 'VCALL_REQ', '01'), (100, 1, 'outbound', 'VCALL_ASSGN', '04'),
      (400, 2, 'inbound', 'VCALL', '01'), (1000 + 0 * site, 2, 'inbound', 'TX_REL', '08'))
      AS messages (after_ms, channel, direction, type, code)`;

/** Fills an empty history with made-up traffic, by SQL alone. The totals are made by the writer's own statement. */
export async function fillHistory(
  database: Database,
  { calls, airMessages, days, sites, groups, radios, endMs }: HistoryShape,
  onStep: (step: string) => void = () => undefined,
): Promise<void> {
  const session = database.session();
  await session.connect();
  try {
    await session.query(`SELECT setseed(0.5); SET work_mem = '256MB'; SET maintenance_work_mem = '256MB'`);
    // An index is built far faster than it is grown.
    const { rows: indexes } = await session.query<{ indexname: string; indexdef: string }>(
      `SELECT indexname, indexdef FROM pg_indexes
       WHERE tablename IN ('calls', 'air_traffic', 'group_totals') AND indexname NOT LIKE '%pkey'`,
    );
    for (const { indexname } of indexes) await session.query(`DROP INDEX ${indexname}`);
    onStep('calls');
    await session.query(CALLS, [calls, days * 86_400_000, sites, groups, radios, endMs]);
    onStep('air traffic');
    await session.query(AIR, [Math.ceil(airMessages / 4)]);
    await session.query('ANALYZE calls');
    onStep('totals');
    for (const { text } of tally(Prisma.sql`TRUE`, '+')) await session.query(text);
    onStep('indexes');
    for (const { indexdef } of indexes) await session.query(indexdef);
    await session.query('VACUUM ANALYZE');
  } finally {
    await session.end();
  }
}
