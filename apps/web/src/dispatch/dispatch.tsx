import { HIGHEST_ID } from '@talkpath/system-plan';
import { useEffect, useState } from 'react';
import { useRoute } from '../page/route';
import { useStored } from '../page/stored';
import { CallBacks } from './call-backs';
import { useConsole, useConsoleLink } from './console';
import { Groups } from './groups';
import { Messages } from './messages';
import { PhonePatches } from './phone-patches';
import { RadioPanel } from './radio';

export function Dispatch() {
  const link = useConsoleLink();
  const { radio: linked } = useRoute().query;
  const [text, setText] = useState('');
  useEffect(() => {
    if (!linked) return;
    setText(linked);
    location.replace('#/dispatch');
  }, [linked]);
  useEffect(() => () => link.closeMicrophone(), [link]);
  const id = /^\s*\d+\s*$/.test(text) ? Number(text) : 0;
  const radio = id >= 1 && id <= HIGHEST_ID ? id : undefined;
  const { open } = useConsole();

  return (
    <>
      <Conditions />
      <main className={open ? 'split' : 'split stale'}>
        <div className="column">
          <Groups />
          <div className="under-groups">
            <PhonePatches radio={radio} />
            <CallBacks />
          </div>
        </div>
        <div className="column">
          <RadioPanel text={text} unit={radio} onText={setText} />
          <Messages radio={radio} />
        </div>
      </main>
    </>
  );
}

/** What this position cannot do just now, and why. */
function Conditions() {
  const { link, open, fault, vocoder, unit, sounding, staleZones } = useConsole();
  const [volume, setVolume] = useStored<number>('volume', 1);
  useEffect(() => link.speaker.setVolume(volume), [link, volume]);
  return (
    <>
      {fault && (
        <p className="notice" role="alert">
          {!open && <strong>Not live. </strong>}
          {fault} {open && <button onClick={() => link.dismissFault()}>Dismiss</button>}
        </p>
      )}
      {open && staleZones.length > 0 && (
        <p className="notice" role="alert">
          <strong>Zone {staleZones.join(', ')} cannot be reached.</strong> Its calls are not shown as they
          are.
        </p>
      )}
      {vocoder !== undefined && (
        <p className="conditions row quiet">
          <span>
            {unit
              ? `You are radio ${unit} on air.`
              : '▲ You have no radio ID, so you cannot talk. An administrator can give you one.'}
          </span>
          {vocoder ? (
            <label className="row">
              Volume
              <input
                type="range"
                min={0}
                max={2}
                step={0.1}
                value={volume}
                onChange={({ target }) => setVolume(target.valueAsNumber)}
              />
            </label>
          ) : (
            <span>
              <strong>▲ No vocoder is configured, so there is no speech.</strong> Talking takes the channel,
              and radios hear silence.
            </span>
          )}
          {/* It keeps its room, or the first click would move what is under the pointer. */}
          <strong style={{ visibility: sounding ? 'hidden' : undefined }}>
            ▲ Click anywhere to allow sound.
          </strong>
        </p>
      )}
    </>
  );
}
