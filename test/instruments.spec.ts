import { silenceFrames } from '@talkpath/vocoder';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, follow, panel, seen, testBrowser, wordsIn } from './support/browser';
import { scratchFolder, TALKPATH, talkpathAsync } from './support/cli';
import { type Demo, startDemo } from './support/demo';
import { liveRadios } from './support/live-radios';
import { awaitView } from './support/live-stream';
import type { TestUser } from './support/log-in';
import { describeWithProgram } from './support/needs';
import { until } from './support/until';

const PLAN = {
  system: { code: 77 },
  sites: [{ code: 1, controlChannel: 1, trafficChannels: [2, 3] }],
  units: [{ id: 1001 }],
  groups: [{ id: 200 }],
};

describeWithProgram('chromium', "a running site's instruments", () => {
  let system: Demo;
  let ann: TestUser;
  afterAll(async () => {
    await system?.stop();
    server.close();
  });
  const folder = scratchFolder();
  const { server, operate, idle } = liveRadios(PLAN, [{ id: 1001, site: 1, group: 200 }]);
  const open = testBrowser();
  beforeAll(async () => {
    const config = join(folder, 'system.yaml');
    writeFileSync(config, JSON.stringify(PLAN));
    system = await startDemo(
      [process.execPath, TALKPATH, 'up', '--config', config, '--air', await server.listen()],
      folder,
    );
    server.start();
    ann = await system.user({ name: 'ann' });
    await idle(1001);
    await until(async () => (await ask('GET', 'instruments/1')).channels?.length > 0);
  });

  async function ask(method: string, path: string, body?: object) {
    const init = { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
    const response = await ann.fetch(`${system.url}/api/v1/${path}`, init);
    return { status: response.status, ...(await response.json().catch(() => ({}))) };
  }
  const run = (...args: string[]) => talkpathAsync(args, { ...process.env, TALKPATH_DATA_DIR: folder });
  async function messagesIn(file: string) {
    const lines = (await run('decode', file, '--json')).stdout.trim().split('\n');
    return lines.flatMap((line) => JSON.parse(line).messages);
  }

  it('refuses a pattern that would harm service, and whatever is not there', async () => {
    const send = (path: string, seconds = 1) =>
      ask('PUT', `instruments/${path}/pattern`, { pattern: 'tone', seconds });
    expect(await send('1/1')).toMatchObject({ status: 409, message: 'Channel 1 is a control channel' });
    expect(await send('1/9')).toMatchObject({ status: 404, message: 'The site has no channel 9' });
    expect(await send('9/1')).toMatchObject({ status: 404, message: 'The system has no site 9' });
    expect((await send('1/2', 301)).status).toBe(400);
    expect(
      (await ask('GET', 'instruments/1/1/recording?direction=inbound&seconds=1&receiver=hill')).status,
    ).toBe(404);
    operate(1001, (radio, nowMs) => radio.press({ voice: silenceFrames('full-rate', 25) }, nowMs));
    const hindrances = async () => (await ask('GET', 'instruments/1')).channels.map((each) => each.hindrance);
    await until(async () => (await hindrances()).some((words) => /is in a call/.test(words)));
    await until(async () => (await hindrances()).filter(Boolean).length === 1);
  });

  it('measures and records from the command line', async () => {
    const file = join(folder, 'control.wav');
    const [recorded, measured] = await Promise.all([
      run('site', 'record', '1', '1', file, '--direction', 'outbound', '--seconds', '2'),
      run('site', 'measure', '1', '1', '--seconds', '1', '--json'),
    ]);
    expect(recorded).toMatchObject({ status: 0, stdout: expect.stringContaining('Recorded 2 s') });
    expect((await messagesIn(file)).map(({ type }) => type)).toContain('SITE_INFO');
    expect(JSON.parse(measured.stdout).signals).toMatchObject([
      { direction: 'outbound', failedBlocks: 0, symbolDeviationHz: expect.closeTo(1_050, -2) },
      { direction: 'inbound' },
    ]);
  });

  it('sends a pattern from the page with its channel out of service, measures it, records it, and shows when it is stale', async () => {
    const page = await open(`${system.url}/#/instruments/1`, ann);
    const [transmitter, patterns] = [panel(page, 'Transmitter'), panel(page, 'Test pattern')];
    await seen(patterns, 'Channel 1 is a control channel.');
    await until(async () =>
      /Symbol deviation 1,0[3-6]\d Hz.*Coded bit errors 0\.000% \(0 of [1-9]/.test(
        await wordsIn(transmitter),
      ),
    );

    await follow(page, 'Ch 3');
    await patterns.getByText('Channel 1 is').waitFor({ state: 'detached' });
    await patterns.getByLabel('For').selectOption('300 s');
    for (const name of ['Transmit…', 'Transmit']) await button(patterns, name).click();
    await seen(page, /Out of service, sending 1031 Hz tone for \d+ s more/);
    const stateOf3 = ({ sites }) => sites[0].channels.find(({ number }) => number === 3)?.state ?? 'unknown';
    await awaitView(system.url, (view) => stateOf3(view) === 'unknown');
    await page.goto(`${system.url}/#/`);
    await seen(page, /Ch 3\s*Out of service/);
    await page.goBack();
    await until(async () => /Pattern bit errors 0\.000% \(0 of [1-9]/.test(await wordsIn(transmitter)));
    const isPainted = (canvas) =>
      canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    expect(await transmitter.locator('canvas').evaluate(isPainted)).toBe(true);

    const recording = panel(page, 'Record');
    await recording.getByLabel('Signal').selectOption('Transmitter');
    await recording.getByLabel('Seconds').fill('1');
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
    expect(download.suggestedFilename()).toBe('site1-ch3-outbound.wav');
    expect(await messagesIn(await download.path())).toContainEqual(
      expect.objectContaining({ type: 'VCALL', source: 0 }),
    );

    await Promise.all([page.waitForResponse(/pattern$/), button(patterns, 'Stop').click()]);
    await awaitView(system.url, (view) => stateOf3(view) !== 'unknown');
    expect((await ask('GET', 'audit?actor=ann')).items.map(({ summary }) => summary).slice(0, 3)).toEqual([
      'Stopped any test pattern on channel 3 at site 1',
      'Ordered a recording of channel 3 at site 1, outbound, for 1 s',
      'Ordered the test pattern tone on channel 3 at site 1 for 300 s',
    ]);

    expect(await system.stop()).toBe(0);
    await seen(transmitter, 'Stale');
  });
});
