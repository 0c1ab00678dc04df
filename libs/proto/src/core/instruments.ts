import {
  type Answer,
  type BitCount,
  type ChannelState,
  type Errors,
  type Eye,
  type Job,
  MAX_PATTERN_S,
  MAX_RECORDING_S,
  REFUSAL_KINDS,
  type Spectrum,
  TEST_PATTERNS,
  type Trace,
  WAVEFORMS,
} from '@talkpath/instruments';
import {
  enumeration,
  list,
  milliseconds,
  octets,
  openList,
  optional,
  refined,
  text,
  whole,
} from '../conversion/fields';
import { message, union } from '../conversion/messages';
import * as wire from '../generated';
import { channel, printable, radioSite } from './elements';

const MAX_OCTETS = 1 << 16;

const direction = enumeration(['inbound', 'outbound'], wire.SignalDirection);
const pattern = enumeration(TEST_PATTERNS, wire.TestPattern);
const waveform = enumeration(WAVEFORMS, wire.Waveform);
const figure = refined({ toWire: (value: number) => value, fromWire: Number }, 'a number', Number.isFinite);
const bitCount = message<BitCount, wire.BitCount>({ bits: whole(0), errors: whole(0) });

export const job = union<Job, wire.InstrumentJob>(
  {},
  {
    survey: {},
    measure: { channel },
    record: { channel, direction, receiver: optional(printable), seconds: whole(1, MAX_RECORDING_S) },
    'start-pattern': { channel, pattern, seconds: whole(1, MAX_PATTERN_S) },
    'stop-pattern': { channel },
  },
);

export interface JobRequest {
  site: number;
  job: Job;
  actor: string;
}

export const jobRequest = message<JobRequest, wire.RunJobRequest>({ site: radioSite, job, actor: printable });

const channelState = message<ChannelState, wire.SurveyedChannel>({
  channel,
  waveforms: openList(waveform),
  receivers: list(printable),
  patterns: openList(pattern),
  hindrance: optional(printable),
  sending: optional(
    message<Required<ChannelState>['sending'], wire.RunningPattern>({ pattern, remainingMs: milliseconds }),
  ),
});

const trace = message<Trace, wire.SignalTrace>({
  direction,
  receiver: optional(printable),
  waveform,
  spectrum: optional(
    message<Spectrum, wire.SignalSpectrum>({
      levelsDb: list(figure),
      spanHz: figure,
      powerDb: figure,
      occupiedHz: figure,
    }),
  ),
  eye: optional(
    message<Eye, wire.SignalEye>({
      density: octets(1, MAX_OCTETS),
      columns: whole(1, 256),
      topLevel: figure,
      fskError: figure,
      symbolDeviationHz: optional(figure),
      peakDeviationHz: optional(figure),
      offsetHz: optional(figure),
    }),
  ),
  errors: message<Errors, wire.SignalErrors>({
    frames: whole(0),
    failedBlocks: whole(0),
    coded: bitCount,
    pattern: bitCount,
  }),
});

export const answer = union<Answer, wire.InstrumentAnswer>(
  {},
  {
    survey: { channels: list(channelState) },
    reading: { traces: openList(trace) },
    samples: { tracks: whole(1, 2), pcm: octets(0, MAX_OCTETS) },
    started: {},
    done: {},
    refused: { reason: enumeration(REFUSAL_KINDS, wire.JobRefusalReason), message: text(1, 2_000) },
  },
);
