/** What the columns of each known list mean. */
import { group, type ListKind, radio } from '@talkpath/admin-api';
import { likelyMeant } from '@talkpath/documents';
import type { z } from 'zod';
import { flagOf, frequencyOf, idOf, looksNumeric, nameOf, wholeNumber } from './cells';
import { type Entry, LineError, quoted } from './list';
import { settingReader } from './settings';
import { unguarded } from './write-csv';

type Warn = (message: string) => void;

export interface Layout {
  format: string;
  /** About the columns as a whole. */
  notes: string[];
  read(cells: string[], warn: Warn): Omit<Entry, 'line'>;
}

export const NOUNS = { radios: 'radio', talkgroups: 'group', channels: 'channel' } as const;

/** Headings, in lower case and with letters and digits alone. The first that is present is taken. */
const ID_HEADINGS: Record<ListKind, string[]> = {
  radios: ['radioid', 'rid', 'unitid', 'uid', 'id', 'radio', 'unit', 'decimal'],
  talkgroups: ['decimal', 'dec', 'tgid', 'talkgroupid', 'groupid', 'id', 'talkgroup', 'tg', 'group'],
  channels: ['channeldec', 'channeldecimal', 'channel', 'channelnumber', 'chan', 'lcn'],
};
const NAME_HEADINGS = ['alias', 'alphatag', 'name', 'label', 'description'];
const PERSON_HEADINGS = ['callsign', 'name', 'firstname', 'fname', 'lastname', 'surname'];

const plain = (heading: string) =>
  heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const EXPECTED: Record<ListKind, string> = {
  radios: 'a heading such as RADIO_ID or id, or lines of id,enabled,alias',
  talkgroups: 'a heading such as Decimal or id, or a dvmhost file with groupVoice',
  channels: 'the headings channel(dec), freq(Hz)',
};

/** `undefined` if this is not a header of such a list. */
export function layoutUnder(kind: ListKind, header: string[]): Layout | undefined {
  const headings = header.map(plain);
  const find = (names: string[]) => names.map((name) => headings.indexOf(name)).find((at) => at >= 0);
  const idAt = find(ID_HEADINGS[kind]);
  if (idAt === undefined) return undefined;
  if (kind === 'channels') {
    const at = headings.findIndex((heading) => /^(?:freq|outbound|hz$|mhz$)/.test(heading));
    return at < 0 ? undefined : channelLayout(idAt, at);
  }
  const other = kind === 'radios' ? ['tgid', 'members', 'trunking'] : ['radioid', 'callsign', 'privileges'];
  if (
    find(other) !== undefined ||
    (kind === 'radios' && headings.includes('hex') && headings.includes('mode'))
  )
    throw new LineError(`these are the columns of a list of ${kind === 'radios' ? 'talkgroups' : 'radios'}`);
  const schema = kind === 'radios' ? radio : group;
  const used = [...ID_HEADINGS[kind], ...NAME_HEADINGS, ...Object.keys(schema.shape).map(plain)];
  const repeated = header.find(
    (_, at) => used.includes(headings[at]) && headings.indexOf(headings[at]) !== at,
  );
  if (repeated) throw new LineError(`the heading ${quoted(repeated)} is there twice`);

  const nameAt = find(NAME_HEADINGS);
  const person = PERSON_HEADINGS.map((name) => headings.indexOf(name)).filter((at) => at >= 0);
  const isPerson = headings.includes('callsign') && !headings.includes('alias');
  if (headings[idAt] === 'id' && !isPerson && (nameAt === undefined || headings[nameAt] === 'alias'))
    return ownLayout(NOUNS[kind], schema, header);

  const enabledAt = find(['enabled', 'active']);
  const spareAt = find(['description']);
  const priority = header[headings.indexOf('priority')] as string | undefined;
  const settings = header.filter(
    (_, at) => at !== idAt && /^(?:groups|sites|barred|profiles|privileges|esn|talkers)$/.test(headings[at]),
  );
  return {
    format: isPerson ? 'RadioID' : headings.includes('alphatag') ? 'RadioReference' : 'CSV',
    notes: [
      ...(priority
        ? [`the column ${quoted(priority)} is not a call priority, and was not carried over`]
        : []),
      ...settings.map((name) => `the column ${quoted(name)} is read only under the headings id and alias`),
    ],
    read(cells, warn) {
      const id = idOf(cells[idAt] ?? '', NOUNS[kind]);
      const cell = (at: number | undefined) => (at === undefined ? '' : (cells[at] ?? ''));
      if (cells.slice(header.length).some(Boolean) || cells.length < header.findLastIndex(Boolean) + 1)
        warn(`${raggedness(cells, header)}; the ID and the name were kept`);
      const alias = nameOf(isPerson ? person.map(cell) : [cell(nameAt) || cell(spareAt)], warn);
      const enabled = cell(enabledAt);
      return {
        id,
        fields: { ...(alias && { alias }), ...(enabled && { enabled: flagOf(enabled, 'enabled') }) },
      };
    },
  };
}

const raggedness = (cells: string[], header: string[]) =>
  `this line has ${cells.length} fields where the header has ${header.length}`;

/** Our own export, or some of its columns. An empty cell clears the setting. */
function ownLayout(noun: string, schema: typeof radio | typeof group, header: string[]): Layout {
  const shape: Record<string, z.ZodType> = schema.shape;
  const keys = Object.keys(shape);
  const notes: string[] = [];
  const columns = header.flatMap((heading, at) => {
    const name = keys.find((key) => plain(key) === plain(heading));
    if (name) return [{ name, at, read: settingReader(name, shape[name]) }];
    const meant = likelyMeant(heading, keys);
    if (heading)
      notes.push(
        `the column ${quoted(heading)} was not carried over${meant ? `; did you mean ${meant}?` : ''}`,
      );
    return [];
  });
  const idAt = header.findIndex((heading) => plain(heading) === 'id');
  return {
    format: 'Talkpath',
    notes,
    read(cells, warn) {
      const id = idOf(cells[idAt] ?? '', noun);
      // A cell in the wrong column could give a radio rights.
      if (cells.slice(header.findLastIndex(Boolean) + 1).some(Boolean))
        throw new LineError(`${raggedness(cells, header)}; put text that has a comma in quotes`);
      const given = columns.filter(({ name, at }) => name !== 'id' && at < cells.length);
      if (given.length < columns.length - 1) warn(`${raggedness(cells, header)}; the rest stay as they are`);
      const fields: Entry['fields'] = {};
      for (const { name, at, read } of given) {
        const cell = unguarded(cells[at]);
        // An exported name reads back exactly, but one that was typed in a spreadsheet may hold a line break.
        const text = name === 'alias' && /\p{Cc}/u.test(cell) ? nameOf([cell], warn) : cell;
        // An empty cell must not put a lost radio back on the air.
        if (name === 'enabled' && text === '') continue;
        const { data, error } = shape[name].safeParse(text === '' ? undefined : read(text));
        if (error) throw new LineError(`${name}: ${error.issues[0].message} (it is ${quoted(text)})`);
        fields[name] = data;
      }
      return { id, fields };
    },
  };
}

function channelLayout(idAt: number, frequencyAt: number): Layout {
  return {
    format: 'dsd-fme',
    notes: [],
    read(cells) {
      const id = wholeNumber(cells[idAt] ?? '', 'channel');
      if (id < 1 || id > 1023)
        throw new LineError(`channel ${id} does not fit NXDN, whose channels run from 1 to 1023`);
      if (/^\d+$/.test(cells[frequencyAt + 1] ?? '') && /^\d{2,3}$/.test(cells[frequencyAt]))
        throw new LineError('the frequency is split by a comma; give it in hertz, with digits alone');
      return { id, fields: { outboundHz: frequencyOf(cells[frequencyAt] ?? '') } };
    },
  };
}

/** For a list that starts with no header. `rows` are its first few. */
export function layoutOf(kind: ListKind, rows: string[][]): Layout | undefined {
  const data = rows.filter(([first]) => looksNumeric(first));
  if (data.length === 0) return undefined;
  if (kind === 'channels') return channelLayout(0, 1);
  const noun = NOUNS[kind];
  const flags = data.filter(([, second = '']) => /^(?:[01](?:[.,]0+)?|true|false|yes|no)$/i.test(second));
  if (kind === 'radios' && flags.length > 0) {
    return {
      format: 'dvmhost',
      notes: [],
      read([first, enabled = '', name = '', address = ''], warn) {
        const id = idOf(first, noun);
        const alias = nameOf([name], warn);
        if (address) warn(`the address ${quoted(address)} was not carried over`);
        return { id, fields: { ...(alias && { alias }), enabled: flagOf(enabled, 'enabled') } };
      },
    };
  }
  if (data.some((cells) => cells.slice(2).some(Boolean))) return undefined;
  return {
    format: 'CSV',
    notes: [],
    read([first, name = '', ...rest], warn) {
      const id = idOf(first, noun);
      if (rest.some(Boolean)) warn('this line has more than an ID and a name; the rest was left out');
      const alias = nameOf([name], warn);
      return { id, fields: alias ? { alias } : {} };
    },
  };
}
