import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Database, openDatabase, PlanStore, startEmbeddedPostgres } from '@talkpath/database';
import { readList } from '@talkpath/lists';
import { importList, recordsOf } from '@talkpath/provisioning';
import { systemPlanSchema } from '@talkpath/system-plan';
import type { Benchmark } from './command';
import { median } from './figures';

const EDITS = 21;
const actor = 'bench';

async function timed<T>(job: () => Promise<T>): Promise<[ms: number, T]> {
  const startMs = performance.now();
  const result = await job();
  return [Math.round(performance.now() - startMs), result];
}

/** Times a RadioID list from its bytes to the commit, in a Postgres of its own. */
export async function benchImport(radios: number): Promise<Benchmark<object>> {
  const dataDir = mkdtempSync(join(tmpdir(), 'talkpath-bench-'));
  try {
    const postgres = await startEmbeddedPostgres({ dataDir });
    try {
      const database = await openDatabase(postgres.url);
      return await measure(database, radios).finally(() => database.close());
    } finally {
      await postgres.stop();
    }
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}

async function measure(database: Database, radios: number) {
  const store = new PlanStore(database);
  const sites = [{ code: 1, controlChannel: 1, trafficChannels: [2] }];
  await store.save(systemPlanSchema.parse({ system: { code: 1 }, sites }));
  const rows = Array.from(
    { length: radios },
    (_, at) =>
      `${at + 1},N${at % 10}${at.toString(36).toUpperCase()},Unit,Nº ${at},Northfield,Ohio,United States,`,
  );
  const bytes = Buffer.from(
    ['RADIO_ID,CALLSIGN,FIRST_NAME,LAST_NAME,CITY,STATE,COUNTRY,REMARKS', ...rows].join('\r\n'),
  );
  const run = async () =>
    importList(database, 'radios', await readList('radios', bytes), { actor, dryRun: false, skipBad: false });

  const cpuBefore = process.cpuUsage();
  const [importMs] = await timed(run);
  const { user, system } = process.cpuUsage(cpuBefore);
  const [repeatMs] = await timed(run);
  const stored = (await store.load())?.plan.units.length;
  if (stored !== radios) throw new Error(`${radios} radios were imported, but ${stored} are stored`);

  const records = recordsOf(database, 'radios');
  const [edits, reloads]: number[][] = [[], []];
  for (let edit = 0; edit < EDITS; edit++) {
    const id = String(1 + Math.floor((edit * radios) / EDITS));
    edits.push((await timed(() => records.patch(id, { alias: `Edit ${edit}` }, { actor })))[0]);
    reloads.push((await timed(() => store.load()))[0]);
  }
  const [searchMs] = await timed(() => records.list({ search: 'nº 12', offset: 0, limit: 100 }));
  const figures = {
    radios,
    importS: importMs / 1_000,
    importCpuS: Math.round((user + system) / 1_000) / 1_000,
    repeatS: repeatMs / 1_000,
    editMs: median(edits),
    reloadMs: median(reloads),
    searchMs,
  };
  const text = `Importing ${radios} radios: ${figures.importS} s (${figures.importCpuS} s of CPU, not counting Postgres)
The same list again: ${figures.repeatS} s
Editing one of them: ${figures.editMs} ms (median of ${EDITS})
Reading that edit, as mobility does: ${figures.reloadMs} ms
Searching them by name: ${searchMs} ms
`;
  return { figures, text };
}
