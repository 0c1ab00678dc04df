import type { Page } from 'playwright-core';
import { button, follow, panel, seen } from './browser';
import type { Demo } from './demo';
import { DispatchClient } from './dispatch-client';

interface Rig {
  demo: Demo;
  /** An administrator's, on Dispatch, whose unit is 9001. */
  page: Page;
  radio(unit: number): Promise<{ state: string; display?: string; heardMs: number }>;
  rest(path: string, init?: RequestInit);
  poll(condition: () => Promise<unknown>): Promise<void>;
}

/** Declares the tests of the rest of the dispatch page, for the demo of test/console.spec.ts. */
export function testPosition(rig: () => Rig): void {
  const part = (name: string) => panel(rig().page, name);
  const tile = (name: string) => rig().page.getByRole('article', { name, exact: true });
  const choose = (unit: number) => part('Radio').getByLabel('Radio ID').fill(`${unit}`);
  const shows = (unit: number, words: string) =>
    rig().poll(async () => (await rig().radio(unit)).display?.includes(words));

  /** Holds a talk button until each of the radios has heard something. */
  async function talk(to: string, units: number[], meanwhile?: () => Promise<unknown>) {
    const { page, radio, poll } = rig();
    const heard = () => Promise.all(units.map(async (unit) => (await radio(unit)).heardMs));
    const before = await heard();
    await button(page, `Talk to ${to}`).focus();
    await page.keyboard.down('Enter');
    await poll(async () => (await heard()).every((heardMs, at) => heardMs > before[at]));
    await meanwhile?.();
    await page.keyboard.up('Enter');
  }

  async function confirm(label: string) {
    await button(part('Radio'), `${label}…`).click();
    await button(part('Radio'), label).click();
  }

  it('pages, checks, stuns, revives and kills a radio, and sends it a status and data', async () => {
    const { page } = rig();
    const answered = () => seen(part('Radio'), 'The radio acknowledged it');
    await part('Radio').getByLabel('Radio ID').fill('crew 1506');
    await follow(page, 'Crew 1506');
    for (const [order, words] of [
      [() => button(page, 'Call alert').click(), 'status 208 from 9001'],
      [() => confirm('Stun'), 'stun from'],
      [() => button(page, 'Revive').click(), 'revive from'],
    ] as const) {
      await order();
      await Promise.all([shows(1506, words), answered()]);
    }
    await button(page, 'Check').click();
    await seen(part('Radio'), 'and has status');

    const send = async (kind: string, content: string) => {
      await page.getByLabel('Kind of message').selectOption(kind);
      await page.getByLabel('Message', { exact: true }).fill(content);
      await button(part('Messages'), 'Send').click();
    };
    await send('Status', '17');
    await shows(1506, 'status 17 from 9001');
    await send('Data', '01 A');
    await seen(part('Messages'), 'each as two hex digits');
    await send('Data', '0x01, a4 FF');
    await seen(part('Messages').getByRole('log'), '3 octets of data: 01 A4 FF');
    await shows(1506, '3 octets from 9001');
    await seen(part('Messages'), 'The radio acknowledged it');
    await confirm('Kill');
    await shows(1506, 'kill from');
  });

  it('calls a radio, sets and cancels a call-back to it, and monitors another', async () => {
    const { page } = rig();
    await choose(1501);
    await talk('Crew 1501', [1501], () => seen(part('Radio'), 'is talking'));
    await choose(1502);
    await button(page, 'Call-back…').click();
    await page.getByLabel('Its ID').fill('1501');
    await button(page, 'Set').click();
    await seen(part('Call-backs'), 'Crew 1502 for Crew 1501');
    await button(part('Call-backs'), 'Cancel').click();
    await part('Call-backs').waitFor({ state: 'detached' });

    await choose(1503);
    await confirm('Monitor');
    await seen(part('Radio'), 'Crew 1503 is talking');
    await button(page, 'Hang up').click();
    await button(page, 'Hang up').waitFor({ state: 'detached' });
  });

  it('turns down one individual call and answers the next', async () => {
    const { demo, page } = rig();
    const { token } = await demo.user({ role: 'dispatcher', unit: 2001 });
    const caller = new DispatchClient(/The dispatch API is at (\S+)/.exec(demo.output())[1], token);
    const call = () => caller.talk({ to: { unit: 9001 } }, Buffer.alloc(90)).ended;
    try {
      const first = call();
      await button(page, 'Decline').click();
      expect((await first).metadata.get('talkpath-refusal')).toEqual(['called-rejected']);
      await button(page, 'Decline').waitFor({ state: 'detached' });
      const second = call();
      await seen(page.getByRole('alert'), 'Tanker is calling you');
      await button(page, 'Answer').click();
      expect(await second).toMatchObject({ code: 0 });
      expect(await part('Radio').getByLabel('Radio ID').inputValue()).toBe('2001');
      await button(page, 'Hang up').click();
    } finally {
      caller.close();
    }
  });

  it('shows a new group, sounds a marker, broadcasts to a multi-select, and makes an emergency call', async () => {
    const { page, radio, poll } = rig();
    const headers = { 'content-type': 'application/json' };
    await rig().rest('groups', {
      method: 'POST',
      headers,
      body: JSON.stringify({ id: 206, alias: 'Events' }),
    });
    await seen(tile('Events'), 'Quiet');

    const { heardMs } = await radio(1201);
    await button(tile('Rescue'), 'Marker').click();
    await poll(async () => (await radio(1201)).heardMs > heardMs);
    await button(tile('Rescue'), 'Marker').click();
    await tile('Rescue').getByRole('button', { name: 'Marker', pressed: false }).waitFor();

    await page.getByLabel('Select Fire', { exact: true }).uncheck();
    for (const name of ['Police', 'Transit']) await page.getByLabel(`Select ${name}`).check();
    await button(page, 'Multi-select').click();
    await page.getByLabel('Kind of call').selectOption('Broadcast');
    await talk('Multi-select 203+204', [1301, 1401]);
    await button(page, 'Part').click();

    const banner = page.getByRole('alert', { name: 'Emergencies' });
    await page.getByLabel('Kind of call').selectOption('Emergency call');
    await talk('Public works', [1504], () => seen(banner, 'Public works'));
    await button(banner, 'Clear').click();
    await banner.waitFor({ state: 'detached' });
    await page.getByLabel('Kind of call').selectOption('Ordinary call');
    await part('Radio').getByLabel('Radio ID').fill('');
  });
}
