import type { Change } from '@talkpath/admin-api';
import type { SystemPlan } from '@talkpath/system-plan';
import { upsertRows } from '../connection/upsert-rows';
import { Prisma } from '../generated/prisma/client';
import { idList } from './id-list';
import { groupRow, networkTables, unitRow } from './rows';
import { syncTable } from './sync-table';

const BATCH_ROWS = 5_000;
const MAX_STEPS = 1_000;
const MAX_STEP_UNITS = 1_000;

/** Writes the rows that the changes name. Returns whether the database now differs. */
export async function writePlan(
  transaction: Prisma.TransactionClient,
  plan: SystemPlan,
  changes: Change[],
  { network, onProgress }: { network: boolean; onProgress?: (done: number, total: number) => void },
): Promise<boolean> {
  // These are small, and the order of their rows counts although no change shows it.
  let touched = 0;
  for (const contents of network ? networkTables(plan) : [])
    touched += await syncTable(transaction, contents);

  async function write<Entry extends { id: number }>(
    kind: string,
    table: 'groups' | 'units',
    entries: Entry[],
    rowOf: (entry: Entry) => object,
  ): Promise<void> {
    const own = changes.filter((change) => change.kind === kind);
    const removed = own.filter(({ action }) => action === 'remove').map(({ key }) => key);
    if (removed.length > 0)
      await transaction.$executeRaw`DELETE FROM ${Prisma.raw(table)} WHERE id IN ${idList(removed)}`;
    const named = new Set(own.map(({ key }) => Number(key)));
    const wanted = entries.filter(({ id }) => named.has(id));
    for (let at = 0; at < wanted.length; at += BATCH_ROWS) {
      const rows = wanted.slice(at, at + BATCH_ROWS).map(rowOf);
      await upsertRows(transaction, { table, key: ['id'], rows });
      onProgress?.(at + rows.length, wanted.length);
    }
  }
  await write('group', 'groups', plan.groups, groupRow);
  await write('radio', 'units', plan.units, unitRow);
  return touched > 0 || changes.length > 0;
}

/** Leaves what `readPlan` needs to skip the radios that did not change. */
export async function keepStep(
  transaction: Prisma.TransactionClient,
  revisions: { previous: number; revision: number },
  changes: Change[],
  onlyUnits: boolean,
): Promise<void> {
  const units = changes.filter(({ kind }) => kind === 'radio').map(({ key }) => Number(key));
  if (units.length > MAX_STEP_UNITS) return;
  await transaction.planStep.create({ data: { ...revisions, units, onlyUnits } });
  await transaction.$executeRaw`DELETE FROM plan_steps WHERE revision IN
    (SELECT revision FROM plan_steps ORDER BY revision DESC OFFSET ${MAX_STEPS})`;
}
