import { PlanStore } from '@talkpath/database';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fuzzAsync, valueNear } from '../../../../test/support/fuzz/inputs';
import { ROOT } from '../../../../test/support/needs';
import { PLAN } from '../../test/scripted-core';
import { sharedAdmin } from '../../test/shared-admin';

const rig = sharedAdmin();
const { ask } = rig;
const ANY = { 'if-match': '*' };
const force = (line: string, body?: unknown) => ask(line, { headers: ANY, body });
const read = async (path: string) => (await ask(`GET ${path}`)).body;
const sample = (name: string) => readFileSync(join(ROOT, 'libs/lists/test/samples', name));

beforeEach(() => new PlanStore(rig.database).save({ ...PLAN, channelMap: [] }));

it.each([
  ['sites', '4', { code: 4, controlChannel: 1, trafficChannels: [2] }, { name: 'Quarry' }],
  ['channels', '1-300', { site: 1, number: 300, outboundHz: 452_131_250 }, { protected: true }],
  ['radios', '7', { id: 7, groups: [200], privileges: [] }, { alias: 'Seven', enabled: false }],
  ['groups', '300', { id: 300, members: [200, 201] }, { record: true, talkers: [1001] }],
  ['profiles', 'Night%20shift', { name: 'Night shift', priority: 4 }, { barred: ['telephone'] }],
  ['zones', '2', { id: 2, sites: [3] }, { homeGroups: ['200-201'] }],
  ['users', 'bob', { name: 'bob', role: 'dispatcher', groups: [200] }, { unit: 1009 }],
])('adds, changes and removes %s', async (name, key, record, change) => {
  const path = `${name}/${key}`;
  const made = await ask(`POST ${name}`, { body: record });
  expect([made.status, made.headers.get('location')]).toEqual([201, `/api/v1/${path}`]);
  expect((await ask(`POST ${name}`, { body: record })).status).toBe(409);
  expect(await read(path)).toEqual(made.body);

  const first = { 'if-match': made.headers.get('etag') };
  expect((await ask(`PATCH ${path}`, { body: change })).status).toBe(428);
  const changed = await ask(`PATCH ${path}`, { headers: first, body: change });
  expect(changed.body).toEqual({ ...made.body, ...change, etag: expect.any(String) });
  expect((await read(name)).items).toContainEqual(changed.body);
  expect((await ask(`PUT ${path}`, { headers: first, body: made.body })).status).toBe(412);
  expect((await ask(`DELETE ${path}`, { headers: first })).status).toBe(412);
  const second = { 'if-match': changed.body.etag };
  expect((await ask(`PUT ${path}`, { headers: second, body: made.body })).body).toEqual(made.body);
  expect((await ask(`DELETE ${path}`, { headers: first })).status).toBe(204);
  expect((await ask(`GET ${path}`)).status).toBe(404);
});

it('lets one of two editors through, and tells who changed what but no secret', async () => {
  const headers = { 'if-match': (await read('radios/1001')).etag };
  await force('PATCH radios/1002', { alias: 'Another radio does not stale it' });
  const edits = await Promise.all(
    ['One', 'Two'].map((alias) =>
      ask('PATCH radios/1001', { headers, body: { alias, esn: '0123456789ab' } }),
    ),
  );
  expect(edits.map(({ status }) => status).sort()).toEqual([200, 412]);
  const { alias, esn } = await read('radios/1001');
  const [entry] = (await read('audit?kind=radio&key=1001&actor=ann')).items;
  expect(entry).toMatchObject({ actor: 'ann', summary: 'Changed radio 1001', revision: expect.any(Number) });
  expect(entry.changes[0].fields).toEqual([
    { name: 'alias', before: 'Engine 1001', after: alias },
    { name: 'esn', after: '(hidden)' },
  ]);

  const as = await rig.addUser({ role: 'dispatcher' });
  expect(esn).toBe('0123456789AB');
  for (const path of ['radios', 'radios/1001', 'export/radios'])
    expect(JSON.stringify((await ask(`GET ${path}`, { as })).body)).not.toMatch(/\besn\b/);
});

const REFUSED: [string, unknown, number, RegExp][] = [
  ['POST radios', { id: 65520 }, 400, /^id: /],
  ['POST radios', { id: 5, colour: 'red' }, 400, /colour/],
  ['POST radios', { id: 5, alias: 'a\0b' }, 400, /^alias: .*control character/],
  ['POST radios', { id: 5, groups: [200, 999] }, 400, /^groups\[1\]: there is no group 999/],
  ['PATCH radios/1001', { id: 5 }, 400, /^id: this cannot change/],
  ['PATCH radios/1001', { profiles: ['absent'] }, 400, /no profile called absent/],
  ['PATCH sites/1', { trafficChannels: [1] }, 400, /channel 1 is used twice/],
  ['PATCH zones/1', { sites: [1] }, 400, /site 2 would have no zone/],
  ['POST users', { name: 'x', role: 'viewer', groups: [200] }, 400, /only a dispatcher/],
  ['DELETE groups/201', undefined, 409, /radio 1005, groups\[0\]: there is no group 201/],
  ['DELETE sites/2', undefined, 409, /radio 1005, sites\[0\]: there is no site 2/],
  ['DELETE channels/1-1', undefined, 409, /needs a control channel/],
  ['DELETE zones/1', undefined, 409, /needs one zone/],
  ['GET radios?limit=5000', undefined, 400, /^limit/],
  ['POST radios', { id: 5, alias: 'a'.repeat(300_000) }, 413, /256 KiB/],
  ['POST radios', JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`), 400, /nested deeper/],
];

it('refuses bad requests by their cause, and changes nothing', async () => {
  await force('PATCH radios/1005', { groups: [201], sites: [2] });
  const before = await read('system');
  for (const [line, body, status, message] of REFUSED) {
    const expected = { line, status, body: { message: expect.stringMatching(message) } };
    expect({ line, ...(await force(line, body)) }).toMatchObject(expected);
  }
  expect(await read('system')).toBe(before);
});

const JSON_BODY = { ...ANY, 'content-type': 'application/json' };
const upload = (line: string, text: string) => ask(line, { headers: JSON_BODY, body: text });

it.each<[string, number, (count: number) => ReturnType<typeof ask>, number, number]>([
  ['octets of JSON', 256 << 10, (n) => upload('PATCH radios/1001', '{}'.padEnd(n)), 200, 413],
  ['items of a page', 1_000, (n) => ask(`GET radios?limit=${n}`), 200, 400],
  ['items of the audit log', 1_000, (n) => ask(`GET audit?limit=${n}`), 200, 400],
  ['calls of a page', 1_000, (n) => ask(`GET calls?limit=${n}`), 200, 400],
  [
    'characters of a password',
    200,
    (n) => force('POST users', { name: `p${n}`, role: 'viewer', password: 'ab'.repeat(n).slice(0, n) }),
    201,
    400,
  ],
])('takes %s up to %d, and no more', async (_, most, send, taken, refused) => {
  expect([(await send(most)).status, (await send(most + 1)).status]).toEqual([taken, refused]);
});

it('reads JSON that is 16 deep, and no deeper', async () => {
  const causeAt = async (depth: number) =>
    (await upload('POST radios', '['.repeat(depth) + ']'.repeat(depth))).body.message;
  expect(await causeAt(16)).not.toContain('nested');
  expect(await causeAt(17)).toContain('nested deeper than the limit of 16');
});

it('swaps a control channel with a traffic channel', async () => {
  await force('PATCH channels/1-3', { role: 'control' });
  expect(await read('sites/1')).toMatchObject({ controlChannel: 3, trafficChannels: [2, 4, 1] });
});

it('pages and searches', async () => {
  await force('PATCH radios/1004', { alias: '50%_spare' });
  const ids = async (query: string) => (await read(`radios?${query}`)).items.map(({ id }) => id);
  expect(await read('radios?limit=4&offset=4')).toMatchObject({
    total: 9,
    next: 8,
    items: { 0: { id: 1005 } },
  });
  expect(await read('radios?search=10&offset=8')).toEqual({
    total: 9,
    items: [expect.objectContaining({ id: 1009 })],
  });
  expect([await ids('search=SPARE'), await ids('search=%25'), await ids('search=_')]).toEqual([
    [1004],
    [1004],
    [1004],
  ]);
  expect((await read('sites?search=ridge')).items).toMatchObject([{ code: 2 }]);
});

it('exports a system, shows how a file differs, and applies just that', async () => {
  const apply = (body: string, headers = {}) => ask('PUT system', { body, headers });
  const diff = async (body: string) => (await ask('PUT system?dryRun=true', { body })).body;
  const wide = readFileSync(join(ROOT, 'test/support/wide-area.yaml'), 'utf8');
  for (const file of [await read('system'), wide]) {
    expect((await apply(file, ANY)).status).toBe(200);
    expect((await diff(await read('system'))).changes).toEqual([]);
  }

  await ask('POST radios', { body: { id: 60_001, alias: 'null # "a": \u2028\ufeff.' } });
  const exported: string = await read('system');
  const edited = exported.replace('id: 60001', 'id: 60002').replace(/ holdMs: \d+/, ' holdMs: 77');
  const seen = await diff(edited);
  expect(seen).toMatchObject({ applied: false, added: 1, changed: 1, removed: 1 });
  expect(seen.changes[0]).toMatchObject({ kind: 'system', fields: [{ name: 'holdMs', after: 77 }] });
  expect([(await apply(edited)).status, await read('system')]).toEqual([428, exported]);
  await force('PATCH radios/60001', { priority: 3 });
  expect((await apply(edited, { 'if-match': seen.etag })).status).toBe(412);
  expect((await apply(edited, { 'if-match': (await diff(edited)).etag })).body.applied).toBe(true);
  expect((await read('radios/60002')).alias).toBe('null # "a": \u2028\ufeff.');
  expect((await diff('system:\n  cod: 1\n')).problems).toContainEqual(
    expect.objectContaining({ line: 2, message: expect.stringContaining('did you mean "code"') }),
  );
});

it('imports all of a list or nothing, unless told to skip bad lines', async () => {
  await force('PATCH radios/1003', { groups: [200] });
  const body = sample('rid_acl.dat');
  const before = await read('system');
  const preview = await ask('POST import/radios?dryRun=true', { body });
  expect(preview.body).toMatchObject({
    applied: false,
    changed: 2,
    unchanged: 1,
    errors: 1,
    problems: [{ line: 6 }],
  });
  expect(await ask('POST import/radios', { body })).toMatchObject({ status: 422, body: preview.body });
  expect(await read('system')).toBe(before);

  expect((await ask('POST import/radios?skipBad=true', { body })).body.applied).toBe(true);
  expect((await read('radios?limit=3')).items).toMatchObject([
    { alias: 'Engine 1', enabled: true },
    { alias: 'Lost portable', enabled: false },
    { alias: 'Engine 1003', groups: [200] },
  ]);
  expect((await read('audit?limit=1')).items[0].summary).toBe(
    'Imported radios (0 added, 2 changed, 0 removed)',
  );
});

it('names the lines that are at odds with the system, and those that fall with them', async () => {
  const body = 'id,alias,members,sites\n300,a,301,\n301,b,,9\n302,c,,1\n';
  expect((await ask('POST import/talkgroups', { body })).status).toBe(422);
  expect((await ask('POST import/talkgroups?skipBad=true', { body })).body).toMatchObject({
    added: 1,
    problems: [
      { line: 2, message: 'members: there is no group 301' },
      { line: 3, message: 'sites: there is no site 9' },
    ],
  });
});

it('reads its own exports back unchanged, with nothing in them for a spreadsheet to run', async () => {
  await ask('POST import/talkgroups', { body: sample('talkgroups-radioreference.csv') });
  await ask('POST import/talkgroups', { body: sample('talkgroup_rules.yml') });
  await ask('POST import/channels', { body: sample('channel-map.csv') });
  await force('PATCH radios/1001', { groups: [], esn: '000000000001', mayDial: ['0'] });
  expect(await read('export/talkgroups')).toContain("202,'=Yard,");
  expect(await read('groups/299')).toMatchObject({ enabled: false, talkers: [1001, 1002] });
  expect(await read('export/channels')).toBe(sample('channel-map.csv').toString());
  expect((await read('channels/1-2')).outboundHz).toBe(451_018_750);
  for (const [kind, unchanged] of Object.entries({ radios: 9, talkgroups: 4, channels: 3 })) {
    const { body } = await ask(`POST import/${kind}`, { body: await read(`export/${kind}`) });
    expect(body).toMatchObject({ added: 0, changed: 0, unchanged, problems: [] });
  }
});

it('tells of its progress through a long list', async () => {
  const rows = Array.from({ length: 3_000 }, (_, at) => `${at + 2_000},${'x'.repeat(60)}`);
  const headers = { accept: 'application/x-ndjson' };
  const { body } = await ask('POST import/radios', { headers, body: ['id,alias', ...rows].join('\n') });
  const lines = body.trim().split('\n').map(JSON.parse);
  expect(lines.map(({ progress }) => progress?.stage)).toEqual([
    'reading',
    'reading',
    'checking',
    'saving',
    undefined,
  ]);
  expect(lines.at(-1).report).toMatchObject({ added: 3_000, records: { length: 1_000 } });
});

it('answers any record with a result or a reason', () => {
  const records = {
    radios: { id: 5, alias: 'a', groups: [200], sites: [1], esn: '0123456789ab', mayDial: ['1'] },
    channels: { site: 1, number: 9, role: 'conventional', ran: 2, blocks: [], outboundHz: 451e6 },
    zones: { id: 2, sites: [3], homeGroups: ['200-201'] },
    users: { name: 'fuzz', role: 'dispatcher', groups: [200], unit: 5 },
  };
  const input = fc.oneof(
    ...Object.entries(records).map(([name, valid]) => fc.tuple(fc.constant(name), valueNear(valid))),
  );
  return fuzzAsync(40, input, async ([name, body]) => {
    expect([201, 400, 409]).toContain((await ask(`POST ${name}`, { body })).status);
  });
});
