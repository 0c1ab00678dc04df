import { group, LIST_KINDS, type ListKind, radio } from '@talkpath/admin-api';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fuzzAsync, octetsNear, textNear } from '../../../test/support/fuzz/inputs';
import { readList, type ReadOptions, recordOf } from './read-list';
import { csvLine } from './write-csv';
import { writeChannelMap, writeList } from './write-list';

const SAMPLES = join(__dirname, '../test/samples');
const sample = (name: string) => readFileSync(join(SAMPLES, name));

async function read(kind: ListKind, file: string | Buffer, options?: ReadOptions) {
  const { format, entries, problems } = await readList(kind, Buffer.from(file), options);
  const said = problems.map(({ line, severity, message }) => `${line} ${severity}: ${message}`);
  return { format, records: entries.map(recordOf), problems: said };
}

describe('the lists that operators keep', () => {
  it('reads RadioID', async () => {
    expect(await read('radios', sample('radios-radioid.csv'))).toEqual({
      format: 'RadioID',
      records: [
        { id: 1001, alias: 'N0CALL Unit One' },
        { id: 1002, alias: 'N0CALL Unit Two' },
        { id: 65519, alias: 'X0TEST Unit Last' },
      ],
      problems: [],
    });
  });

  it('keeps ragged rows, and warns of each', async () => {
    expect(await read('radios', sample('radios-radioid-ragged.csv'))).toMatchObject({
      records: [
        { alias: 'N0CALL Unit One' },
        { alias: 'N0CALL Unit Two' },
        { id: 1003, alias: 'X0TEST Unit Three' },
      ],
      problems: [
        expect.stringMatching(/^3 warning: .* 8 fields/),
        expect.stringMatching(/^4 warning: .* 4 fields/),
      ],
    });
  });

  it("reads dvmhost's radios, and names the ID that does not fit", async () => {
    expect(await read('radios', sample('rid_acl.dat'))).toEqual({
      format: 'dvmhost',
      records: [
        { id: 1001, alias: 'Engine 1', enabled: true },
        { id: 1002, alias: 'Lost portable', enabled: false },
        { id: 1003, alias: '', enabled: true },
      ],
      problems: [expect.stringMatching(/^6 error: radio ID 3120001 does not fit NXDN/)],
    });
  });

  it("reads RadioReference, and takes no call priority from a recorder's", async () => {
    expect((await read('talkgroups', sample('talkgroups-radioreference.csv'))).records).toEqual([
      { id: 200, alias: 'Ops 1' },
      { id: 201, alias: 'Ops 2' },
      { id: 202, alias: '=Yard' },
    ]);
    expect(await read('talkgroups', 'Decimal,Alpha Tag,Priority\n200,Ops,3\n')).toEqual({
      format: 'RadioReference',
      records: [{ id: 200, alias: 'Ops' }],
      problems: [expect.stringMatching(/^1 warning: .*not a call priority/)],
    });
  });

  it("reads dvmhost's talkgroups, and names what it leaves", async () => {
    expect(await read('talkgroups', sample('talkgroup_rules.yml'))).toEqual({
      format: 'dvmhost',
      records: [
        { id: 200, alias: 'Ops 1', enabled: true },
        { id: 299, alias: 'Retired group', enabled: false, talkers: [1001, 1002] },
      ],
      problems: [
        '2 warning: group 200: not carried over: name (the alias is used), config.affiliated, source.slot',
        '6 warning: group 299: not carried over: source.slot',
      ],
    });
  });

  it('reads a channel map, and writes it back as it was', async () => {
    const { records } = await read('channels', sample('channel-map.csv'));
    const map = records.map(({ id, outboundHz }) => ({ channel: id, outboundHz: outboundHz as number }));
    expect(map.at(-1)).toEqual({ channel: 300, outboundHz: 452_131_250 });
    expect(writeChannelMap(map)).toBe(sample('channel-map.csv').toString());
  });
});

it.each<[string, string | Buffer]>([
  ['UTF-16 and tabs', Buffer.from('\ufeffid\talias\r\n1001\tRémy, Jr\r\n', 'utf16le')],
  ['semicolons, stated', 'sep=;\nID;Name\n1001;Rémy, Jr\n;\n'],
  ['a title and spaces', 'Our radios, 2026\n\n Radio ID , Alias \n 1001 , "Rémy, Jr" \n'],
  ['a thousands mark', 'id,alias\n"1,001","Rémy, Jr"'],
  ['a decimal point', 'id,alias\r1001.0,"Rémy, Jr"\r'],
  ['row numbers and a repeated header', '#,RID,Name\n1,1001,"Rémy,\nJr"\n#,RID,Name\n'],
  ['no header', '1001,"Rémy,\nJr"\n'],
  ['an exponent and spare columns', 'RID,Name,Note,Note\n1.001E+03,"Rémy, Jr",a,b'],
])('reads a file with %s', async (_, file) => {
  const { records, problems } = await read('radios', file);
  expect(records).toEqual([{ id: 1001, alias: 'Rémy, Jr' }]);
  expect(problems.join()).not.toContain('error');
});

it('guesses at no code page, but takes one that is named', async () => {
  const file = Buffer.from('id,alias\n1,\x93R\xe9my\x94\n', 'latin1');
  expect((await read('radios', file)).problems).toEqual([expect.stringMatching(/^2 error: .*--encoding/)]);
  expect((await read('radios', file, { encoding: 'windows-1252' })).records).toEqual([
    { id: 1, alias: '“Rémy”' },
  ]);
  await expect(read('radios', file, { encoding: 'ebcdic' })).rejects.toThrow('not a known encoding');
});

it.each<[ListKind, string, RegExp]>([
  ['radios', '', /^1 error: the file is empty/],
  ['radios', 'PK\x03\x04', /^1 error: .*save the list as CSV/],
  ['radios', 'Decimal,Hex,Alpha Tag,Mode\n200,c8,Ops,D', /^1 error: .*list of talkgroups/],
  ['radios', 'id,alias\n1,a\n\n1,b', /^4 error: radio 1 is already on line 2/],
  ['radios', 'id,alias\n1.000,a', /^2 error: .*two ways/],
  ['radios', 'id,alias\n1,a\n\n2,"b\n3,c\n', /^4 error: a quote on this line is never closed/],
  ['radios', 'RID,Name\n2,"b\n3,c"\n', /^2 error: .*not closed until line 3/],
  ['radios', `id,alias\n1,${'a'.repeat(70_000)}`, /^2 error: this line is over 64 KiB/],
  ['radios', 'id,alias,enabled\n1,Smith, J,true', /^2 error: .*4 fields/],
  ['radios', 'id,enabled\n1,maybe', /^2 error: enabled must be true or false/],
  ['radios', 'id,alias\n#N/A,a', /^2 error: the radio ID "#N\/A"/],
  ['radios', 'id,alias\n', /^1 warning: the list has no records/],
  ['talkgroups', 'groupVoice:\n  - name:\u00a0a', /^2 error: a no-break/],
  ['radios', 'id,priority\n1,1', /^2 error: priority/],
  ['radios', 'id,prority\n1,3', /^1 warning: .*did you mean priority/],
  [
    'talkgroups',
    'groupVoice:\n  - name: a\n    source: {tgid: 70000}',
    /^2 error: group ID 70000 does not fit/,
  ],
  ['channels', 'channel,freq\n1,4.51E+08', /^2 error: .*rounded/],
  ['channels', 'channel,freq\n1,451,00625', /^2 error: .*split by a comma/],
])('names the fault in a list of %s: %#', async (kind, file, problem) => {
  expect((await read(kind, file)).problems).toEqual([expect.stringMatching(problem)]);
});

it('leaves a spreadsheet nothing to run', () => {
  expect(csvLine(['=1+1', '+1', '-1', '@a', '\t=1', "'a", 'a;=1', -1, undefined])).toBe(
    `'=1+1,'+1,'-1,'@a,"'\t=1",''a,"a;=1",-1,\r\n`,
  );
});

const defined = (record: object) => JSON.parse(JSON.stringify(record));
const letters = fc.oneof(
  fc.constantFrom(...' \'"=+-@,;#|\u00a0'),
  fc.string({ unit: 'grapheme', maxLength: 1 }),
);

it('finds a list below a long run of comments', async () => {
  const { records } = await read('radios', `${'# retired\n'.repeat(300)}1,1,Engine\n`);
  expect(records).toEqual([{ id: 1, alias: 'Engine', enabled: true }]);
});

it('tidies a name that was typed into its own export', async () => {
  const { records } = await read('radios', 'id,alias\n1,"Engine\n1"\n');
  expect(records).toEqual([{ id: 1, alias: 'Engine 1' }]);
});

it('reads back its own export unchanged', () =>
  fuzzAsync(100, fc.string({ unit: letters, maxLength: 8 }), async (alias) => {
    const settings = { alias, enabled: false, sites: [], barred: ['data'], profiles: ['a b', '007'] };
    const lists = {
      radios: [
        radio.parse({ id: 1, ...settings, groups: [200, 201], esn: '000123456e78', mayDial: ['01', ''] }),
        radio.parse({ id: 2, alias, subBand: false }),
      ],
      talkgroups: [group.parse({ id: 1, ...settings, members: [2], joins: 'patch', priority: 3 })],
    };
    for (const kind of ['radios', 'talkgroups'] as const) {
      const { records, problems } = await read(kind, writeList(kind, lists[kind]));
      expect([defined(records), problems]).toEqual([lists[kind], []]);
    }
  }));

it('gives sound records or problems for any file', () => {
  const files = readdirSync(SAMPLES).map(sample);
  files.push(
    Buffer.from('id,alias,groups,barred,esn,enabled\n1,a,"[200,201]",data|status,00:11:22:33:44:55,no\n'),
  );
  const texts = textNear(files.map(String), ['sep=;', 'groupVoice:', '1-65519']).map((text) =>
    Buffer.from(text),
  );
  const input = fc.tuple(
    fc.constantFrom(...LIST_KINDS),
    fc.oneof(texts, octetsNear(fc.constantFrom(...files))),
  );
  return fuzzAsync(600, input, async ([kind, bytes]) => {
    const { entries, problems } = await readList(kind, bytes);
    const lines = bytes.toString('latin1').split(/[\r\n]/).length;
    for (const { line } of [...entries, ...problems]) expect(line >= 1 && line <= lines).toBe(true);
    if (kind !== 'channels')
      for (const entry of entries) (kind === 'radios' ? radio : group).parse(recordOf(entry));
  });
});

it.each<[string, number, ListKind, (count: number) => string, RegExp]>([
  [
    'lines of title',
    20,
    'radios',
    (n) => `${'Title\n'.repeat(n)}id,alias\n1,a`,
    /not a list that can be read/,
  ],
  ['octets in a line', 65_536, 'radios', (n) => `id,alias\n${'1,a'.padEnd(n)}`, /over 64 KiB/],
  [
    'octets in a line of empty cells',
    65_536,
    'radios',
    (n) => `id,alias\n${'1,a'.padEnd(n, ',')}`,
    /over 64 KiB/,
  ],
  [
    'octets of YAML',
    1 << 20,
    'talkgroups',
    (n) => 'groupVoice:\n  - name: a\n    source: {tgid: 1}\n'.padEnd(n, '#'),
    /limit of 1 MiB/,
  ],
])('takes %s up to %d, and no more', async (_, most, kind, fileOf, cause) => {
  const errorsAt = async (count: number) =>
    (await readList(kind, Buffer.from(fileOf(count)))).problems.filter(
      ({ severity }) => severity === 'error',
    );
  expect(await errorsAt(most)).toEqual([]);
  expect(await errorsAt(most + 1)).toMatchObject([{ message: expect.stringMatching(cause) }]);
});
