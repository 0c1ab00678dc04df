import { finished } from 'node:stream/promises';
import { setImmediate as breathe } from 'node:timers/promises';
import type { ListKind } from '@talkpath/admin-api';
import { MAX_LISTED } from '@talkpath/system-plan';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { looksNumeric } from './cells';
import { EXPECTED, type Layout, layoutOf, layoutUnder } from './layouts';
import { LIMITS, LineError, type List } from './list';

const DELIMITERS = [',', ';', '\t', '|'];
const CHUNK_BYTES = 128 * 1024;
const SAMPLE_LINES = 200;
const MAX_OPENING_COMMENTS = 10_000;
const LONG_LINE = `this line is over ${LIMITS.rowBytes >> 10} KiB`;
/** What a spreadsheet leaves of a formula that failed. It is no comment. */
const FAILED_FORMULA = /^#(?:N\/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV\/0)!)/gm;

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  comment: '#',
  comment_no_infix: true,
  skip_empty_lines: true,
  max_record_size: LIMITS.rowBytes,
});

/** The parser keeps the quotes if a space follows them. Its own `rtrim` would give up at "Bob" Smith. */
function trimmed(cell: string): string {
  const text = cell.trim();
  return text !== cell && /^".*"$/s.test(text) ? text.slice(1, -1).trim() : text;
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    const [cells = ['']] = parseAtOnce(line, { ...optionsFor(delimiter), comment: undefined });
    return cells.map(trimmed);
  } catch {
    // Its quote closes on a later line.
    return line.split(delimiter);
  }
}

/** A spreadsheet quotes a comment that has a comma in it. */
const isBlank = (line: string) => /^[\s,;|"]*(?:#|$)/.test(line);

interface Start {
  layout: Layout;
  delimiter: string;
  /** The header is the last of them. */
  linesBefore: number;
  titles: number[];
}

/** Finds the header, if there is one, and with it the delimiter. */
function startOf(kind: ListKind, lines: string[]): Start | { line: number; message: string } {
  const stated = /^"?sep=(.)/i.exec(lines[0])?.[1];
  const delimiters = stated && DELIMITERS.includes(stated) ? [stated] : DELIMITERS;
  const widest = (line: string) =>
    delimiters
      .map((delimiter) => ({ delimiter, cells: cellsOf(line, delimiter) }))
      .sort((a, b) => b.cells.length - a.cells.length);
  const titles: number[] = [];
  let headless: Start | undefined;
  for (const [at, line] of lines.entries()) {
    // "#" may head a column of row numbers.
    if ((isBlank(line) && !/^"?#"?[,;\t|]/.test(line)) || (at === 0 && stated)) continue;
    const readings = widest(line);
    for (const { delimiter, cells } of readings) {
      try {
        const layout = looksNumeric(cells[0]) ? undefined : layoutUnder(kind, cells);
        if (layout) return { layout, delimiter, linesBefore: at + 1, titles };
      } catch (error) {
        if (!(error instanceof LineError)) throw error;
        return { line: at + 1, message: error.message };
      }
    }
    const numbered = readings.find(
      ({ cells }) => /^\D{0,2}[\d.,' ]+"?$/.test(cells[0]) && looksNumeric(cells[0]),
    );
    if (numbered) {
      const { delimiter } = numbered;
      const rows = lines.slice(at).map((row) => cellsOf(row, delimiter));
      const layout = layoutOf(kind, rows);
      if (layout) headless = { layout, delimiter, linesBefore: at, titles };
      break;
    }
    if (titles.push(at + 1) > LIMITS.linesBeforeHeader) break;
  }
  if (headless) return headless;
  if (lines.every(isBlank)) return { line: 1, message: 'the file is empty' };
  return { line: titles[0] ?? 1, message: `this is not a list that can be read; expected ${EXPECTED[kind]}` };
}

/** The parser's own limit counts no delimiters, so it would take any number of empty cells. */
function beforeLongLine(bytes: Buffer): Buffer {
  for (let start = 0; bytes.length - start > LIMITS.rowBytes;) {
    const end = bytes.lastIndexOf('\n', start + LIMITS.rowBytes);
    if (end < start) return bytes.subarray(0, start);
    start = end + 1;
  }
  return bytes;
}

/** Takes the text a part at a time, so that the process goes on serving. */
export async function readCsv(
  kind: ListKind,
  text: string,
  onProgress?: (done: number, total: number) => void,
): Promise<List> {
  const opening = text.split('\n', MAX_OPENING_COMMENTS);
  const head = opening.slice(0, opening.findIndex((line) => !isBlank(line)) + SAMPLE_LINES);
  const start = startOf(
    kind,
    head.map((line) => line.slice(0, LIMITS.rowBytes)),
  );
  if ('message' in start)
    return { format: 'unknown', entries: [], problems: [{ ...start, severity: 'error' }] };

  const { layout, delimiter, linesBefore, titles } = start;
  const list: List = { format: layout.format, entries: [], problems: [] };
  const report = (severity: 'error' | 'warning', line: number, message: string) =>
    void list.problems.push({ line, severity, message });
  for (const line of titles) report('warning', line, 'this line comes before the list, and was passed over');
  for (const note of layout.notes) report('warning', linesBefore, note);

  const header = cellsOf(head[linesBefore - 1] ?? '', delimiter).join();
  let lastLine = linesBefore;
  let rows = 0;
  let listed = 0;
  const take = (raw: string[], endLine: number) => {
    if (++rows > LIMITS.rows)
      throw new LineError(`the file is over the limit of ${LIMITS.rows.toLocaleString('en')} rows`);
    if (listed > MAX_LISTED)
      throw new LineError(
        `with ranges written out, the lists above this line are over the limit of ${MAX_LISTED.toLocaleString('en')} entries`,
      );
    lastLine = linesBefore + endLine;
    const broken = raw.filter((cell) => cell.includes('\n'));
    const line = lastLine - broken.reduce((count, cell) => count + cell.split('\n').length - 1, 0);
    const cells = raw.map(trimmed);
    // Joined files repeat their header.
    if (
      !cells.some(Boolean) ||
      cells[0].replace(FAILED_FORMULA, '').startsWith('#') ||
      (!looksNumeric(cells[0]) && cells.join() === header)
    )
      return;
    try {
      if (broken.some((cell) => /\n"?\d+"?[,;\t|]/.test(cell)))
        throw new LineError(`a quote on this line is not closed until line ${lastLine}`);
      const entry = { line, ...layout.read(cells, (message) => report('warning', line, message)) };
      for (const value of Object.values(entry.fields)) if (Array.isArray(value)) listed += value.length;
      list.entries.push(entry);
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      report('error', line, error.message);
    }
  };

  const parser = parse({
    ...optionsFor(delimiter),
    on_record: (cells, { lines }) => (take(cells, lines), null),
  });
  const ended = finished(parser.resume()).catch((error: unknown) => error);
  const skipped = head.slice(0, linesBefore).reduce((length, line) => length + line.length + 1, 0);
  const whole = Buffer.from(text.slice(skipped).replace(FAILED_FORMULA, '"$&"'));
  const bytes = beforeLongLine(whole);
  for (let at = 0; at < bytes.length && !parser.errored; at += CHUNK_BYTES) {
    parser.write(bytes.subarray(at, at + CHUNK_BYTES));
    onProgress?.(Math.min(bytes.length, at + CHUNK_BYTES), bytes.length);
    await breathe();
  }
  parser.end();
  const cut = bytes.length < whole.length ? new LineError(LONG_LINE) : undefined;
  const fault = (await ended) ?? cut;
  if (fault === undefined) return list;
  if (!(fault instanceof CsvError || fault instanceof LineError)) throw fault as Error;
  const line =
    lastLine +
    1 +
    Math.max(
      0,
      text
        .split('\n')
        .slice(lastLine)
        .findIndex((row) => !isBlank(row)),
    );
  const cause =
    fault instanceof LineError
      ? fault.message
      : fault.code === 'CSV_MAX_RECORD_SIZE'
        ? `${LONG_LINE}, or has a quote that is never closed`
        : 'a quote on this line is never closed';
  report('error', line, `${cause}; nothing after it was read`);
  return list;
}
