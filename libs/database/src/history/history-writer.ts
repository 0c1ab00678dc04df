import type { EventRecord } from '@talkpath/proto';
import { type CallId, NO_GROUP } from '@talkpath/trunking';
import type { Database } from '../connection/database';
import { LOCKS } from '../connection/locks';
import { upsertRows } from '../connection/upsert-rows';
import { Prisma } from '../generated/prisma/client';
import { type CallFact, callRecordOf, type OtherRefusal } from './call-record';
import { rowOf } from './call-row';
import { factOf } from './history-store';
import { dropTotalsBefore, HOUR_MS, tally } from './totals';

/** Rows in one deletion, so that a backlog is cleared without a long transaction. */
const PRUNE_ROWS = 10_000;
const TIME_COLUMNS = {
  air_traffic: 'at',
  audit_log: 'at',
  call_events: 'at',
  calls: 'started_at',
  recordings: 'started_at',
};
const TRANSACTION = { maxWait: 30_000, timeout: 100_000 };

type MayRefuse = EventRecord<'registrations'> | EventRecord<'call-backs'>;

/** Every write is safe to repeat, and to make from several replicas at once. */
export class HistoryWriter {
  constructor(private readonly database: Database) {}

  async addAirTraffic(records: EventRecord<'air'>[]): Promise<void> {
    const data = records.map(({ producer, sequence, event }) => {
      const { atMs, site, channel, direction, type, callId, unit: unitId, group: groupId } = event;
      const [at, octets] = [new Date(atMs), Uint8Array.from(event.octets)];
      return { producer, sequence, at, site, channel, direction, type, octets, callId, unitId, groupId };
    });
    await this.database.prisma.airTraffic.createMany({ data, skipDuplicates: true });
    await this.addFacts(records.flatMap(releasesIn));
  }

  addCallEvents(records: EventRecord<'calls'>[]): Promise<void> {
    return this.addFacts(
      records.map(({ producer, sequence, event: { event } }) => ({ producer, sequence, event })),
    );
  }

  /** Keeps the refusals among these. */
  addRefusals(records: MayRefuse[]): Promise<void> {
    return this.addFacts(records.flatMap(refusalsIn));
  }

  /** Deletes some of what is older than these times. True if there may be more. */
  async prune(before: {
    callsMs: number;
    airMs: number;
    recordingsMs: number;
    auditMs?: number;
  }): Promise<boolean> {
    const counts = [
      await this.pruneTable('air_traffic', before.airMs),
      await this.pruneTable('audit_log', before.auditMs ?? 0),
      await this.pruneTable('recordings', before.recordingsMs),
      await this.pruneTable('call_events', before.callsMs),
      // By whole hours, as the totals go.
      await this.pruneTable('calls', Math.floor(before.callsMs / HOUR_MS) * HOUR_MS),
    ];
    if (counts.includes(PRUNE_ROWS)) return true;
    await this.withTotals((client) =>
      execute(client, dropTotalsBefore(Math.floor(before.callsMs / HOUR_MS))),
    );
    return false;
  }

  /** Each writer reads after its own insert, so one of them sees every event, and the fullest account wins. */
  private async addFacts(facts: CallFact[]): Promise<void> {
    if (facts.length === 0) return;
    const { prisma } = this.database;
    const data = facts.map(({ producer, sequence, event }) => {
      const json = event as unknown as Prisma.InputJsonObject;
      return { producer, sequence, callId: event.callId, at: new Date(event.atMs), event: json };
    });
    await prisma.callFact.createMany({ data, skipDuplicates: true });

    // Sorted, so that two writers lock rows in the same order.
    const callIds = [...new Set(data.map(({ callId }) => callId))].sort();
    const stories = new Map<CallId, CallFact[]>(callIds.map((callId) => [callId, []]));
    const over = new Set<CallId>();
    for (const row of await prisma.callFact.findMany({ where: { callId: { in: callIds } } })) {
      const fact = factOf(row);
      stories.get(row.callId)?.push(fact);
      if (fact.event.type === 'ended' || fact.event.type === 'refused') over.add(row.callId);
    }
    const rows = [...stories.values()].flatMap((story) => {
      const record = callRecordOf(story);
      return record ? [rowOf(record, story.length)] : [];
    });
    const save = (client: Prisma.TransactionClient) =>
      upsertRows(client, { table: 'calls', key: ['callId'], rows }, 'held.events < excluded.events');
    if (over.size === 0) return void (await save(prisma));

    // A late event may change a call that has been counted, so its old account is taken out first.
    const chosen = Prisma.sql`call_id = ANY(${[...over]}::text[])`;
    await this.withTotals(async (client) => {
      if (await client.call.count({ where: { callId: { in: [...over] }, tallied: true } }))
        await execute(client, tally(chosen, '-'));
      await save(client);
      await execute(client, tally(chosen, '+'));
    });
  }

  private withTotals(work: (client: Prisma.TransactionClient) => Promise<unknown>): Promise<void> {
    return this.database.prisma.$transaction(async (client) => {
      await client.$executeRaw`SELECT pg_advisory_xact_lock(${LOCKS.totals}::bigint)`;
      await work(client);
    }, TRANSACTION);
  }

  private pruneTable(table: keyof typeof TIME_COLUMNS, beforeMs: number): Promise<number> {
    return this.database.prisma.$executeRawUnsafe(
      `DELETE FROM ${table} WHERE ctid = ANY(ARRAY(SELECT ctid FROM ${table}
       WHERE ${TIME_COLUMNS[table]} < to_timestamp($1::float8 / 1000) LIMIT ${PRUNE_ROWS} FOR UPDATE SKIP LOCKED))`,
      beforeMs,
    );
  }
}

async function execute(client: Prisma.TransactionClient, statements: Prisma.Sql[]): Promise<void> {
  for (const statement of statements) await client.$executeRaw(statement);
}

function releasesIn({ producer, sequence, event }: EventRecord<'air'>): CallFact[] {
  const { direction, type, callId, atMs } = event;
  if (direction !== 'inbound' || type !== 'TX_REL' || callId === undefined) return [];
  // Each topic has its own sequence, so these must not share a key with the site's call events.
  return [{ producer: `${producer}/air`, sequence, event: { type: 'release-heard', callId, atMs } }];
}

function refusalsIn({ producer, sequence, event }: MayRefuse): CallFact[] {
  const { topic, refusal, unit, group = NO_GROUP, atMs } = event;
  if (!refusal) return [];
  const own =
    event.topic === 'registrations'
      ? { procedure: 'registration' as const, site: event.site, emergency: event.emergency ?? false }
      : { procedure: 'call-back' as const, callee: event.callee, emergency: false };
  const callId = `${own.procedure}-${unit}-${Math.floor(atMs)}`;
  const refused: OtherRefusal = { type: 'other-refusal', callId, atMs, unit, group, refusal, ...own };
  return [{ producer: `${producer}/${topic}`, sequence, event: refused }];
}
