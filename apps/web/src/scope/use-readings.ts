import type { Reading, Trace } from '@talkpath/instruments';
import { useEffect, useState } from 'react';
import { asFailure, send } from '../rest/request';

const SILENCE_MS = 4_000;
const RECONNECT_MS = 1_000;

/** A signal as it is now, with what is worth keeping of its past. An inbound burst is over in one reading. */
export interface Held extends Trace<string> {
  /** The highest that each point of the spectrum has been. */
  peaksDb?: number[];
  /** The last reading that had a carrier. */
  carrier?: Pick<Trace<string>, 'spectrum' | 'eye' | 'waveform'> & { atMs: number };
  /** The receiver has stopped giving samples. */
  gone?: boolean;
}

function merged(before: Held[], { traces }: Reading<string>): Held[] {
  const named = <Item extends Trace<string>>(list: Item[], receiver?: string) =>
    list.find((other) => other.receiver === receiver);
  const receivers = new Set([...before, ...traces].map(({ receiver }) => receiver));
  return [...receivers].flatMap((receiver) => {
    const [last, trace] = [named(before, receiver), named(traces, receiver)];
    if (!trace) return last ? { ...last, gone: true } : [];
    const { spectrum, eye, waveform } = trace;
    return {
      ...trace,
      peaksDb: spectrum?.levelsDb.map((levelDb, at) => Math.max(levelDb, last?.peaksDb?.[at] ?? levelDb)),
      carrier: eye ? { spectrum, eye, waveform, atMs: Date.now() } : last?.carrier,
    };
  });
}

/** Not an EventSource, which would not say why it was refused. */
async function follow(path: string, signal: AbortSignal, onReading: (reading: Reading<string>) => void) {
  const reader = (await send(path, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let part; (part = (await reader?.read().catch(() => undefined))?.value) !== undefined;) {
    const events = (rest + part).split('\n\n');
    rest = events.pop() ?? '';
    for (const event of events) onReading(JSON.parse(event.slice('data: '.length)) as Reading<string>);
  }
  throw new Error('The readings have stopped.');
}

/** Follows a channel's instruments. The counts and the peaks start again with each connection. */
export function useReadings(path: string): { signals: Held[]; fault?: string } {
  const [state, setState] = useState<ReturnType<typeof useReadings>>({ signals: [] });

  useEffect(() => {
    const stop = new AbortController();
    let timer: number | undefined;
    const fail = (fault: string) => setState((last) => ({ ...last, fault }));
    const after = (delayMs: number, action: () => void) => {
      clearTimeout(timer);
      if (!stop.signal.aborted) timer = window.setTimeout(action, delayMs);
    };

    function connect() {
      let signals: Held[] = [];
      follow(path, stop.signal, (reading) => {
        setState({ signals: (signals = merged(signals, reading)) });
        after(SILENCE_MS, () => fail('No reading has come for some seconds.'));
      }).catch((error: unknown) => {
        if (!stop.signal.aborted) fail(asFailure(error).message);
        after(RECONNECT_MS, connect);
      });
    }

    connect();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [path]);

  return state;
}
