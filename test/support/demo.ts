import type { Principal } from '@talkpath/access';
import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { awaitView, watchers } from './live-stream';
import { addUser, databaseAt, type TestUser } from './log-in';
import { until } from './until';

export interface Demo {
  url: string;
  /** Standard output and error so far. */
  output(): string;
  /** Adds a user, by default an administrator. */
  user(rights?: Partial<Principal>): Promise<TestUser>;
  /** Resolves to the exit code. Safe to repeat. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Runs a command that brings up the system, and waits for its ready line. */
export async function startDemo(
  [command, ...args]: string[],
  dataDir: string,
  options: SpawnOptions = {},
): Promise<Demo> {
  const env = { ...process.env, ...options.env, TALKPATH_HTTP_PORT: '0', TALKPATH_DATA_DIR: dataDir };
  const child = spawn(command, args, { ...options, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  // Kept, since opening it costs more than adding a user.
  let database: ReturnType<typeof databaseAt> | undefined;
  const closed = once(child, 'close').then(async ([code]) => {
    await database?.then(
      (open) => open.close(),
      () => undefined,
    );
    return code as number | null;
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return closed;
  };

  const readyUrl = () => /ready.*?(http:\/\/[\d.:]+)/.exec(output)?.[1];
  // Long enough for an install and a build as well.
  await until(() => readyUrl() ?? child.exitCode !== null, 400_000).catch(() => stop());
  const url = readyUrl();
  if (!url) throw new Error(`${command} never said that it was ready:\n${output}`);
  const user: Demo['user'] = async (rights) => addUser(await (database ??= databaseAt({ dataDir })), rights);
  let watcher: Promise<TestUser> | undefined;
  watchers.set(url, () => (watcher ??= user({ role: 'viewer' })));
  return { url, output: () => output, user, stop };
}

/** The demo serves its page, carries a call, and ends cleanly on the signal. */
export async function expectWorkingDemo({ url, stop }: Demo, signal: NodeJS.Signals): Promise<void> {
  try {
    await until(async () => (await fetch(`${url}/readyz`)).ok);
    expect(await (await fetch(url)).text()).toContain('<title>Talkpath</title>');
    const { sites } = await awaitView(url, ({ calls }) => calls.some(({ phase }) => phase === 'talking'));
    expect(sites.map(({ linked }) => linked)).toEqual([true, true, true]);
    expect(await stop(signal)).toBe(0);
    await expect(fetch(url)).rejects.toThrow();
  } finally {
    await stop();
  }
}
