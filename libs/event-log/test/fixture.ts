import { createLogger } from '@talkpath/platform';
import { Metrics } from '@talkpath/telemetry';
import { unitId } from '@talkpath/trunking';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../test/support/cli';
import { type EventLog, type EventLogOptions, type EventOn, type EventRecord, openEventLog } from '../src';

const silent = createLogger('test', { write: () => undefined });

/** Told apart by `atMs`. */
export const air = (atMs: number, site = 1): EventOn<'air'> => ({
  topic: 'air',
  site,
  channel: 1,
  direction: 'inbound',
  atMs,
  type: 'VCALL_REQ',
  octets: Uint8Array.of(1, 2, 3),
  unit: unitId(1001),
});

export const upTo = (count: number, first = 0) => Array.from({ length: count }, (_, at) => first + at);
export const timesOf = (records: EventRecord<'air'>[]) => records.map(({ event }) => event.atMs);

export function collect(log: EventLog, group = 'reader') {
  const records: EventRecord<'air'>[] = [];
  const subscription = log.subscribe({ topic: 'air', group, handle: (batch) => void records.push(...batch) });
  return { records, subscription };
}

/** Opens logs that are closed after each test. Within a test they share a data folder. */
export function testLogs(shared: () => Partial<EventLogOptions> = () => ({})) {
  const root = scratchFolder();
  const opened: { close(): Promise<void> }[] = [];
  let settings: Partial<EventLogOptions> & { dataDir: string };
  beforeEach(() => void (settings = { dataDir: mkdtempSync(join(root, 'data-')), ...shared() }));
  afterEach(() => Promise.all(opened.splice(0).map((part) => part.close())));

  return {
    settings: () => settings,
    async open(options: Partial<EventLogOptions> = {}) {
      const metrics = new Metrics('test');
      const log = await openEventLog({ source: 'one', logger: silent, metrics, ...settings, ...options });
      opened.push(log, metrics);
      const metric = async (series: string) => {
        const line = (await metrics.scrape()).split('\n').find((text) => text.startsWith(`${series} `));
        return Number(line?.split(' ')[1]);
      };
      return Object.assign(log, { metric });
    },
  };
}
