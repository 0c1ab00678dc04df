import { type EmbeddedPostgres, startEmbeddedPostgres } from '@talkpath/database';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, talkpath } from './support/cli';

const PLAN = 'examples/scenarios/plans/three-sites.yaml';
const dataDir = scratchFolder();
let postgres: EmbeddedPostgres;

beforeAll(async () => void (postgres = await startEmbeddedPostgres({ dataDir })));
afterAll(() => postgres?.stop());

const run = (line: string, env: NodeJS.ProcessEnv = { TALKPATH_DATA_DIR: dataDir }) =>
  talkpath(line.split(' '), { env });

it('provisions a running system, and holds a site to a mode until it is released', () => {
  expect(run('site list')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Nothing is provisioned/),
  });
  const first = JSON.parse(run(`provision ${PLAN} --json`).stdout);
  expect(first).toMatchObject({ sites: 3 });
  const order = JSON.parse(run('site mode 2 off --json', { TALKPATH_DATABASE_URL: postgres.url }).stdout);
  expect(order.revision).toBeGreaterThan(first.revision);

  expect(run(`provision ${PLAN} --data-dir ${dataDir}`, {})).toMatchObject({
    stdout: expect.stringContaining(`revision ${order.revision}`),
    stderr: expect.stringContaining('Site 2 is held to off'),
  });
  expect(run('site list').stdout).toMatch(/^SITE +NAME +MODE.*\n1 .*auto .*\n2 .*off /);

  const urlFile = join(dataDir, 'url');
  expect(run('site list', { TALKPATH_DATABASE_URL_FILE: urlFile }).stderr).toMatch(/_URL_FILE: cannot read/);
  writeFileSync(urlFile, `${postgres.url}\n`);
  expect(run('site mode 2 auto', { TALKPATH_DATABASE_URL_FILE: urlFile }).status).toBe(0);
  expect(JSON.parse(run('site list --json').stdout).sites[1]).toMatchObject({ site: 2, mode: 'auto' });
});

it("shows what a new telephone number reaches, and a site's P25 channels", () => {
  const file = join(dataDir, 'p25.json');
  const plan = {
    system: { code: 100 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2], p25: [{ channel: 9, unmappedUnit: 1900 }] }],
    units: [{ id: 1900, priority: 3 }],
    numbers: [{ number: '8000', use: 'radio', id: 1900 }],
  };
  writeFileSync(file, JSON.stringify(plan));
  expect(run(`apply ${file} --yes`).stdout.split('\n')).toEqual(
    expect.arrayContaining(['+ number 8000  use: "radio", id: 1900', '+ radio 1900  priority: 3']),
  );
  expect(run('site list').stdout).toMatch(/ P25\n1 +auto +1 +2 +9\n/);
});

it.each([
  ['site mode 9 off', /no site 9/],
  ['site mode north off', /by its code/],
  ['site mode 1 asleep', /one of auto, site-trunking, failsoft, off/],
  ['radio 0 stun', /an ID from 1 to 65519/],
  ['radio 1 wake', /one of register, authenticate, stun, stun-receive, revive, kill, status/],
  ['radio 1 stun 5', /takes no value/],
  ['radio 1 status 209', /from 0 to 208, or from 224 to 229/],
  ['radio 1 kill', /add --yes/],
  ['radio 1 stun', /No "talkpath up" is running/],
  ['provision missing.yaml', /missing\.yaml/],
  ['site list --data-dir examples', /No "talkpath up" is running/],
])('refuses "%s"', (line, reason) => {
  expect(run(line)).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(reason) });
});
