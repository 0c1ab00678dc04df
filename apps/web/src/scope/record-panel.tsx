import { useEffect, useRef, useState } from 'react';
import { Done, Form, Trouble } from '../parts/form';
import { Panel } from '../parts/panel';
import { send, withQuery } from '../rest/request';
import { useAction } from '../rest/use-answer';

const WAV_HEADER_BYTES = 44;

/** A recording that ended early holds less than its header says. */
async function saveWav(name: string, parts: BlobPart[]): Promise<void> {
  const wav = new DataView(await new Blob(parts).arrayBuffer());
  wav.setUint32(4, wav.byteLength - 8, true);
  wav.setUint32(WAV_HEADER_BYTES - 4, wav.byteLength - WAV_HEADER_BYTES, true);
  const href = URL.createObjectURL(new Blob([wav], { type: 'audio/wav' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function RecordPanel({ path, receivers }: { path: string; receivers: string[] }) {
  const { run, busy, failure } = useAction();
  const [progress, setProgress] = useState(0);
  const [saved, setSaved] = useState<string>();
  const stop = useRef<AbortController>(undefined);
  useEffect(() => () => stop.current?.abort(), []);

  /** However it ends, what has come is saved. */
  async function record({ receiver, seconds }: Partial<Record<string, string>>) {
    const { signal } = (stop.current = new AbortController());
    setProgress(0);
    setSaved(undefined);
    const query = { direction: receiver ? 'inbound' : 'outbound', receiver, seconds };
    const { headers, body } = await send(withQuery(`${path}/recording`, query), { signal });
    const name = /filename="(.+)"/.exec(headers.get('Content-Disposition') ?? '')?.[1] ?? 'channel.wav';
    const expectedBytes = Number(headers.get('Content-Length'));
    const reader = body?.getReader();
    const parts: BlobPart[] = [];
    let bytes = 0;
    for (let part; (part = (await reader?.read().catch(() => undefined))?.value);) {
      parts.push(part);
      setProgress((bytes += part.length) / expectedBytes);
    }
    if (bytes > WAV_HEADER_BYTES) {
      await saveWav(name, parts);
      setSaved(name);
    }
    if (bytes < expectedBytes && !signal.aborted) throw new Error('The recording was cut short.');
  }

  return (
    <Panel title="Record">
      <div className="padded">
        <Form label="Record" className="filters" onSubmit={(fields) => busy || run(() => record(fields))}>
          <label>
            Signal
            <select name="receiver">
              {receivers.map((name) => (
                <option key={name} value={name}>
                  Receiver {name}
                </option>
              ))}
              <option value="">Transmitter</option>
            </select>
          </label>
          <label>
            Seconds
            <input name="seconds" type="number" min={1} max={300} defaultValue={10} required />
          </label>
          <button aria-disabled={busy}>Record</button>
          {busy && (
            <>
              <button type="button" onClick={() => stop.current?.abort()}>
                Stop and save
              </button>
              <progress aria-label="Recorded" value={progress} />
            </>
          )}
          <Done words={saved && `Saved ${saved}`} />
        </Form>
        <Trouble of={failure} />
      </div>
    </Panel>
  );
}
