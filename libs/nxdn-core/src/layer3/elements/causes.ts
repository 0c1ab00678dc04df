/** The five Cause formats (TS 1-A §6.5.30), as whole octets. */
import { type Element, uint } from '@talkpath/bit-layout';

const RESOURCE = {
  networkFailure: 0x51,
  temporaryFailure: 0x52,
  congestion: 0x53,
  otherResourceUnavailable: 0x5f,
  serviceUnavailable: 0x60,
  otherServiceUnavailable: 0x6f,
  missingElement: 0x70,
  invalidElement: 0x71,
  otherProcedureError: 0x7f,
} as const;

const CALL_RESOURCE = { ...RESOURCE, channelUnavailable: 0x50, serviceUnsupported: 0x61 } as const;

const CALL = {
  ...CALL_RESOURCE,
  accepted: 0x10,
  groupNotPermittedForService: 0x11,
  callerNotPermittedForService: 0x12,
  calledNotPermittedForService: 0x13,
  calledNotRegistered: 0x14,
  noResponse: 0x15,
  rejected: 0x16,
  calledBusy: 0x18,
  groupBusy: 0x19,
  callerBusy: 0x1a,
  unitNotRegistered: 0x1c,
  groupNotRegistered: 0x1d,
  callerNotPermitted: 0x20,
  calledNotPermitted: 0x21,
  groupNotPermitted: 0x22,
} as const;

/** Cause (MM). */
export const MOBILITY_CAUSE = {
  ...RESOURCE,
  accepted: 0x01,
  groupFailed: 0x04,
  groupRefused: 0x05,
  failed: 0x06,
  refused: 0x08,
  // Later versions of the standard send these when the radio's serial number was found valid.
  acceptedEsnValid: 0x21,
  groupFailedEsnValid: 0x24,
  groupRefusedEsnValid: 0x25,
  refusedEsnValid: 0x28,
} as const;

/** Cause (VD). */
export const CALL_CAUSE = {
  ...CALL,
  queueInterrupted: 0x1e,
  queuedForChannel: 0x30,
  queuedForLine: 0x31,
  alertingUnit: 0x32,
  alertingLine: 0x33,
  queuedForUnit: 0x38,
  queuedForGroup: 0x39,
  queued: 0x3f,
} as const;

/** Cause (SS). */
export const SERVICE_CAUSE = {
  ...CALL,
  /** TS 1-A §9.5.3 gives this value where table 6.5-29 gives `received`. Accept it, and send the other. */
  receivedAlternative: 0x00,
  received: 0x01,
  sent: 0x02,
  fullRetry: 0x08,
  memoryFull: 0x09,
  abort: 0x0a,
} as const;

/** Cause (DREQ). */
export const DISCONNECT_REQUEST_CAUSE = { user: 0x10, unitTimer: 0x14, otherFromUnit: 0x1f } as const;

/** Cause (DISC). */
export const DISCONNECT_CAUSE = {
  ...CALL_RESOURCE,
  ...DISCONNECT_REQUEST_CAUSE,
  telephone: 0x11,
  controllerTimer: 0x20,
  otherFromController: 0x2f,
} as const;

/** A radio that receives such a Cause (VD) keeps waiting. */
export const isQueueCause = (value: number) => value >> 4 === 3;

export function cause(table: Readonly<Record<string, number>>): Element<number> {
  const names = new Map(Object.entries(table).map(([name, value]) => [value, name]));
  return {
    ...uint(8, (value) => names.has(value)),
    print: (value) => `${names.get(value)}(${value.toString(16).padStart(2, '0').toUpperCase()})`,
  };
}
