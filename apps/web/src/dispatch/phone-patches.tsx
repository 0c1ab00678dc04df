import type { ConsolePhonePatch } from '@talkpath/live-view';
import { groupName } from '../live/words';
import { Form, Trouble } from '../parts/form';
import { Panel } from '../parts/panel';
import { useAction } from '../rest/use-answer';
import { useConsole } from './console';

const STATES: Record<ConsolePhonePatch['state'], string> = {
  queued: 'Waiting for a line',
  dialling: 'Dialling',
  calling: 'Answered; calling the radios',
  connected: 'Connected',
  ended: 'Ended',
};

/** Rings a telephone, and joins it to a group or to the radio that is chosen above. */
export function PhonePatches({ radio }: { radio?: number }) {
  const { link, open, groups, phonePatches } = useConsole();
  const { run, busy, failure } = useAction();
  const nameOf = ({ unit, group = 0 }: ConsolePhonePatch['to']) =>
    unit ? `Radio ${unit}` : groupName(groups.get(group) ?? { id: group, name: '' });

  return (
    <Panel title="Phone patch">
      <div className="padded">
        <Form
          label="New phone patch"
          className="row"
          onSubmit={({ number = '', group }) => {
            const to = !group && radio ? { unit: radio } : { group: Number(group) };
            run(() => link.order({ method: 'createPhonePatch', number, to }));
          }}
        >
          <input
            name="number"
            type="tel"
            aria-label="Telephone number"
            placeholder="Telephone number"
            maxLength={40}
            required
          />
          <select name="group" aria-label="Patch to" required={!radio}>
            <option value="">{radio ? nameOf({ unit: radio }) : 'Choose a group'}</option>
            {[...groups.values()].map((group) => (
              <option key={group.id} value={group.id}>
                {groupName(group)}
              </option>
            ))}
          </select>
          <button disabled={busy || !open}>Dial</button>
        </Form>
        <Trouble of={failure} />
        {phonePatches.map(({ patchId, number, to, state, madeBy, reason }) => (
          <p key={patchId} className="row" role="status">
            <strong>
              {number} ⇄ <bdi>{nameOf(to)}</bdi>
            </strong>
            <span>{reason ? `${STATES[state]}: ${reason}` : STATES[state]}</span>
            <bdi className="quiet">{madeBy}</bdi>
            {state !== 'ended' && (
              <button
                aria-label={`Hang up ${number}`}
                onClick={() => run(() => link.order({ method: 'deletePhonePatch', patchId }))}
              >
                Hang up
              </button>
            )}
          </p>
        ))}
      </div>
    </Panel>
  );
}
