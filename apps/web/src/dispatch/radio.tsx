import type { Listing } from '@talkpath/admin-api';
import { type ConsoleAddress, type Whereabouts, WHEREABOUTS_PATH } from '@talkpath/live-view';
import { useState } from 'react';
import { useSession } from '../access/session';
import { Name } from '../board/marks';
import { groupName, siteName, unitName } from '../live/words';
import { Confirmed, Done, Trouble } from '../parts/form';
import { More, Panel } from '../parts/panel';
import { withQuery } from '../rest/request';
import { useAction, useAnswer } from '../rest/use-answer';
import { CallBackForm } from './call-backs';
import { useConsole } from './console';
import { wordsFor } from './messages';
import { TalkButton } from './talk-button';

const EVERY_MS = 3_000;
const MAX_MATCHES = 6;

type RadioMethod =
  'sendCallAlert' | 'checkRadio' | 'monitorRadio' | 'stunRadio' | 'reviveRadio' | 'killRadio';

export function RadioPanel({
  text,
  unit,
  onText,
}: {
  text: string;
  unit?: number;
  onText: (text: string) => void;
}) {
  const search = unit ? '' : text.trim();
  return (
    <Panel
      title="Radio"
      className="radio"
      empty={!unit && !search && 'Give an ID or a name, to call, page or check one radio.'}
      tools={
        <input
          aria-label="Radio ID"
          placeholder="ID or name"
          size={14}
          maxLength={100}
          value={text}
          onChange={({ target }) => onText(target.value)}
        />
      }
    >
      {unit && <Radio key={unit} unit={unit} />}
      {search && <Matches search={search} />}
    </Panel>
  );
}

function Matches({ search }: { search: string }) {
  const { data, failure } = useAnswer<Listing<Whereabouts>>(
    withQuery(WHEREABOUTS_PATH, { search, limit: MAX_MATCHES }),
  );
  return (
    <div className="padded">
      <Trouble of={failure} />
      {data?.total === 0 && <p className="quiet">No registered radio has such a name.</p>}
      {data?.items.map(({ unit, site }) => (
        <p key={unit.id}>
          <a href={`#/dispatch?radio=${unit.id}`}>
            <Name of={unit} say={unitName} />
          </a>{' '}
          <span className="quiet">at {siteName(site)}</span>
        </p>
      ))}
      <More total={data?.total ?? 0} shown={MAX_MATCHES} />
    </div>
  );
}

function Radio({ unit }: { unit: number }) {
  const { link, calls } = useConsole();
  const { can } = useSession();
  const { run, busy, failure } = useAction();
  const [done, setDone] = useState<string>();
  const [askingBack, setAskingBack] = useState(false);
  const { data } = useAnswer<Listing<Whereabouts>>(withQuery(WHEREABOUTS_PATH, { unit }), EVERY_MS);
  const place = data?.items.at(0);
  const name = unitName(place?.unit ?? { id: unit, name: '' });
  const call = [...calls.values()].find(
    ({ to, caller }) => to.unit !== undefined && (to.unit === unit || caller === unit),
  );

  const order = (method: RadioMethod) => () =>
    run(async () => {
      setDone(undefined);
      const { outcome, status } = await link.order({ method, unit });
      setDone(wordsFor(outcome) + (status === undefined ? '' : `, and has status ${status}`));
    });

  const callBack = (wanted: ConsoleAddress) =>
    run(async () => {
      setDone(undefined);
      await link.order({ method: 'requestCallBack', unit, wanted });
      setAskingBack(false);
      setDone('It will be paged when they are free');
    });

  return (
    <div className="padded">
      <p>
        <strong>
          <bdi>{name}</bdi>
        </strong>{' '}
        <span className="quiet">
          {place
            ? `at ${siteName(place.site)}${place.group ? `, in group ${groupName(place.group)}` : ''}`
            : data && 'is not registered'}
        </span>
      </p>
      <TalkButton to={{ unit }} name={name} />
      {call && (
        <p className="activity">
          {call.state === 'talking' ? (
            <>
              ● <Name of={call.unit} say={unitName} /> is talking
            </>
          ) : call.state === 'queued' ? (
            '○ Its call is queued'
          ) : (
            '‖ In a call'
          )}
        </p>
      )}
      <fieldset className="row" disabled={busy}>
        {call && (
          <button onClick={() => run(() => link.order({ method: 'endCall', callId: call.callId }))}>
            Hang up
          </button>
        )}
        <button onClick={order('sendCallAlert')}>Call alert</button>
        <button onClick={order('checkRadio')}>Check</button>
        <button
          aria-pressed={askingBack}
          title="Pages it when a busy radio or group is free"
          onClick={() => setAskingBack(!askingBack)}
        >
          Call-back…
        </button>
        {can('control-radio') && (
          <>
            <Confirmed
              label="Monitor"
              question={`Make ${name} transmit?`}
              onConfirm={order('monitorRadio')}
            />
            <Confirmed
              label="Stun"
              question={`Stop ${name} from transmitting?`}
              onConfirm={order('stunRadio')}
            />
            <button onClick={order('reviveRadio')}>Revive</button>
          </>
        )}
        {can('kill-radio') && (
          <Confirmed
            label="Kill"
            question={`Disable ${name} until it is programmed again?`}
            onConfirm={order('killRadio')}
          />
        )}
      </fieldset>
      {askingBack && <CallBackForm onAsk={callBack} />}
      {busy && <p className="quiet">Waiting for the radio…</p>}
      <Trouble of={failure} />
      <Done words={done} />
    </div>
  );
}
