import type { PlanDiff } from '@talkpath/admin-api';
import { useState } from 'react';
import { Done, Trouble } from '../parts/form';
import { More, Panel } from '../parts/panel';
import { asFailure, Failure, send, urlOf } from '../rest/request';
import { useAction } from '../rest/use-answer';
import { Changes } from './changes';
import { FileChoice } from './file-choice';

const STALE = 412;

async function put(body: ArrayBuffer, etag?: string): Promise<PlanDiff> {
  const headers = { 'Content-Type': 'application/yaml', ...(etag && { 'If-Match': etag }) };
  const response = await send(etag ? 'system' : 'system?dryRun=true', { method: 'PUT', headers, body });
  return (await response.json()) as PlanDiff;
}

export function SystemFile() {
  const [compared, setCompared] = useState<{ name: string; body: ArrayBuffer; diff: PlanDiff }>();
  const { run, busy, failure } = useAction();

  const compare = (file: File) =>
    run(async () => {
      setCompared(undefined);
      // Read once, so that what is applied is what was compared.
      const body = await file.arrayBuffer();
      setCompared({ name: file.name, body, diff: await put(body) });
    });
  const apply = () =>
    run(async () => {
      if (!compared) return;
      try {
        setCompared({ ...compared, diff: await put(compared.body, compared.diff.etag) });
      } catch (error) {
        if (asFailure(error).status !== STALE) throw error;
        setCompared({ ...compared, diff: await put(compared.body) });
        throw new Failure(
          'Someone else changed the system meanwhile, so nothing was applied. This is the difference now.',
        );
      }
    });

  const diff = compared?.diff;
  const total = diff ? diff.added + diff.changed + diff.removed : 0;
  return (
    <>
      <div className="filters">
        <a className="button" href={urlOf('system')} download="system.yaml">
          Export the system as YAML
        </a>
        <FileChoice label="Compare a system file…" accept=".yaml,.yml" disabled={busy} onFile={compare} />
        <p className="quiet">
          A file replaces the whole plan, but not users or dispatchers' patches. Nothing changes until you
          apply it.
        </p>
      </div>
      <Trouble of={failure} />
      {failure && failure.problems.length > 1 && (
        <ul className="panel padded fill">
          {failure.problems.map(({ line, path, message }, at) => (
            <li key={at}>{[line && `Line ${line}`, path, message].filter(Boolean).join(': ')}</li>
          ))}
        </ul>
      )}
      {!compared && !failure && (
        <Panel
          title="Difference"
          className="fill"
          empty="Compare a file to see what it would add, change and remove."
        />
      )}
      {compared && diff && (
        <Panel
          title="Difference"
          className="fill"
          empty={total === 0 && `${compared.name} is the same as the running system.`}
          tools={
            <>
              <span>
                <bdi>{compared.name}</bdi>: {diff.added} added, {diff.changed} changed, {diff.removed} removed
              </span>
              <Done words={diff.applied && 'Applied.'} />
              {!diff.applied && (
                <button
                  className={diff.removed > 0 ? 'danger' : 'primary'}
                  disabled={busy || total === 0}
                  onClick={apply}
                >
                  Apply
                </button>
              )}
            </>
          }
        >
          <Changes changes={diff.changes} />
          <More total={total} shown={diff.changes.length} />
        </Panel>
      )}
    </>
  );
}
