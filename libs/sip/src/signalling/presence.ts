import { type Agent, Dialog } from './dialog';
import { type Header, headersOf, listOf, readParty, type SipResponse, sipUri } from './message';

const CHECK_MS = 30_000;
const REGISTRATION_S = 300;

/** Stays registered with the exchange (RFC 3261 §10) or, if it need not, asks whether the exchange is there (§11). */
export class Presence {
  /** What is wrong, in words. */
  fault: string | undefined = 'the PBX has yet to answer';
  private readonly dialog: Dialog;
  private lastsS = REGISTRATION_S;
  private timer: NodeJS.Timeout | undefined;
  private started = false;

  constructor(
    private readonly agent: Agent,
    user: string,
    private readonly registers: boolean,
    private readonly onChange: () => void,
  ) {
    const [own, exchange] = [`<${sipUri(user, agent.domain)}>`, `sip:${agent.domain}`];
    this.dialog = new Dialog(agent, own, registers ? own : `<${exchange}>`, exchange);
  }

  check(): void {
    this.started = true;
    if (this.registers) this.register(this.lastsS, (response) => this.registered(response));
    // Even a refusal shows that it is there.
    else this.ask('OPTIONS', [], (response) => this.settle(response ? undefined : SILENT, CHECK_MS));
  }

  close(): void {
    clearTimeout(this.timer);
    if (this.registers && this.started && !this.fault) this.register(0, () => undefined);
    this.started = false;
  }

  private registered(response: SipResponse | undefined): void {
    if (!response) return this.settle(SILENT, CHECK_MS);
    const leastS = Number(headersOf(response, 'min-expires').at(0));
    if (response.status === 423 && leastS > this.lastsS && leastS <= 86_400) {
      this.lastsS = leastS;
      return this.check();
    }
    if (response.status >= 300)
      return this.settle(`the PBX refuses to register the trunk (${response.status})`, CHECK_MS);
    const own = listOf(response, 'contact')
      .map((contact) => readParty(contact))
      .find((contact) => `<${contact?.uri}>` === this.agent.contact);
    const grantedS = Number(own?.expires ?? headersOf(response, 'expires').at(0)) || this.lastsS;
    this.settle(undefined, 500 * Math.min(Math.max(grantedS, 2), this.lastsS));
  }

  private register(lastsS: number, onFinal: (response?: SipResponse) => void): void {
    this.ask(
      'REGISTER',
      [
        ['Contact', this.agent.contact],
        ['Expires', `${lastsS}`],
      ],
      onFinal,
    );
  }

  private ask(method: string, headers: Header[], onFinal: (response?: SipResponse) => void): void {
    this.dialog.ask({ method, headers }, (response) => {
      if (this.started && (!response || response.status >= 200)) onFinal(response);
    });
  }

  private settle(fault: string | undefined, againMs: number): void {
    this.timer = setTimeout(() => this.check(), againMs);
    if (this.fault !== (this.fault = fault)) this.onChange();
  }
}

const SILENT = 'the PBX does not answer';
