import type { ChannelState } from '@talkpath/instruments';
import { useState } from 'react';
import { Confirmed, Trouble } from '../parts/form';
import { Panel } from '../parts/panel';
import { request } from '../rest/request';
import { useAction } from '../rest/use-answer';
import { PATTERNS } from './words';

const LENGTHS_S = [10, 30, 60, 120, 300];

interface PatternProps {
  path: string;
  state: ChannelState;
  onChange: () => void;
}

export function PatternPanel({
  path,
  state: { channel, patterns, hindrance, sending },
  onChange,
}: PatternProps) {
  const [pattern, setPattern] = useState<string>('tone');
  const [seconds, setSeconds] = useState(30);
  const { run, failure } = useAction();
  const order = (method: string, body?: object) =>
    run(() => request(method, `${path}/pattern`, { body }).finally(onChange));
  return (
    <Panel title="Test pattern">
      <div className="padded">
        <div className="filters">
          <label>
            Pattern
            <select value={pattern} onChange={({ target }) => setPattern(target.value)}>
              {patterns.map((name) => (
                <option key={name} value={name}>
                  {PATTERNS[name]}
                </option>
              ))}
            </select>
          </label>
          <label>
            For
            <select value={seconds} onChange={({ target }) => setSeconds(Number(target.value))}>
              {LENGTHS_S.map((lengthS) => (
                <option key={lengthS} value={lengthS}>
                  {lengthS} s
                </option>
              ))}
            </select>
          </label>
          {sending ? (
            <button className="danger" onClick={() => order('DELETE')}>
              Stop
            </button>
          ) : hindrance ? (
            <p className="quiet">{hindrance}.</p>
          ) : (
            <Confirmed
              label="Transmit"
              question={`Take channel ${channel} out of service?`}
              onConfirm={() => order('PUT', { pattern, seconds })}
            />
          )}
        </div>
        <Trouble of={failure} />
      </div>
    </Panel>
  );
}
