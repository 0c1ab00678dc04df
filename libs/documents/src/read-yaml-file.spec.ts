import { systemPlanSchema } from '@talkpath/system-plan';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { scratchFolder } from '../../../test/support/cli';
import { ROOT } from '../../../test/support/needs';
import { LIMITS } from './limits';
import { readYamlFile } from './read-yaml-file';

const folder = scratchFolder();
const file = join(folder, 'f.yaml');

const SYSTEM = `system:
  code: 100
sites:
  - code: 1
    name: Süd
    controlChannel: 1
    trafficChannels: [2, 3]
`;

function read<Schema extends z.ZodType>(contents: string | Buffer, schema: Schema) {
  writeFileSync(file, contents);
  return readYamlFile(file, schema);
}
const readPlan = (contents: string | Buffer) => read(contents, systemPlanSchema);

function complaint(contents: string | Buffer, schema: z.ZodType = systemPlanSchema): string {
  try {
    read(contents, schema);
  } catch (error) {
    return (error as Error).message.replaceAll(file, 'f');
  }
  return 'accepted';
}

it.each([
  ['a byte-order mark', `\ufeff${SYSTEM}`],
  ['UTF-16LE', Buffer.from(`\ufeff${SYSTEM}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${SYSTEM}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(SYSTEM, 'utf16le')],
  ['CRLF', SYSTEM.replaceAll('\n', '\r\n')],
  ['CR', SYSTEM.replaceAll('\n', '\r')],
  ['Ctrl-Z at the end', `${SYSTEM}\x1a`],
  ['document markers', `---\n${SYSTEM}---\n`],
  ['a quoted number', SYSTEM.replace('100', '"100"')],
  ['leading zeros', SYSTEM.replace('100', '0100')],
])('reads a file with %s', (_, contents) => {
  expect(readPlan(contents)).toEqual(readPlan(SYSTEM));
});

describe('a file too large to be checked at once', () => {
  const schema = z.strictObject({ rows: z.array(z.strictObject({ ids: z.array(z.int().max(9)).min(1) })) });
  const row = (count: number, value: string) => `  - ids: [${`${value},`.repeat(count)}]\n`;
  const withWrong = (count: number) =>
    `rows:\n${row(1, '1')}${row(60_000, '"2"').replace(']', '10,'.repeat(count) + ']')}`;

  it('is read whole, quoted numbers too', () => {
    expect(read(withWrong(0), schema).rows.map(({ ids }) => [ids.length, ids.at(-1)])).toEqual([
      [1, 1],
      [60_000, 2],
    ]);
  });

  it.each([
    [LIMITS.problems, '10000'],
    [LIMITS.problems + 1, 'over 10,000'],
  ])('with %d problems is said to have %s, each in its place', (count, said) => {
    expect(complaint(withWrong(count), schema).split('\n').slice(0, 2)).toEqual([
      `f has ${said} problems:`,
      'f:3: rows[1].ids[60000]: must be at most 9, not 10',
    ]);
  });
});

it('keeps names as they were written, and reads yes and no', () => {
  const { units } = readPlan(`${SYSTEM}units:
  - { id: 0x10, alias: 007, enabled: no }
  - { id: 017, alias: 1.10, enabled: Yes }
  - { id: 18, alias: True }
  - { id: 19, alias: no }`);
  expect(units.map(({ id, alias, enabled }) => [id, alias, enabled])).toEqual([
    [16, '007', false],
    [17, '1.10', true],
    [18, 'True', true],
    [19, 'no', true],
  ]);
});

it('follows any number of aliases and merges', () => {
  const entries = Array.from({ length: 500 }, (_, at) => `  - { id: ${at + 2}, <<: *base }`);
  const { units } = readPlan(`${SYSTEM}units:\n  - &base { id: 1, sites: [1] }\n${entries.join('\n')}`);
  expect(units[500]).toMatchObject({ id: 501, sites: [1] });
});

it('lists every problem with its line, path and cause', () => {
  expect(
    complaint(`system:
  code: 1.5
  category: Local
  bitrate: 4800
sites:
  - code: 1
    contorlChannel: 1
    trafficChannels: [2,
      2000]
    colour: red
units:`).split('\n'),
  ).toEqual([
    'f has 8 problems:',
    'f:2: system.code: expected a whole number, not 1.5',
    'f:3: system.category: expected local or regional or global, not "Local"; did you mean "local"?',
    'f:4: system.bitrate: unknown key; did you mean "bitRate"?',
    'f:6: sites[0].controlChannel: this key is missing',
    'f:7: sites[0].contorlChannel: unknown key; did you mean "controlChannel"?',
    'f:9: sites[0].trafficChannels[1]: must be at most 1023, not 2000',
    expect.stringMatching(/^f:10: sites\[0\]\.colour: unknown key; the keys here are code, name, zone, /),
    'f:11: units: there is no value; give one, or remove the line',
  ]);
});

it('speaks of the nearest form in a union, and reads its numbers', () => {
  const schema = z.union([
    z.strictObject({ wait: z.number() }),
    z.strictObject({ press: z.number(), for: z.number() }),
  ]);
  expect(read('press: 1\nfor: 1.50', schema)).toEqual({ press: 1, for: 1.5 });
  expect(complaint('press: 1\nfor: long', schema)).toBe('f:2: for: expected a number, not "long"');
});

const laughs = Array.from({ length: 9 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]`);

it.each([
  ['a legacy code page', Buffer.from(SYSTEM, 'latin1'), /^f:5: .*legacy code page.*Save it as UTF-8/],
  ['binary data', Buffer.from([0x52, 0x49, 0x46, 0, 0, 1]), /not text/],
  ['a tab', SYSTEM.replace('  code: 100', '\tcode: 100'), /^f:2: this line is indented with a tab/],
  ['a no-break space', SYSTEM.replace('  code: 100', '\u00a0 code: 100'), /^f:2: .*no-break/],
  ['nothing but comments', '# nothing\n', /^f: the file is empty/],
  ['two documents', `${SYSTEM}---\n${SYSTEM}`, /^f:9: a second document/],
  ['a repeated key', `${SYSTEM}system: {}`, /^f:8: system: already given on line 1/],
  ['a colon in a name', SYSTEM.replace('Süd', 'Süd: 2'), /^f:5: .*put the name in quotes/],
  [
    'a broken reference',
    `${SYSTEM}    neighbours: [4]`,
    /^f:8: sites\[0\].neighbours\[0\]: 4 must be another/,
  ],
  ['an alias inside its anchor', 'a: &a [*a]', /^f:1: a\[0\]: no complete anchor &a/],
  ['aliases that multiply', `a0: &a0 x\n${laughs.join('\n')}`, /over the limit of 2,000,000 values/],
  ['deep nesting', `${'['.repeat(2_000)}${']'.repeat(2_000)}`, /^f:1: nested deeper than the limit of 32/],
  ['a tag of YAML 1.1', 'a: !!pairs [b: 1]', /^f:1: "!" starts a YAML tag/],
  ['a thousand documents', '--- a\n'.repeat(2_000), /a file holds one/],
  ['too many lines', '\n'.repeat(LIMITS.lines) + 'a', /over the limit of 1,000,000 lines/],
  ['too many bytes', Buffer.alloc(LIMITS.fileBytes + 1, '#'), /over the limit of 16 MiB/],
])('refuses a file with %s', (_, contents, message) => {
  expect(complaint(contents)).toMatch(message);
});

it.each([
  ['lists', (depth: number) => `${'['.repeat(depth)}1${']'.repeat(depth)}`],
  ['indented lists', (depth: number) => `${'- '.repeat(depth)}1`],
  [
    'keys',
    (depth: number) => `${Array.from({ length: depth }, (_, at) => `${' '.repeat(at)}a:`).join('\n')} 1`,
  ],
])('takes 32 levels of %s, and not 33', (_, nested) => {
  expect(complaint(nested(32), z.unknown())).toBe('accepted');
  expect(complaint(nested(33), z.unknown())).toMatch(/the limit of 32 levels/);
});

it('names the line of a slip far into a long list', () => {
  const lines = Array.from({ length: 5_000 }, (_, at) => `  - { id: ${at + 1} }\n`);
  const withLine = (line: string) => complaint(`${SYSTEM}units:\n${lines.with(1_000, line).join('')}`);
  expect(withLine('  - { id: 0 }\n')).toMatch(/^f:1009: units\[1000\].id: expected an ID/);
  expect(withLine('  - { id: 1001 alias: a }\n')).toMatch(/^f:1009: /);
});

it('names a file that cannot be read', () => {
  expect(() => readYamlFile(join(folder, 'absent'), z.unknown())).toThrow(/absent: there is no such file/);
  expect(() => readYamlFile(folder, z.unknown())).toThrow(/this is a folder/);
});

it('accepts the example system, and the one in the manual', () => {
  expect(readYamlFile(join(ROOT, 'examples/system.yaml'), systemPlanSchema).network.sites).toHaveLength(3);
  const manual = readFileSync(join(ROOT, 'docs/configuration.md'), 'utf8');
  expect(readPlan(/```yaml\n(.*?)```/s.exec(manual)![1]).units).toHaveLength(20);
});
