import { Accounts, hashPassword, type Principal } from '@talkpath/access';
import { AccessStore, type Database, findEmbeddedPostgres, openDatabase } from '@talkpath/database';
import { join } from 'node:path';

export interface TestUser {
  name: string;
  password: string;
  token: string;
  headers: { authorization: string };
  /** `fetch`, with the token. */
  fetch(url: string, init?: RequestInit): Promise<Response>;
}

/** A hash records its own cost, so tests need not pay the real one. */
const QUICK = { N: 16, r: 1, p: 1 };
let users = 0;

/** Adds a user, by default an administrator, with a password and a token. */
export async function addUser(
  database: Database,
  { role = 'administrator', name = `${role}${++users}`, ...rights }: Partial<Principal> = {},
): Promise<TestUser> {
  const password = `the password of ${name}`;
  const user = { name, role, ...rights, enabled: true, passwordHash: await hashPassword(password, QUICK) };
  await new AccessStore(database).writeUser({ name, actor: 'test' }, () => user);
  const { secret: token } = await new Accounts(database).addToken({ user: name }, 'test');
  const headers = { authorization: `Bearer ${token}` };
  return {
    ...{ name, password, token, headers },
    fetch: (address, init = {}) => fetch(address, { ...init, headers: { ...headers, ...init.headers } }),
  };
}

type Place = { databaseUrl: string } | { dataDir: string };

/** `dataDir` is that of a running `up`. */
export async function databaseAt(place: Place): Promise<Database> {
  const url =
    'databaseUrl' in place
      ? place.databaseUrl
      : ((await findEmbeddedPostgres(place.dataDir)) ??
        (await findEmbeddedPostgres(join(place.dataDir, 'demo'))));
  if (!url) throw new Error(`No database is running in ${JSON.stringify(place)}`);
  return openDatabase(url);
}

/** `addUser`, on a connection of its own. */
export async function logIn(place: Place, rights?: Partial<Principal>): Promise<TestUser> {
  const database = await databaseAt(place);
  return addUser(database, rights).finally(() => database.close());
}
