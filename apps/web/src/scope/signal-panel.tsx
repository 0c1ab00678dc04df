import type { BitCount } from '@talkpath/instruments';
import { counted, percent, timeOfDay } from '../live/words';
import { Panel } from '../parts/panel';
import { EyePlot } from './eye-plot';
import { SpectrumPlot } from './spectrum-plot';
import type { Held } from './use-readings';
import { WAVEFORMS } from './words';

const count = (value: number) => value.toLocaleString('en');
const hertz = (value?: number, sign = '') => (value === undefined ? '–' : `${sign}${count(value)} Hz`);
const rate = ({ bits, errors }: BitCount) =>
  bits === 0 ? ['–'] : [percent(errors / bits, 3), `(${count(errors)} of ${count(bits)})`];

export function SignalPanel({ signal, stale }: { signal: Held; stale: boolean }) {
  const { receiver, spectrum, peaksDb, carrier, errors, gone } = signal;
  const { name, widthHz, deviationHz } = WAVEFORMS[carrier?.waveform ?? signal.waveform];
  const eye = carrier?.eye;
  // A spectrum of no power at all has no width.
  const powerDb = spectrum?.occupiedHz ? spectrum.powerDb : undefined;
  const occupiedHz = carrier?.spectrum?.occupiedHz;
  const figures = {
    Level: [powerDb === undefined ? '–' : `${powerDb.toFixed(1)} dB`],
    Offset: [hertz(eye?.offsetHz, (eye?.offsetHz ?? 0) > 0 ? '+' : '')],
    'Symbol deviation': [hertz(eye?.symbolDeviationHz), `(nominal ${count(deviationHz)})`],
    'Peak deviation': [hertz(eye?.peakDeviationHz)],
    '99% bandwidth':
      occupiedHz && occupiedHz > 1.5 * widthHz ? ['–', '(too much noise)'] : [hertz(occupiedHz)],
    'FSK error': [percent(eye?.fskError)],
    Frames: [count(errors.frames), `(${counted(errors.failedBlocks, 'bad block')})`],
    'Coded bit errors': rate(errors.coded),
    'Pattern bit errors': rate(errors.pattern),
  };
  const note = carrier ? `No carrier since ${timeOfDay(carrier.atMs)}` : 'No carrier';
  return (
    <Panel
      title={receiver === undefined ? 'Transmitter' : `Receiver ${receiver}`}
      className={gone || stale ? 'signal stale' : 'signal'}
      tools={
        <>
          {(gone || stale) && (
            <span className="degraded">▲ {stale ? 'Stale' : 'It has stopped working'}</span>
          )}
          <span className="quiet small">{name}</span>
        </>
      }
    >
      {spectrum && peaksDb ? (
        <SpectrumPlot spectrum={spectrum} peaksDb={peaksDb} widthHz={widthHz} />
      ) : (
        <p className="empty quiet">
          This radio gives no IQ, so there is no spectrum. One that has its own modem gives no eye either.
        </p>
      )}
      <EyePlot eye={eye} note={signal.eye ? undefined : note} />
      <dl>
        {Object.entries(figures).map(([label, [value, detail]]) => (
          <div key={label}>
            <dt className="quiet">{label}</dt>
            <dd>
              {value} <span className="quiet small">{detail}</span>
            </dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}
