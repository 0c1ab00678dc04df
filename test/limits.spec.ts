/** The largest inputs, and those just past them, through the command with a small heap and a time limit. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, talkpath } from './support/cli';
import { query, testPostgres } from './support/postgres';

const HEAP = '--max-old-space-size=512';
const TIMEOUT_MS = 110_000;
const MIB = 1 << 20;
const IDS = 65_519;

const folder = scratchFolder();
const postgres = testPostgres();

const upTo = (count: number, first = 1) => Array.from({ length: count }, (_, at) => first + at);
const lines = (count: number, make: (number: number) => string) => `${upTo(count).map(make).join('\n')}\n`;
const padded = (text: string, bytes: number) =>
  text +
  `${'#'.repeat(1_023)}\n`
    .repeat(bytes >> 10)
    .slice(0, bytes - text.length)
    .padEnd(bytes - text.length, '#');

const SYSTEM = 'system: { category: global, code: 1 }\n';
const SMALL = `${SYSTEM}sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }]\n`;
const SCENARIO = `seconds: 1\nair: { model: frames }\nplan: { ${SMALL.replace('\n', ', ').trim()} }\n`;
const radioLine = (id: number) =>
  `  - { id: ${id}, alias: Engine ${id}, esn: "${id.toString(16).padStart(12, '0')}", groups: [1, 5] }`;

/** Every site has 15 neighbours and 32 channels, and the first has the rest as well. */
const withChannels = (total: number) =>
  `${SYSTEM}sites:\n${lines(4_094, (code) => {
    const traffic = upTo(code === 1 ? total - 4_093 * 32 - 1 : 31, 2);
    const neighbours = upTo(15, code).map((next) => (next % 4_094) + 1);
    return `  - { code: ${code}, controlChannel: 1, trafficChannels: [${traffic}], neighbours: [${neighbours}] }`;
  })}`;

/** The network and the list of radios are 11 values, and a radio is 3 and its sites. */
const withValues = (total: number) =>
  `${SMALL}units:\n${lines(500, (id) => `  - { id: ${id}, sites: ${id === 1 ? `&all [${'1,'.repeat(3_996)}]` : '*all'} }`)}` +
  `  - { id: 501, sites: [${'1,'.repeat(total - 11 - 500 * 3_999 - 3)}] }`;

/** The command's last argument is a file that holds `contents`. */
function run(url: string, command: string, contents?: string | Buffer) {
  const file = join(folder, 'input');
  if (contents !== undefined) writeFileSync(file, contents);
  const { status, stdout, stderr } = talkpath(
    [...command.split(' '), ...(contents === undefined ? [] : [file])],
    {
      env: {
        ...process.env,
        TALKPATH_DATABASE_URL: url,
        NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${HEAP}`,
      },
      timeout: TIMEOUT_MS,
    },
  );
  return { status, said: stderr.slice(0, 1_000) + stdout.slice(-1_000) };
}

async function provisioned(plan: string): Promise<string> {
  const url = await postgres.createDatabase();
  expect(run(url, 'provision', plan)).toMatchObject({ status: 0, said: expect.stringContaining('revision') });
  return url;
}

const valueOf = async (url: string, sql: string) => Number(Object.values((await query(url, sql))[0])[0]);

it.each<[string, () => string, string, number]>([
  [
    'every radio on a line of its own',
    () => `${SMALL}groups: [{ id: 1-${IDS} }]\nunits:\n${lines(IDS, radioLine)}`,
    'SELECT count(DISTINCT esn) FROM units',
    IDS,
  ],
  ['2,000,000 values', () => withValues(2_000_000), 'SELECT count(*) FROM units', 501],
  ['16 MiB', () => padded(SMALL, 16 * MIB), 'SELECT count(*) FROM sites', 1],
  ['1,000,000 lines', () => SMALL + '\n'.repeat(999_998), 'SELECT count(*) FROM sites', 1],
])('provisions a system file with %s', async (_, plan, sql, stored) => {
  expect(await valueOf(await provisioned(plan()), sql)).toBe(stored);
});

it.each<[string, () => string, string, number]>([
  [
    '5,000,000 entries in lists',
    () => `${SMALL}groups: [{ id: 1-1000 }]\nunits: [{ id: 1-5000, groups: [1-1000] }]`,
    'SELECT sum(cardinality(groups)) FROM units',
    5_000_000,
  ],
  [
    '4,094 sites, and 131,072 channels',
    () => withChannels(131_072),
    'SELECT count(*) FROM channels',
    131_072,
  ],
])('provisions a system with %s, and reads it back', async (_, plan, sql, stored) => {
  const url = await provisioned(plan());
  expect(await valueOf(url, sql)).toBe(stored);
  expect(run(url, 'apply --dry-run', plan())).toEqual({
    status: 0,
    said: 'The system is as the file says.\n',
  });
});

it.each<[string, () => string]>([
  [
    'every radio, in 16 MiB',
    () => padded(`id,alias\n${lines(IDS, (id) => `${id},${String(id).padEnd(100, 'a')}`)}`, 16 * MIB),
  ],
  ['500,000 rows', () => `id,alias\n${lines(500_000, (row) => `${(row % IDS) + 1},a`)}`],
])('imports a list with %s', async (_, list) => {
  const url = await provisioned(SMALL);
  expect(run(url, 'import radios', list())).toMatchObject({ status: 0, said: expect.any(String) });
  expect(await valueOf(url, 'SELECT count(*) FROM units')).toBe(IDS);
});

it.each(['--format s16 --rate 8000', '--format cu8 --rate 25000000'])('decodes with %s', (options) => {
  expect(run('', `decode ${options}`, Buffer.alloc(4 * MIB, 128))).toMatchObject({
    status: 0,
    said: expect.any(String),
  });
});

describe('refuses, and leaves the plan as it was,', () => {
  let url: string;
  beforeAll(async () => void (url = await provisioned(`${SMALL}groups: [{ id: 1-1000 }]`)));

  it.each<[string, string, () => string, RegExp]>([
    ['provision', 'a byte too many', () => padded(SMALL, 16 * MIB + 1), /limit of 16 MiB/],
    ['provision', 'a channel too many', () => withChannels(131_073), /sites: .*limit of 131,072/],
    ['provision', 'a value too many', () => withValues(2_000_001), /limit of 2,000,000 values/],
    ...[
      ['words', 'x'],
      ['numbers that are too great', '9999'],
    ].map(([what, value]): [string, string, () => string, RegExp] => [
      'provision',
      `two million ${what}`,
      () => withValues(2_000_000).replaceAll('1,1,', `${value},${value},`),
      /over 10,000 problems:\n.*input:4: units\[0\]\.sites\[0\]: /,
    ]),
    ['provision', 'brackets that never close', () => '['.repeat(16 * MIB), /limit of 32 levels/],
    ['provision', 'brackets that never opened', () => ']'.repeat(16 * MIB), /input:1: /],
    ['provision', 'nothing but commas', () => `[${','.repeat(15 * MIB)}]`, /input:1: /],
    ['provision', 'nothing but anchors', () => '&a '.repeat(5 * MIB), /input:1: /],
    [
      'provision',
      'every radio in 1,000 groups',
      () => `${SMALL}groups: [{ id: 1-1000 }]\nunits: [{ id: 1-${IDS}, groups: [1-1000] }]`,
      /units\[0\]: .*limit of 5,000,000 entries/,
    ],
    [
      'provision',
      'millions of missing members',
      () => `${SMALL}groups:\n${lines(19_000, (id) => `  - { id: ${id}, members: [60001-60255] }`)}`,
      /there is no group 60001/,
    ],
    ['import radios', 'a byte too many', () => padded('id,alias\n', 16 * MIB + 1), /limit of 16 MiB/],
    ['import radios', 'a row too many', () => `id,alias\n${'1,a\n'.repeat(500_001)}`, /500,000 rows/],
    ['import radios', 'nothing but commas', () => `id,alias\n1${','.repeat(15 * MIB)}`, /64 KiB/],
    [
      'import radios',
      'every radio in 1,000 groups',
      () => `id,groups\n${lines(IDS, (id) => `${id},1-1000`)}`,
      /limit of 5,000,000 entries/,
    ],
    [
      'simulate',
      'every radio at every step',
      () => `${SCENARIO}script:\n${`  - { at: 0, radio: 1-${IDS}, talk: 1 }\n`.repeat(2_000)}`,
      /over 1,000,000 radios/,
    ],
    ['decode --format s16 --rate 7999', 'too low a rate', () => 'aa'.repeat(1_000), /7999/],
    ['decode --format cu8 --rate 25000001', 'too high a rate', () => 'aa'.repeat(1_000), /25000001/],
  ])('to %s with %s', async (command, _, contents, cause) => {
    const revision = () => valueOf(url, 'SELECT revision FROM system');
    const before = await revision();
    expect(run(url, command, contents())).toMatchObject({ status: 1, said: expect.stringMatching(cause) });
    expect(await revision()).toBe(before);
  });
});
