/** Why a call ended, in the terms of each side. */
import type { Ending, Status } from '@talkpath/sip';
import { type CallEnd, type Refusal, REFUSALS } from '@talkpath/trunking';

export type Cause = Refusal | CallEnd | 'no-media' | 'shut-down';

const ENDS: Record<Exclude<Cause, Refusal>, string> = {
  'hold-expired': 'the call has ended',
  'no-traffic': 'nobody talked',
  'time-limit': 'the time limit was reached',
  revoked: 'the right to the call was withdrawn',
  'site-lost': 'a site, or call control, is out of reach',
  'hung-up': 'the telephone hung up',
  'pre-empted': 'an emergency needed the line, the vocoder or the channel',
  interrupted: 'a call to a multigroup took over',
  moved: 'the call has moved',
  dispatcher: 'a dispatcher ended it',
  'no-media': 'no sound came from the PBX',
  'shut-down': 'the dispatch service is stopping',
};

const WORDS: Record<Cause, string> = {
  ...REFUSALS,
  ...ENDS,
  cancelled: 'the radio hung up',
  'queue-timeout': 'no line or channel came free in time',
  'core-unreachable': 'call control is out of reach',
};

export const wordsFor = (cause: Cause) => WORDS[cause];

/** For a radio whose call ends before it is answered. */
export const refusalFor = (cause: Cause): Refusal =>
  cause in REFUSALS ? (cause as Refusal) : cause === 'pre-empted' ? 'congested' : 'pbx-failed';

/** For a caller at the PBX. Any other cause is 503. */
const STATUSES: Partial<Record<Cause, Status>> = {
  'unknown-number': 404,
  'unknown-callee': 404,
  'unknown-group': 404,
  'called-barred': 403,
  'group-barred': 403,
  'group-disabled': 403,
  'called-not-registered': 480,
  'group-not-registered': 480,
  'called-unreachable': 480,
  'no-response': 480,
  'time-limit': 480,
  'called-busy': 486,
  'group-busy': 486,
  'called-rejected': 603,
  cancelled: 603,
};

export const statusFor = (cause: Cause): Status => STATUSES[cause] ?? 503;

/** Any other status is the PBX's own trouble. */
const REFUSED_WITH: [Refusal, number[]][] = [
  ['called-busy', [486, 600]],
  ['no-response', [408, 480, 487]],
  ['called-rejected', [403, 603, 607]],
  ['unknown-number', [404, 410, 484, 485, 604]],
];

export function causeOf(ending: Ending): Cause {
  if (ending.type !== 'refused') return ending.type === 'hung-up' ? 'hung-up' : 'pbx-failed';
  return REFUSED_WITH.find(([, statuses]) => statuses.includes(ending.status))?.[0] ?? 'pbx-failed';
}
