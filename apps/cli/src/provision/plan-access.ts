import { existsSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import { type Database, findEmbeddedPostgres, openDatabase, PlanStore } from '@talkpath/database';

export interface PlanOptions {
  dataDir?: string;
  json?: boolean;
}

export const withPlanStore = <T>(options: PlanOptions, use: (store: PlanStore) => Promise<T>) =>
  withDatabase(options, (database) => use(new PlanStore(database)));

/** Runs `use` on the configured database, or else on that of a running `talkpath up` or `talkpath cluster`. */
export async function withDatabase<T>(
  options: PlanOptions,
  use: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(await databaseUrl(options));
  try {
    return await use(database);
  } finally {
    await database.close();
  }
}

async function databaseUrl({ dataDir }: PlanOptions): Promise<string> {
  const { TALKPATH_DATABASE_URL, TALKPATH_DATABASE_URL_FILE, TALKPATH_DATA_DIR } = process.env;
  if (dataDir === undefined && TALKPATH_DATABASE_URL) return TALKPATH_DATABASE_URL;
  if (dataDir === undefined && TALKPATH_DATABASE_URL_FILE) return urlIn(TALKPATH_DATABASE_URL_FILE);
  const folder = resolve(dataDir ?? (TALKPATH_DATA_DIR || '.talkpath'));
  // `up --demo` and `cluster` keep to folders of their own within the data folder.
  for (const within of ['.', 'demo', 'cluster', 'cluster-demo']) {
    const home = resolve(folder, within);
    const url = await findEmbeddedPostgres(home);
    if (url) return url + tlsQuery(resolve(home, 'ca'));
  }
  throw new Error(
    `No "talkpath up" is running in ${folder}. Start it, name its folder with --data-dir, or set TALKPATH_DATABASE_URL.`,
  );
}

function urlIn(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim();
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new Error(`TALKPATH_DATABASE_URL_FILE: cannot read ${file} (${code})`, { cause });
  }
}

/** The Postgres of `talkpath cluster` takes only TLS, under the cluster's own authority. */
const tlsQuery = (authority: string) =>
  existsSync(resolve(authority, 'postgres'))
    ? `?sslmode=verify-full&sslrootcert=${encodeURIComponent(resolve(authority, 'ca.crt'))}`
    : '';

/** Who is at the keyboard, as far as the system says. A container's user often has no name. */
export function actor(): string {
  try {
    return userInfo().username;
  } catch {
    return `uid ${process.getuid?.()}`;
  }
}
