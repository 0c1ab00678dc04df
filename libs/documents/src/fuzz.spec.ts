import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { scratchFolder } from '../../../test/support/cli';
import { attempt, fuzz, octetsNear, textNear } from '../../../test/support/fuzz/inputs';
import { DocumentError, readYamlFile } from '.';
import { parseSyntax } from './syntax';

const file = join(scratchFolder(), 'in.yaml');
const site = z.strictObject({
  code: z.int().min(1).max(30),
  name: z.string().max(20).optional(),
  on: z.boolean().default(true),
  mode: z.enum(['off', 'failsoft']).optional(),
  channels: z.array(z.union([z.int(), z.strictObject({ number: z.int() })])).optional(),
});
const schema = z.strictObject({
  sites: z.array(site).min(1),
  notes: z.record(z.string(), z.string()).optional(),
});

const VALID = [
  'sites:\n  - &a { code: 1, name: Zürich, on: yes, channels: [1, { number: 2 }] }\n  - <<: *a\n    code: "2"\n    mode: off\n',
  "---\n# Two notes\nsites:\n- code: 0x3\n  name: 007\nnotes:\n  a: |\n    text\n  ? b\n  : 'more'\n",
  '{"sites": [{"code": 1, "name": "\\u00e9"}]}',
];
const SYNTAX = [
  '&a ',
  '*a',
  '<<: ',
  '- ',
  ': ',
  '? ',
  '\n  ',
  '---\n',
  '...\n',
  '%YAML 1.1\n',
  '[a: b]',
  '[? ]',
  '|\n',
  '>-\n',
];
const TAGS = [
  '!!set ',
  '!!omap ',
  '!!pairs ',
  '!!binary ',
  '!!timestamp ',
  '!!str ',
  '!!merge ',
  '!x ',
  '! ',
];

function check(contents: string | Buffer, outcomes: Set<boolean>): void {
  writeFileSync(file, contents);
  const { value, error } = attempt(() => readYamlFile(file, schema));
  outcomes.add(!error);
  if (!error) return expect(schema.parse(value)).toEqual(value);
  if (!(error instanceof DocumentError)) throw error;
  expect(error.message.slice(0, file.length)).toBe(file);
  expect(error.message.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
}

it('any text gives a value that fits the schema, or a DocumentError that is safe to print', () => {
  const outcomes = new Set<boolean>();
  fuzz(200, textNear(VALID, [...SYNTAX, ...TAGS]), (text) => check(text, outcomes));
  expect(outcomes.size).toBe(2);
});

it('so do any octets, in each encoding', () => {
  const outcomes = new Set<boolean>();
  const files = VALID.flatMap((text) => {
    const wide = () => Buffer.from(`\ufeff${text}`, 'utf16le');
    return [Buffer.from(text), Buffer.from(text, 'latin1'), wide(), wide().swap16()];
  });
  fuzz(80, octetsNear(fc.constantFrom(...files)), (octets) => check(octets, outcomes));
  expect(outcomes.size).toBe(2);
});

const LONG = [
  'a:\n- 1\n# one\n- &b x # two\n\n- *b\n-\n- - 1\n  - 2\n- |\n  text\n- k: v\n  l: w\n- "q"\n- 9\nb: 1\n? c\nd:\ne: []\nf: 2\ng: 3\n',
  '[1, "two", &c 3, *c, # four\n k: v, [5, 6, 7, 8, 9, 10], { a: 1, b, "c":3, d: [], e: 5, f: 6, }, ? x, 007,\n 8 , 9,]',
];

it('reads the same, with the same lines, in batches of any size as in one', () => {
  const outcomes = new Set<boolean>();
  const cases = fc.tuple(textNear(LONG, [...SYNTAX, ...TAGS, ',', '#']), fc.integer({ min: 1, max: 40 }));
  fuzz(400, cases, ([text, lexemes]) => {
    const [batched, whole] = [lexemes, Infinity].map((size) => attempt(() => parseSyntax('f', text, size)));
    outcomes.add(!whole.error);
    expect(batched.value).toEqual(whole.value);
    expect(batched.error?.constructor).toBe(whole.error?.constructor);
  });
  expect(outcomes.size).toBe(2);
});
