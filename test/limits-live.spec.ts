/** The largest plans, put to a running `talkpath up` and followed to its gateway, with a small heap. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, TALKPATH } from './support/cli';
import { type Demo, startDemo } from './support/demo';
import { awaitView } from './support/live-stream';
import type { TestUser } from './support/log-in';

const HEAP = '--max-old-space-size=1024';
const SMALL =
  'system: { category: global, code: 1 }\nsites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }]\n';

let system: Demo;
let administrator: TestUser;
afterAll(() => system?.stop());
const dataDir = scratchFolder();

beforeAll(async () => {
  const config = join(dataDir, 'system.yaml');
  writeFileSync(config, SMALL);
  system = await startDemo([process.execPath, HEAP, TALKPATH, 'up', '--config', config], dataDir);
  administrator = await system.user();
});

const put = (body: string) =>
  administrator.fetch(`${system.url}/api/v1/system`, { method: 'PUT', body, headers: { 'if-match': '*' } });

it.each([
  [
    'every radio and every group',
    'groups: [{ id: 1-65519 }]\nunits: [{ id: 1-65519, alias: "Engine {id}" }]',
  ],
  ['5,000,000 entries in lists', 'groups: [{ id: 1-1000 }]\nunits: [{ id: 1-5000, groups: [1-1000] }]'],
])('brings a plan with %s to the site', async (_, subscribers) => {
  const before = await awaitView(system.url, ({ sites }) => sites[0]?.revision);
  expect((await put(SMALL + subscribers)).status).toBe(200);
  const { revision, sites } = await awaitView(
    system.url,
    (view) => view.revision > before.revision && view.sites[0].revision === view.revision,
  );
  expect(sites).toMatchObject([{ revision }]);
});

it('takes a system file of 16 MiB, and not one octet more', async () => {
  const padded = (octets: number) => SMALL.padEnd(octets, `${'#'.repeat(1_023)}\n`);
  expect([(await put(padded(16 << 20))).status, (await put(padded((16 << 20) + 1))).status]).toEqual([
    200, 413,
  ]);
  expect(await system.stop()).toBe(0);
});
