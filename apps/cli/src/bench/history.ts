import { Accounts } from '@talkpath/access';
import { startAdmin } from '@talkpath/admin';
import { fillHistory, openDatabase, startEmbeddedPostgres } from '@talkpath/database';
import { freeAddress } from '@talkpath/local-cluster';
import { createLogger } from '@talkpath/platform';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Lifetime } from '../up/lifetime';
import type { Benchmark } from './command';
import { median } from './figures';

const DAY_MS = 86_400_000;
const SYSTEM = { sites: 250, groups: 1_000, radios: 65_000 };
const RUNS = 3;
/** The three busiest groups, and seven others. */
const DISPATCHED = [1, 2, 3, 100, 200, 300, 400, 500, 600, 700];
/** The 250 busiest, which make half of the calls. */
const SUPERVISED = Array.from({ length: 250 }, (_, at) => at + 1);

type Asker = 'viewer' | 'dispatcher' | 'supervisor';
type Question = [name: string, path: string, asker?: Asker];

export interface HistoryBenchOptions {
  calls: number;
  days: number;
  /** A folder in which the filled database is left, and found by the next run. */
  keep?: string;
}

interface Timing {
  name: string;
  path: string;
  rows: number;
  firstMs: number;
  medianMs: number;
}

function questions(calls: number, days: number, endMs: number): Question[] {
  const ragged = `fromMs=${Math.round(endMs - 0.93 * days * DAY_MS)}&toMs=${Math.round(endMs - 0.07 * days * DAY_MS)}`;
  const kinds = ['hour', 'site', 'channel', 'group', 'radio'];
  return [
    ['newest calls', 'calls?order=newest&outcome=all'],
    ['calls in a range', `calls?${ragged}`],
    ['calls of a quiet group', 'calls?order=newest&group=999'],
    ['calls of a radio', 'calls?order=newest&unit=30999'],
    ['calls of a radio that made none', 'calls?order=newest&unit=65519'],
    ['calls at a site', 'calls?order=newest&site=200'],
    ['emergencies', 'calls?order=newest&emergency=true'],
    ['queued calls at a site', 'calls?order=newest&queued=true&site=200'],
    ['a refusal that never happened', 'calls?order=newest&refusal=congested'],
    ['a ladder', `calls/sample-${String(calls).padStart(9, '0')}`],
    ['newest air traffic', 'air-traffic?order=newest'],
    ['air traffic of a radio', 'air-traffic?order=newest&unit=30999'],
    ['air traffic of a type at a site', 'air-traffic?order=newest&site=200&type=VCALL_REQ'],
    ['air traffic of a type never seen', 'air-traffic?order=newest&type=REG_REQ'],
    ...kinds.flatMap((by): Question[] => [
      [`report by ${by}`, `reports/${by}?limit=${by === 'hour' ? 10_000 : 250}`],
      [`report by ${by}, in a range`, `reports/${by}?${ragged}`],
      [`report by ${by}, for a dispatcher`, `reports/${by}`, 'dispatcher'],
      [`report by ${by}, for a supervisor`, `reports/${by}?${ragged}`, 'supervisor'],
    ]),
    ['hours of a channel', 'reports/hour?site=2&channel=2'],
    ['hours of a radio', 'reports/hour?unit=30999'],
    ['newest calls, for a dispatcher', 'calls?order=newest', 'dispatcher'],
    ['hours of a site, for a supervisor', 'reports/hour?site=2', 'supervisor'],
    ['calls of a radio, for a supervisor', 'calls?order=newest&unit=30999', 'supervisor'],
  ];
}

/** Fills a new embedded Postgres, and times whole HTTP requests to an admin service on it. */
export async function benchHistory({
  calls,
  days,
  keep,
}: HistoryBenchOptions): Promise<Benchmark<object> | undefined> {
  let result: Benchmark<object> | undefined;
  await Lifetime.run(async (lifetime) => {
    const dataDir = keep
      ? join(keep, `history-bench-${calls}-${days}`)
      : mkdtempSync(join(tmpdir(), 'talkpath-bench-'));
    const receipt = join(dataDir, 'filled.json');
    lifetime.own({
      close() {
        if (!keep || !existsSync(receipt)) rmSync(dataDir, { recursive: true, force: true });
      },
    });
    const postgres = await startEmbeddedPostgres({ dataDir });
    lifetime.own({ close: () => postgres.stop() });
    const database = lifetime.own(await openDatabase(postgres.url));

    const shape = { calls, airMessages: calls, days, ...SYSTEM };
    if (!existsSync(receipt)) {
      const endMs = Date.now();
      const filling = fillHistory(database, { ...shape, endMs }, (step) =>
        process.stderr.write(`Filling: ${step}\n`),
      );
      await lifetime.race('the database to fill', filling, DAY_MS);
      writeFileSync(receipt, JSON.stringify({ endMs, fillS: Math.round((Date.now() - endMs) / 1000) }));
    }
    const { endMs, fillS } = JSON.parse(readFileSync(receipt, 'utf8')) as { endMs: number; fillS: number };

    const accounts = new Accounts(database);
    const tokenFor = async (name: Asker, groups?: number[]) => {
      await accounts.writeUser(name, 'bench', () => ({
        name,
        role: groups ? 'dispatcher' : 'viewer',
        groups,
        enabled: true,
      }));
      return (await accounts.addToken({ user: name }, 'bench')).secret;
    };
    const tokens = {
      viewer: await tokenFor('viewer'),
      dispatcher: await tokenFor('dispatcher', DISPATCHED),
      supervisor: await tokenFor('supervisor', SUPERVISED),
    };
    // History needs no other service.
    const nobody = await freeAddress();
    const { url } = lifetime.own(
      await startAdmin({
        ...{ databaseUrl: postgres.url, port: 0, mobility: nobody, callControl: [nobody] },
        retention: { callDays: 36_500, airDays: 36_500 },
        logger: createLogger('admin', { write: () => undefined }),
        onLoginLink: () => undefined,
      }),
    );

    const timings: Timing[] = [];
    for (const [name, path, asker = 'viewer'] of questions(calls, days, endMs))
      timings.push({ name, path, ...(await time(`${url}/api/v1/${path}`, tokens[asker])) });
    const slowestMs = Math.max(...timings.flatMap(({ firstMs, medianMs }) => [firstMs, medianMs]));
    const lines = timings.map(
      ({ name, rows, firstMs, medianMs }) =>
        name.padEnd(38) + [rows, firstMs, medianMs].map((value) => `${value}`.padStart(10)).join(''),
    );
    result = {
      figures: { ...shape, fillS, slowestMs, timings },
      text: [
        `${calls} calls and as many air messages, over ${days} days`,
        ''.padEnd(38) + ['rows', 'first ms', 'median ms'].map((title) => title.padStart(10)).join(''),
        ...lines,
        `Slowest: ${slowestMs} ms\n`,
      ].join('\n'),
    };
    lifetime.end();
  });
  return result;
}

async function time(url: string, token: string): Promise<Omit<Timing, 'name' | 'path'>> {
  const times: number[] = [];
  let rows = 0;
  while (times.length < RUNS) {
    const startMs = performance.now();
    const response = await fetch(url, { headers: { authorization: `Bearer ${token}` } });
    const body = (await response.json()) as Partial<Record<'items' | 'rows' | 'ladder', unknown[]>>;
    times.push(Math.round(performance.now() - startMs));
    if (!response.ok) throw new Error(`${url} answered ${JSON.stringify(body)}`);
    rows = (body.items ?? body.rows ?? body.ladder ?? []).length;
  }
  return { rows, firstMs: times[0], medianMs: median(times) };
}
