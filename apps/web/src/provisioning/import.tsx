import { type ImportLine, type ImportProgress, type ImportReport, LIST_KINDS } from '@talkpath/admin-api';
import { useState } from 'react';
import { counted } from '../live/words';
import { Done, Trouble } from '../parts/form';
import { Head, More, Panel } from '../parts/panel';
import { Failure, send, withQuery } from '../rest/request';
import { useAction } from '../rest/use-answer';
import { shown } from './collections';
import { FileChoice } from './file-choice';
import { labelOf } from './labels';

const STOPPED_BY_ERRORS = 422;
const MAX_PREVIEWED = 200;
const ENCODINGS = ['windows-1252', 'windows-1250', 'windows-1251', 'shift_jis', 'gbk'];

const LAYOUTS = [
  ['radios', "A RadioID download, dvmhost's rid_acl.dat, or any CSV with IDs and names"],
  [
    'talkgroups',
    "A RadioReference or trunk-recorder CSV, dvmhost's talkgroup_rules.yml, or any CSV with IDs and names",
  ],
  ['channels', "dsd-fme's channel map: numbers and frequencies"],
];

interface Upload {
  kind: string;
  encoding: string;
  file?: { name: string; body: ArrayBuffer };
}

async function upload(
  { kind, encoding, file }: Upload,
  how: object,
  onProgress: (progress: ImportProgress) => void,
): Promise<ImportReport> {
  const headers = { 'Content-Type': 'application/octet-stream', Accept: 'application/x-ndjson' };
  const { body } = await send(
    withQuery(`import/${kind}`, { encoding, ...how }),
    { method: 'POST', headers, body: file?.body },
    STOPPED_BY_ERRORS,
  );
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    const lines = (rest + part.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines.filter(Boolean).map((text) => JSON.parse(text) as ImportLine)) {
      if ('report' in line) return line.report;
      if ('error' in line) throw new Failure(line.error);
      onProgress(line.progress);
    }
  }
  throw new Failure('The answer broke off. The audit log shows whether the import was made.');
}

export function Import() {
  const [given, setGiven] = useState<Upload>({ kind: 'radios', encoding: '' });
  const [report, setReport] = useState<ImportReport>();
  const [progress, setProgress] = useState<ImportProgress>();
  const { run, busy, failure } = useAction();

  async function preview(change: Partial<Upload>) {
    const next = { ...given, ...change };
    setGiven(next);
    setReport(undefined);
    setProgress(undefined);
    if (next.file) setReport(await upload(next, { dryRun: true }, setProgress));
  }
  const choose = (field: 'kind' | 'encoding') => (event: { target: { value: string } }) => {
    const { value } = event.target;
    run(() => preview({ [field]: value }));
  };

  return (
    <>
      <div className="filters">
        <label>
          A list of
          <select disabled={busy} onChange={choose('kind')}>
            {LIST_KINDS.map((kind) => (
              <option key={kind}>{kind}</option>
            ))}
          </select>
        </label>
        <label>
          Encoding
          <select disabled={busy} onChange={choose('encoding')}>
            <option value="">Unicode</option>
            {ENCODINGS.map((encoding) => (
              <option key={encoding}>{encoding}</option>
            ))}
          </select>
        </label>
        <FileChoice
          label="Preview a file…"
          disabled={busy}
          onFile={(file) =>
            run(async () => preview({ file: { name: file.name, body: await file.arrayBuffer() } }))
          }
        />
        {busy ? (
          <p className="row">
            <progress aria-label="Progress" value={progress?.done} max={progress?.total} /> {progress?.stage}
          </p>
        ) : (
          <p className="quiet">Nothing changes until you import it.</p>
        )}
      </div>
      <Trouble of={failure} />
      {!report && (
        <Panel title="What can be imported" className="fill">
          <table>
            <Head words={['A list of']} last="Files" />
            <tbody>
              {LAYOUTS.map(([kind, files]) => (
                <tr key={kind}>
                  <td>{kind}</td>
                  <td className="prose">{files}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <p className="padded quiet">
            The layout is found from the contents, and an export from here reads back with every setting. An
            import adds and changes records; it removes none.
          </p>
        </Panel>
      )}
      {report && (
        <Preview
          name={given.file?.name}
          report={report}
          busy={busy}
          onImport={() =>
            run(async () => setReport(await upload(given, { skipBad: report.errors > 0 }, setProgress)))
          }
        />
      )}
    </>
  );
}

function Preview({
  name,
  report,
  busy,
  onImport,
}: {
  name?: string;
  report: ImportReport;
  busy: boolean;
  onImport: () => void;
}) {
  const { format, applied, added, changed, unchanged, errors, warnings, problems } = report;
  const records = report.records.slice(0, MAX_PREVIEWED);
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))];
  return (
    <>
      <div className="panel padded">
        <div className="row">
          <p className="grow">
            <strong>
              <bdi>{name}</bdi>
            </strong>{' '}
            ({format}): {added} new, {changed} changed, {unchanged} unchanged; {counted(errors, 'error')},{' '}
            {counted(warnings, 'warning')}
          </p>
          <Done words={applied && 'Imported.'} />
          {!applied && (
            <button
              className={errors > 0 ? 'danger' : 'primary'}
              disabled={busy || added + changed === 0}
              onClick={onImport}
            >
              {errors > 0 ? 'Import without the bad lines' : 'Import'}
            </button>
          )}
        </div>
      </div>
      <div className="beside">
        <Panel title="Preview" className="fill" empty={records.length === 0 && 'No line can be imported.'}>
          <table>
            <Head words={columns.map(labelOf)} />
            <tbody>
              {records.map((record, at) => (
                <tr key={at}>
                  {columns.map((column) => (
                    <td key={column}>
                      <bdi>{shown(record[column])}</bdi>
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
          <More total={added + changed + unchanged} shown={records.length} />
        </Panel>
        <Panel title="Problems" className="fill" empty={problems.length === 0 && '✓ None.'}>
          <table>
            <Head words={['Line', 'Kind']} last="Problem" />
            <tbody>
              {problems.map(({ line, severity, message }, at) => (
                <tr key={at}>
                  <td>{line}</td>
                  <td className={severity === 'error' ? 'problem' : 'degraded'}>
                    {severity === 'error' ? '✕ Error' : '▲ Warning'}
                  </td>
                  <td className="prose">{message}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <More total={errors + warnings} shown={problems.length} />
        </Panel>
      </div>
    </>
  );
}
