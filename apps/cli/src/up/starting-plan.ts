import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase, PlanStore } from '@talkpath/database';
import type { SystemPlan } from '@talkpath/system-plan';

export async function storedPlan(databaseUrl: string): Promise<SystemPlan | undefined> {
  const database = await openDatabase(databaseUrl);
  try {
    return (await new PlanStore(database).load())?.plan;
  } finally {
    await database.close();
  }
}

/** Remembers which system file was last applied, so that a restart with the same one keeps the edits made since. */
export function lastApplied(dataDir: string, given: SystemPlan | undefined) {
  const path = join(dataDir, 'applied-config.sha256');
  const digest = given && createHash('sha256').update(JSON.stringify(given)).digest('hex');
  return {
    same: existsSync(path) && readFileSync(path, 'utf8') === digest,
    remember: () => digest && writeFileSync(path, digest),
  };
}
