import type { ConsoleAddress, ConsoleCallBack } from '@talkpath/live-view';
import { HIGHEST_ID } from '@talkpath/system-plan';
import { useEffect, useState } from 'react';
import { Name } from '../board/marks';
import { groupName, timeOfDay, unitName } from '../live/words';
import { Form, Trouble } from '../parts/form';
import { Panel } from '../parts/panel';
import { useAction } from '../rest/use-answer';
import { useConsole } from './console';
import { GroupOptions } from './group-options';

const EVERY_MS = 1_500;
const STATES: Record<ConsoleCallBack['state'], string> = {
  waiting: 'Waiting',
  suspended: 'Passed over while it was busy',
  recalled: 'Told to call now',
};

/** Asks whom a radio is waiting for. */
export function CallBackForm({ onAsk }: { onAsk: (wanted: ConsoleAddress) => void }) {
  const [group, setGroup] = useState('');
  return (
    <Form
      label="Call-back"
      className="row"
      onSubmit={({ callee }) => onAsk(group ? { group: Number(group) } : { unit: Number(callee) })}
    >
      <select aria-label="Waits for" className="grow" onChange={({ target }) => setGroup(target.value)}>
        <option value="">Waits for a radio</option>
        <GroupOptions prefix="Waits for " />
      </select>
      {!group && (
        <input
          name="callee"
          aria-label="Its ID"
          placeholder="Its ID"
          type="number"
          min={1}
          max={HIGHEST_ID}
          required
        />
      )}
      <button className="primary">Set</button>
    </Form>
  );
}

/** It takes no room while there are none. */
export function CallBacks() {
  const { link, open } = useConsole();
  const { run, failure } = useAction();
  const [callBacks, setCallBacks] = useState<ConsoleCallBack[]>([]);
  useEffect(() => {
    if (!open) return undefined;
    let asking = false;
    async function read() {
      if (asking) return;
      asking = true;
      // The notices above already say when the service or its zone is out of reach.
      const answer = await link.order({ method: 'listCallBacks' }).catch(() => undefined);
      asking = false;
      if (answer?.callBacks) setCallBacks(answer.callBacks);
    }
    const timer = setInterval(() => void read(), EVERY_MS);
    void read();
    return () => clearInterval(timer);
  }, [link, open]);
  if (callBacks.length === 0) return null;

  return (
    <Panel title="Call-backs" className="call-backs">
      <Trouble of={failure} />
      <ul>
        {callBacks.map(({ unit, wanted, wantedName: name, sinceMs, state }) => (
          <li key={JSON.stringify([unit.id, wanted])} className="entry">
            <p className="who">
              <Name of={unit} say={unitName} /> <span className="quiet">for</span>{' '}
              {'group' in wanted ? (
                <Name of={{ id: wanted.group, name }} say={groupName} />
              ) : (
                <Name of={{ id: wanted.unit, name }} say={unitName} />
              )}
            </p>
            <button
              onClick={() => run(() => link.order({ method: 'cancelCallBack', unit: unit.id, wanted }))}
            >
              Cancel
            </button>
            <p className="detail quiet">
              {STATES[state]}; asked at {timeOfDay(sinceMs)}
            </p>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
