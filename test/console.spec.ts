import { once } from 'node:events';
import type { Page } from 'playwright-core';
import { WebSocket } from 'ws';
import { button, downloaded, enter, follow, panel, seen, testBrowser, wordsIn } from './support/browser';
import { scratchFolder, TALKPATH } from './support/cli';
import { type Demo, startDemo } from './support/demo';
import { testPosition } from './support/dispatch-position';
import type { TestUser } from './support/log-in';
import { describeWithProgram } from './support/needs';
import { until } from './support/until';

/** One demo and one administrator's page serve every test, in this order. It has no vocoder. */
describeWithProgram('chromium', 'the console, on the demo', () => {
  let demo: Demo;
  let page: Page;
  let other: TestUser;
  afterAll(() => demo?.stop());
  const dataDir = scratchFolder();
  const open = testBrowser();

  const bar = () => page.getByRole('complementary', { name: 'Demo' });
  const tile = (name: string, on = page) => on.getByRole('article', { name, exact: true });
  const rest = async (path: string, init?: RequestInit) =>
    (await other.fetch(`${demo.url}/api/v1/${path}`, init)).json();
  const radio = async (unit: number) => (await rest('demo')).radios.find((each) => each.unit === unit);
  const poll = (condition: () => Promise<unknown>) =>
    until(async () => (await condition()) || new Promise((resolve) => setTimeout(resolve, 200)), 60_000);
  const upload = (name: string, text: string) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

  beforeAll(async () => {
    demo = await startDemo([process.execPath, TALKPATH, 'up', '--demo'], dataDir);
    other = await demo.user();
  });

  it('lets a newcomer in by the printed link, who then sets a password and logs in with it', async () => {
    const [link] = /http:\S+#\/welcome\S+/.exec(demo.output());
    page = await open(link);
    await button(bar(), 'Other traffic').click();
    await seen(bar(), 'talk only when you key them');
    expect(await panel(page, 'Sites').getByText('✓ Linked').count()).toBe(3);
    expect(page.url()).not.toContain('code');

    await follow(page, 'admin');
    for (const label of ['New password', 'The same again'])
      await page.getByLabel(label).fill('a night shift');
    await button(page, 'Set password').click();
    await seen(page, 'Your password is set.');
    await button(page, 'Log out').click();
    await button(page, 'Log in').waitFor();
    await page.goto(link);
    await seen(page, 'This link has been used');
    await enter(page, { name: 'admin', password: 'a day shift' });
    await seen(page, 'The name or the password is wrong');
    await enter(page, { name: 'admin', password: 'a night shift' });
    await follow(page, 'Provisioning');
  });

  it('provisions through forms, marking what is wrong and meeting a second editor', async () => {
    const form = page.getByRole('form', { name: 'Record' });
    const field = (label: string) => form.getByLabel(label, { exact: true });
    await button(page, 'New radio').click();
    await field('ID').fill('1014');
    await field('Name').fill('<b>Ladder</b>');
    await field('Priority').fill('1');
    await button(form, 'Save').click();
    await seen(form, 'Mend the fields that are marked');
    expect(await form.locator('[aria-invalid=true]:focus').inputValue()).toBe('1');
    await field('Priority').fill('3');
    await field('Groups').fill('200-201');
    await page.keyboard.press('Enter');
    await seen(page, 'Saved radio 1014.');

    await button(page, 'Edit radio 1014').click();
    const { etag } = await rest('radios/1014');
    const headers = { 'if-match': etag, 'content-type': 'application/json' };
    await rest('radios/1014', { method: 'PATCH', headers, body: '{"priority":5}' });
    await field('Groups').fill('200');
    await button(form, 'Save').click();
    await seen(form.getByRole('alert'), 'Priority is now 5, and was 3.');
    await button(form, 'Put my changes on top').click();
    await button(form, 'Save').click();
    await seen(page, 'Saved radio 1014.');
    expect(await rest('radios/1014')).toMatchObject({ alias: '<b>Ladder</b>', groups: [200], priority: 5 });

    for (const [tab, record] of [
      ['Sites', 'site 3'],
      ['Channels', 'channel 1-2'],
      ['Zones', 'zone 1'],
      ['Users', `user ${other.name}`],
    ]) {
      await follow(page, tab);
      await button(page, `Edit ${record}`).click();
      await button(form, 'Save').click();
      await seen(page, `Saved ${record}.`);
    }
    await follow(page, 'Groups');
    await button(page, 'Edit group 200').click();
    await field('Record its calls').selectOption('Yes');
    await button(form, 'Save').click();
    await seen(page, 'Saved group 200.');
    await follow(page, 'Profiles');
    await button(page, 'New profile').click();
    await field('Name').fill('Night shift');
    await field('roaming').check();
    await button(form, 'Save').click();
    await button(page, 'Edit profile Night shift').click();
    expect((await rest('profiles/Night%20shift')).barred).toEqual(['roaming']);
    await button(form, 'Delete…').click();
    await button(form, 'Delete').click();
    await seen(page, 'There is no profile yet.');

    await follow(page, 'Tokens');
    await seen(panel(page, 'Tokens'), other.name);
    await page.getByLabel('What it is for').fill('CAD');
    await button(page, 'Make a token').click();
    const authorization = `Bearer ${await page.getByLabel('Token for').inputValue()}`;
    const status = async () =>
      (await fetch(`${demo.url}/api/v1/session`, { headers: { authorization } })).status;
    expect(await status()).toBe(200);
    const row = page.getByRole('row', { name: /CAD/ });
    await button(row, 'Revoke…').click();
    await button(row, 'Revoke').click();
    await row.waitFor({ state: 'detached' });
    expect(await status()).toBe(401);
  });

  it('previews an import and a system file before it applies them, and audits both', async () => {
    await follow(page, 'Import');
    await upload('fleet.csv', 'id,alias\r\n2001,Tender\r\n70000,Too high\r\n');
    await seen(panel(page, 'Problems'), '✕ Error');
    expect(await wordsIn(panel(page, 'Preview'))).toContain('2001 Tender');
    expect((await rest('radios/2001')).statusCode).toBe(404);
    await button(page, 'Import without the bad lines').click();
    await seen(page, 'Imported.');

    await follow(page, 'System file');
    const yaml = await downloaded(page.getByRole('link', { name: 'Export the system' }));
    await upload('system.yaml', yaml.replace('Tender', 'Tanker'));
    await seen(panel(page, 'Difference'), '0 added, 1 changed, 0 removed');
    expect(await wordsIn(panel(page, 'Difference'))).toContain('radio 2001 alias: Tender → Tanker');
    await button(page, 'Apply').click();
    await seen(page, 'Applied.');
    expect((await rest('radios/2001')).alias).toBe('Tanker');

    await follow(page, 'Audit log');
    await panel(page, 'Audit log').locator('tbody button').first().click();
    await seen(panel(page, 'Audit log'), 'Tanker');
  });

  it('does large jobs in a thread, which passes back their progress, results and refusals', async () => {
    const ask = (path: string, method: string, body: string, headers: object) =>
      other.fetch(`${demo.url}/api/v1/${path}`, {
        method,
        body: `${`#${'-'.repeat(999)}\n`.repeat(300)}${body}`,
        headers: { ...headers },
      });
    const [imported, unreadable] = await Promise.all([
      ask('import/radios', 'POST', 'id,alias\n2002,Pump\n', { accept: 'application/x-ndjson' }).then(
        (answer) => answer.text(),
      ),
      ask('system?dryRun=true', 'PUT', 'system: { code: none }', {}).then((answer) => answer.json()),
    ]);
    expect(imported).toMatch(/^\{"progress"[^]*\n\{"report":\{.*"applied":true.*"added":1,/);
    expect((await rest('radios/2002')).alias).toBe('Pump');
    expect(unreadable).toMatchObject({
      statusCode: 400,
      problems: expect.arrayContaining([expect.objectContaining({ line: 301 })]),
    });
    expect((await ask('import/radios', 'POST', 'id\n2003\n', { 'if-match': '"1"' })).status).toBe(412);
  });

  it('shows a keyed radio at every site, and where radios are', async () => {
    await poll(async () =>
      (await rest('demo')).radios.every(({ group, state }) => group > 201 || state === 'idle'),
    );
    await follow(page, 'NOC');
    await button(bar(), 'Key the radio').click();
    await seen(panel(page, 'Sites').locator('.channel.talking'), 'Engine 1001 · here');
    await seen(bar(), /Engine 1001 .* radios heard it: \d+ at Harbour, \d+ at Downtown, \d+ at Ridge/);

    await follow(page, 'Who is where');
    await page.getByLabel('Find a radio').fill('medic 1103');
    await seen(panel(page, 'Who is where'), '1 in all');
    expect(await wordsIn(panel(page, 'Who is where'))).toMatch(
      /1103 Medic 1103 (Harbour|Downtown|Ridge) Ambulance/,
    );
    await follow(page, 'Signal quality');
    await seen(panel(page, 'Signal quality'), '✓ Good');
    await page.getByRole('img', { name: /Set-up time.* ms: \d/ }).waitFor();
    await page.getByRole('img', { name: /Load.*Channels in use: \d/ }).waitFor();
  });

  it('talks by pointer and by key, patches, and passes messages both ways', async () => {
    await follow(page, 'Dispatch');
    await seen(page, 'No vocoder is configured');
    expect(await button(tile('Fire'), 'Listen').isDisabled()).toBe(true);
    const hears = async (unit: number) => {
      const before = (await radio(unit)).heardMs;
      await poll(async () => (await radio(unit)).heardMs >= before + 400);
    };

    await button(page, 'Talk to Fire').hover();
    await page.mouse.down();
    await seen(tile('Fire'), '● On air');
    await hears(1002);
    await page.mouse.up();
    await seen(tile('Fire'), 'Quiet; spoke last');
    expect(await wordsIn(tile('Fire'))).toContain('Dispatch');

    for (const name of ['Fire', 'Ambulance']) await page.getByLabel(`Select ${name}`).check();
    await button(page, 'Patch').click();
    await seen(tile('Fire'), 'Patched to Ambulance');
    await page.locator('button:disabled', { hasText: 'Patch' }).waitFor();
    await page.getByLabel('Select Fire', { exact: true }).check();
    await page.keyboard.down('Space');
    await seen(tile('Fire'), '● On air');
    await hears(1101);
    await page.keyboard.up('Space');
    await seen(tile('Fire'), 'Quiet; spoke last');
    await button(page, 'Part').click();
    await tile('Fire').getByText('Patched').waitFor({ state: 'detached' });

    await button(bar(), 'Send a text').click();
    await seen(panel(page, 'Messages').getByRole('log'), 'On scene');
    await panel(page, 'Messages').getByRole('link', { name: 'Engine 1001' }).click();
    await seen(panel(page, 'Radio'), 'in group Fire');
    await page.getByLabel('Message', { exact: true }).fill('Stand down');
    await page.keyboard.press('Enter');
    await seen(panel(page, 'Messages'), 'The radio acknowledged it');
    await seen(bar(), 'shows “Stand down');
  });

  testPosition(() => ({ demo, page, radio, rest, poll }));

  it('raises an emergency on every page, until it is acknowledged', async () => {
    // The demo's own hold would end the call before a slow browser could clear it.
    const system = `${demo.url}/api/v1/system`;
    const body = (await (await other.fetch(system)).text()).replace(
      /emergencyHoldMs: \d+/,
      'emergencyHoldMs: 120000',
    );
    expect(body).toContain('emergencyHoldMs: 120000');
    expect((await other.fetch(system, { method: 'PUT', body, headers: { 'if-match': '*' } })).status).toBe(
      200,
    );

    await button(bar(), 'Raise an emergency').click();
    const banner = page.getByRole('alert', { name: 'Emergencies' });
    await seen(banner, /Engine 1001 \(Fire\) at \w+, on air, not acknowledged/);
    await seen(tile('Fire'), 'Engine 1001');
    await follow(page, 'Reports');
    expect(await page.title()).toContain('EMERGENCY');
    await button(banner, 'Acknowledge').click();
    await banner.getByText('not acknowledged').waitFor({ state: 'detached' });
    await button(banner, 'Clear').click();
    await banner.waitFor({ state: 'detached' });
  });

  it('shows each role only what it may use, and acts at once when a user is disabled', async () => {
    const tabs = (on: Page) =>
      on.getByRole('navigation', { name: 'Pages' }).getByRole('link').allInnerTexts();
    const [viewer, dispatcher] = [
      await demo.user({ role: 'viewer' }),
      await demo.user({ role: 'dispatcher', groups: [203] }),
    ];
    const theirs = await open(`${demo.url}/#/provisioning`, viewer);
    await seen(theirs, 'no such page for your role');
    expect(await tabs(theirs)).toEqual(['NOC', 'History', 'Reports', 'Instruments']);
    await button(theirs, 'Log out').click();
    await enter(theirs, dispatcher);
    await follow(theirs, 'Dispatch');
    await tile('Police', theirs).waitFor();
    expect(await tabs(theirs)).toEqual(['NOC', 'Dispatch', 'History', 'Reports', 'Instruments']);
    expect(await theirs.getByRole('article').count()).toBe(1);

    const connect = (headers: object) =>
      new WebSocket(`${demo.url.replace('http', 'ws')}/api/v1/console`, { headers });
    const refusal = async (headers: object) => (await once(connect(headers), 'error'))[0].message;
    expect(await refusal({})).toContain('401');
    expect(await refusal(viewer.headers)).toContain('403');
    expect(await refusal({ ...dispatcher.headers, origin: 'http://elsewhere.example' })).toContain('403');
    const socket = connect(dispatcher.headers);
    const news = [];
    socket.on('message', (data) => news.push(JSON.parse(String(data))));
    await once(socket, 'open');
    socket.send(
      JSON.stringify({
        type: 'order',
        serial: 1,
        order: { method: 'sendText', to: { group: 200 }, text: 'Hello' },
      }),
    );
    await until(() => news.some(({ type }) => type === 'answer'));
    expect(news.find(({ type }) => type === 'answer').error).toMatch(/group 200/);

    const closed = once(socket, 'close');
    const { etag } = await rest(`users/${dispatcher.name}`);
    const headers = { 'if-match': etag, 'content-type': 'application/json' };
    await rest(`users/${dispatcher.name}`, { method: 'PATCH', headers, body: '{"enabled":false}' });
    await Promise.all([closed, seen(theirs, 'Your session has ended.')]);
    await theirs.close();
  });

  it('finds a call, tells why in words and as a ladder, and reports', async () => {
    await follow(page, 'History');
    await page.getByLabel('Radio ID').fill('1001');
    await page.getByLabel('Urgency').selectOption('Emergency');
    await button(page, 'Search').click();
    const rows = panel(page, 'Calls').locator('tbody tr');
    await poll(async () => (await rows.count()) === 1);
    expect(await downloaded(page.getByRole('link', { name: 'Export CSV' }))).toMatch(/Engine 1001/);
    await rows.getByRole('link').click();
    await seen(panel(page, 'Why'), 'Engine 1001 to Fire');
    await seen(panel(page, 'Why'), 'a dispatcher ended it');
    await panel(page, 'Ladder')
      .getByRole('img', { name: /^VCALL_REQ, from radio 1001 to site \d/ })
      .first()
      .waitFor();
    await follow(page, 'Air traffic');
    await seen(panel(page, 'Air traffic'), 'From the site');
    await follow(page, 'Recordings');
    await seen(panel(page, 'Recordings'), /vocoder is configured/);
    const { parts } = JSON.parse(
      await downloaded(page.getByRole('link', { name: 'Vocoder frames' }).first()),
    );
    expect(parts[0].frames.length).toBeGreaterThan(0);

    await follow(page, 'Reports');
    await page.getByRole('img', { name: /Erlangs in each hour/ }).waitFor();
    await follow(page, 'By group');
    await seen(panel(page, 'By group'), 'Fire');
    expect(await downloaded(page.getByRole('link', { name: 'Export CSV' }))).toMatch(/200,Fire/);
  });

  it("cuts a site's link and restores it, then says that the system has gone", async () => {
    await follow(page, 'NOC');
    await page.getByLabel('Simulated site').selectOption('Ridge');
    await button(bar(), 'Cut its link').click();
    await seen(panel(page, 'Alarms'), '▲ No link');
    expect(await wordsIn(tile('Ridge'))).toContain('✕ No link');
    await button(bar(), 'Restore its link').click();
    await seen(tile('Ridge'), '✓ Linked');
    expect(await (await fetch(`${demo.url}/metrics`)).text()).toMatch(/^talkpath_calls_started_total [1-9]/m);

    expect(await demo.stop('SIGINT')).toBe(0);
    await seen(page.getByRole('alert'), 'lost its connection');
  });
});
