import { authorisation, type Credentials } from './digest';
import { type Header, listOf, readParty, type SipRequest, type SipResponse } from './message';
import { type Asked, newToken, type Outgoing, type Transactions } from './transactions';

/** A proxy's challenge, the exchange's own, and one stale nonce. */
const MAX_CHALLENGES = 3;

/** What every dialog of a trunk shares. */
export interface Agent {
  transactions: Transactions;
  credentials?: Credentials;
  /** The host in the SIP addresses of the exchange's numbers. */
  domain: string;
  /** Where the exchange finds this end, as a Contact. */
  contact: string;
}

/** A series of requests to one party (RFC 3261 §12). It answers challenges by itself. */
export class Dialog {
  private sequence = 0;
  private routes: string[] = [];
  private proofs: Header[] = [];
  private readonly from: string;

  constructor(
    private readonly agent: Agent,
    from: string,
    private to: string,
    private target: string,
    readonly callId = newToken(),
    readonly localTag = newToken(),
  ) {
    this.from = `${from};tag=${localTag}`;
  }

  /** The called end of an INVITE. */
  static of(agent: Agent, invite: SipRequest, tag: string): Dialog {
    const { from, to, callId } = invite;
    const dialog = new Dialog(agent, to.text, from.text, from.uri, callId, tag);
    dialog.routes = listOf(invite, 'record-route');
    dialog.retarget(invite);
    return dialog;
  }

  retarget(message: SipRequest | SipResponse): void {
    this.target = readParty(listOf(message, 'contact').at(0))?.uri ?? this.target;
  }

  /** The calling end takes a success. Returns the function that sends its ACK. */
  confirm(response: SipResponse): () => void {
    this.to = response.to.text;
    this.routes = listOf(response, 'record-route').reverse();
    this.retarget(response);
    return this.agent.transactions.prepare({
      ...this.outgoing('ACK', response.sequence),
      headers: this.proofs,
    });
  }

  ask(
    { method, headers = [], body }: Pick<Outgoing, 'method' | 'headers' | 'body'>,
    onResponse: (response?: SipResponse) => void = () => undefined,
  ): Asked {
    const { transactions, credentials } = this.agent;
    let [challenges, cancelled] = [0, false];
    const attempt = (proofs: Header[]): Asked => {
      const request = { ...this.outgoing(method, ++this.sequence), headers: [...headers, ...proofs], body };
      if (method === 'INVITE') this.proofs = proofs;
      return transactions.ask(request, (response) => {
        const challenged = response?.status === 401 || response?.status === 407;
        const mayAnswer = challenged && credentials && !cancelled && challenges++ < MAX_CHALLENGES;
        const proof = mayAnswer && authorisation(response, credentials, request, proofs);
        if (!proof) return onResponse(response);
        asked = attempt([...proofs.filter(([name]) => name !== proof[0]), proof]);
      });
    };
    let asked = attempt([]);
    return {
      cancel() {
        cancelled = true;
        asked.cancel();
      },
    };
  }

  private outgoing(method: string, sequence: number): Outgoing {
    const routes = this.routes.map((route): Header => ['Route', route]);
    const dialog: Header[] = [['From', this.from], ['Call-ID', this.callId], ...routes];
    return { method, sequence, uri: this.target, to: this.to, dialog };
  }
}
