import { Metadata, status } from '@grpc/grpc-js';
import type { TalkEnding } from '@talkpath/console-site';
import { type Refusal, REFUSALS } from '@talkpath/trunking';

const CODES: Partial<Record<Refusal, status>> = {
  'unknown-group': status.NOT_FOUND,
  'unknown-callee': status.NOT_FOUND,
  'nothing-to-call-back': status.NOT_FOUND,
  'group-busy': status.ABORTED,
  'called-busy': status.ABORTED,
  congested: status.RESOURCE_EXHAUSTED,
  'queue-timeout': status.RESOURCE_EXHAUSTED,
  'too-many-call-backs': status.RESOURCE_EXHAUSTED,
  'core-unreachable': status.UNAVAILABLE,
};

/** Where the engine's words take the asker for a radio. */
const WORDS: Partial<Record<Refusal, string>> = {
  'core-unreachable': 'call control is out of reach',
  'group-busy': 'another dispatcher, or a radio in an emergency, is talking to the group',
  'needs-full-rate': 'the group uses only full-rate speech, so send full-rate frames with full_rate set',
  'caller-busy': 'that is your own unit ID',
};

type Loss = Extract<TalkEnding, { type: 'lost' }>['reason'];

const LOSSES: Partial<Record<Loss, string>> = {
  'floor-taken': 'an emergency has taken the floor',
  'no-audio': 'no audio came for 5 s',
  'time-limit': 'the call has reached its time limit',
  cancelled: 'the other party has ended the call',
  dispatcher: 'a dispatcher has ended the call',
  revoked: 'the right to talk has been withdrawn',
};

/** A failure that the caller is told of as it stands. */
export class ApiError extends Error {
  readonly metadata = new Metadata();

  constructor(
    readonly code: status,
    readonly details: string,
    refusal?: string,
  ) {
    super(details);
    if (refusal) this.metadata.set('talkpath-refusal', refusal);
  }

  static refused(refusal: Refusal): ApiError {
    return new ApiError(
      CODES[refusal] ?? status.FAILED_PRECONDITION,
      WORDS[refusal] ?? REFUSALS[refusal],
      refusal,
    );
  }

  static lost(reason: Loss): ApiError {
    return new ApiError(status.ABORTED, LOSSES[reason] ?? `the call has ended: ${reason}`, reason);
  }

  static invalid(details: string): ApiError {
    return new ApiError(status.INVALID_ARGUMENT, details);
  }

  static unsure(): ApiError {
    return new ApiError(status.UNKNOWN, 'call control did not answer, so this may or may not have been done');
  }
}
