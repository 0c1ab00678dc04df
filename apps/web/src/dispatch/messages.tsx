import type { ConsoleAddress, ConsoleMessage, ConsoleOrder, Outcome } from '@talkpath/live-view';
import { NETWORK_UNIT } from '@talkpath/trunking';
import { useState } from 'react';
import { EmergencyTag, Name } from '../board/marks';
import { counted, groupName, timeOfDay, unitName } from '../live/words';
import { Done, Form, Trouble } from '../parts/form';
import { Panel } from '../parts/panel';
import { useAction } from '../rest/use-answer';
import { useConsole } from './console';
import { GroupOptions } from './group-options';

const CALL_ALERT = 208;

const KINDS = {
  Text: { maxLength: 1_000, placeholder: 'Up to 1,000 letters' },
  Status: { type: 'number', min: 1, max: 207, placeholder: '1 to 207' },
  Data: { maxLength: 12_288, placeholder: 'Octets in hex, as 01 A4 FF', spellCheck: false },
};
type Kind = keyof typeof KINDS;

function orderFor(kind: Kind, to: ConsoleAddress, content: string): ConsoleOrder {
  if (kind === 'Text') return { method: 'sendText', to, text: content };
  if (kind === 'Status') return { method: 'sendStatus', to, status: Number(content) };
  const hex = content.replace(/0x|[\s,:-]/gi, '');
  if (/^(?:[0-9a-f]{2}){1,4096}$/i.test(hex)) return { method: 'sendData', to, hex };
  throw new Error('Data is 1 to 4,096 octets, each as two hex digits');
}

const OUTCOMES: Record<Outcome, string> = {
  sent: 'Sent to the group',
  delivered: 'The radio acknowledged it',
  declined: 'The radio turned it down',
  held: 'The radio is off, and will get it when it registers',
  'no-reply': 'The radio did not reply',
};

/** Throws for an outcome that is not a success, so that it is shown as a fault. */
export function wordsFor(outcome: Outcome = 'sent'): string {
  if (outcome === 'declined' || outcome === 'no-reply') throw new Error(OUTCOMES[outcome]);
  return OUTCOMES[outcome];
}

function contentOf({ text, status, hex = '', ciphered }: ConsoleMessage): string {
  if (status !== undefined) return status === CALL_ALERT ? 'Call alert' : `Status ${status}`;
  const octets = hex.toUpperCase().match(/../g) ?? [];
  return (
    text ??
    `${counted(octets.length, 'octet')} of ${ciphered ? 'enciphered data' : `data: ${octets.join(' ')}`}`
  );
}

export function Messages({ radio }: { radio?: number }) {
  const { link, messages, groups, unit } = useConsole();
  const { run, busy, failure } = useAction();
  const [done, setDone] = useState<string>();
  const [kind, setKind] = useState<Kind>('Text');

  const send = ({ to: group, content = '' }: Partial<Record<string, string>>, form: HTMLFormElement) =>
    run(async () => {
      setDone(undefined);
      const to = group ? { group: Number(group) } : radio && { unit: radio };
      if (!to) throw new Error('Give a radio ID above, or choose a group');
      const { outcome } = await link.order(orderFor(kind, to, content));
      setDone(wordsFor(outcome));
      // The next message may have been begun while this one was on its way.
      const input = form.elements.namedItem('content') as HTMLInputElement;
      if (input.value === content) input.value = '';
    });

  const addressee = ({ to }: ConsoleMessage) =>
    to.group
      ? groupName(groups.get(to.group) ?? { id: to.group, name: '' })
      : to.unit === NETWORK_UNIT || to.unit === unit
        ? 'Dispatch'
        : `Radio ${to.unit}`;

  return (
    <Panel title="Messages" className="messages">
      <Form label="Send a message" className="padded" onSubmit={send}>
        <div className="row">
          <select name="to" aria-label="To" className="grow">
            <option value="">To {radio ? `radio ${radio}` : 'the radio above'}</option>
            <GroupOptions prefix="To " />
          </select>
          <select aria-label="Kind of message" onChange={({ target }) => setKind(target.value as Kind)}>
            {Object.keys(KINDS).map((word) => (
              <option key={word}>{word}</option>
            ))}
          </select>
        </div>
        <div className="row">
          <input
            key={kind}
            name="content"
            className="grow"
            aria-label="Message"
            autoComplete="off"
            required
            {...KINDS[kind]}
          />
          <button className="primary" disabled={busy}>
            Send
          </button>
        </div>
        {busy && <p className="quiet">Sending…</p>}
        <Trouble of={failure} />
        <Done words={done} />
      </Form>
      {messages.length === 0 && <p className="empty quiet">No message has come.</p>}
      <ul role="log">
        {messages.map((message, at) => (
          <li key={messages.length - at} className="entry">
            <p className="who">
              <EmergencyTag emergency={message.emergency} />
              <a href={`#/dispatch?radio=${message.from.id}`}>
                <Name of={message.from} say={unitName} />
              </a>
              <span className="quiet"> to </span>
              <bdi>{addressee(message)}</bdi>
            </p>
            <p className="figure quiet">{timeOfDay(message.atMs)}</p>
            <p className="detail">
              <bdi>{contentOf(message)}</bdi>
            </p>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
