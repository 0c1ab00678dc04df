/** Sending a status, short data or a remote command (TS 1-C §12, §13). */
import { CONTROLLER_ID, type MessageInit, SERVICE_CAUSE } from '@talkpath/nxdn-core';
import type { RadioContext } from '../context';
import { addressOf, type Errand, isToGroup } from '../events';
import { shortDataMessages } from '../short-data';
import type { Procedure, Step } from './procedure';

const RESPONSES = { status: 'STAT_RESP', inquiry: 'STAT_INQ_RESP', 'short-data': 'SDCALL_RESP' } as const;

const causeName = (cause: number) => Object.entries(SERVICE_CAUSE).find(([, value]) => value === cause)?.[0];

export function runErrand(radio: RadioContext, errand: Errand): Procedure {
  const { unit, timers } = radio.settings;
  const { kind, to, confirmed } = errand;
  const expected =
    kind === 'status' || kind === 'inquiry' || kind === 'short-data' ? RESPONSES[kind] : 'REM_CON_RESP';
  const [firstMs, secondMs] =
    kind === 'short-data'
      ? [timers.shortDataMs, timers.shortDataReplyMs]
      : [timers.statusMs, timers.statusReplyMs];
  let passedOn = false;
  const finish = (result: string | undefined): Step => {
    radio.errands = radio.errands.filter((other) => other !== errand);
    radio.display(`${kind}: ${result}`);
    return 'done';
  };
  return {
    request: errandMessages(radio, errand, 'UPCH'),
    waitMs: firstMs,
    answer(message) {
      if (message.type !== expected || !('cause' in message) || message.destination !== unit)
        return undefined;
      const { source, cause } = message;
      if (cause === SERVICE_CAUSE.unitNotRegistered) radio.registeredSite = undefined;
      if (cause === SERVICE_CAUSE.fullRetry && !passedOn) return 'retry';
      if (source === CONTROLLER_ID && cause === SERVICE_CAUSE.sent && confirmed && !isToGroup(to)) {
        if (passedOn) return undefined;
        passedOn = true;
        return { waitMs: secondMs };
      }
      const answered = message.type === 'STAT_INQ_RESP' && cause === SERVICE_CAUSE.received;
      return finish(answered ? `status ${message.status}` : causeName(cause));
    },
    unanswered: () => finish('no-answer'),
  };
}

export function errandMessages(
  radio: RadioContext,
  errand: Errand,
  channel: 'UPCH' | 'FACCH1',
): MessageInit[] {
  const { kind, to, value = 0, data = new Uint8Array(), emergency } = errand;
  const confirmed = errand.confirmed && !isToGroup(to);
  const head = { emergency, ...addressOf(to), source: radio.settings.unit, confirmed };
  const remote = { type: 'REM_CON_REQ', ...head, target: isToGroup(to) ? 'group' : 'unit' } as const;
  switch (kind) {
    case 'status':
      return [{ type: 'STAT_REQ', ...head, status: value }];
    case 'inquiry':
      return [{ type: 'STAT_INQ_REQ', ...head }];
    case 'short-data':
      return shortDataMessages(radio, head, data, channel);
    case 'stun':
    case 'stun-receive':
      return [{ ...remote, command: 'stun', receiveBarred: kind === 'stun-receive' }];
    case 'monitor':
    case 'monitor-silent':
      return [{ ...remote, command: 'monitor', silent: kind === 'monitor-silent', monitorS: value }];
    case 'revive':
    case 'kill':
      return [{ ...remote, command: kind }];
  }
}
