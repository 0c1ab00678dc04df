import type { PlanDiff } from '@talkpath/admin-api';
import { countsOf, type Database, PlanStore, provisioned } from '@talkpath/database';
import type { SystemPlan } from '@talkpath/system-plan';
import { tagsIn, type WriteOptions } from '../records/records';
import { writeSystemFile } from './system-file';

export const revisionTag = (revision: number) => `"${revision}"`;

/** A tag that is not ours matches no revision. */
export function revisionIn(ifMatch = '*'): number | undefined {
  const [tag] = tagsIn(ifMatch);
  return tag === '*' ? undefined : /^\d+$/.test(tag) ? Number(tag) : -1;
}

export async function exportSystem(database: Database): Promise<{ text: string; etag: string }> {
  const { plan, revision } = provisioned(await new PlanStore(database).loadProvisioned());
  return { text: writeSystemFile(plan, revision), etag: revisionTag(revision) };
}

/** With every change, however many. */
export async function applySystem(
  database: Database,
  plan: SystemPlan,
  { actor, ifMatch, dryRun }: WriteOptions & { dryRun: boolean },
): Promise<PlanDiff> {
  // Adding a radio must not put a site back on the air while someone is on its mast.
  const options = { actor, dryRun, ifRevision: revisionIn(ifMatch), keepModes: true };
  const { revision, changes } = await new PlanStore(database).apply(plan, options);
  return { etag: revisionTag(revision), applied: !dryRun, ...countsOf(changes), changes };
}
