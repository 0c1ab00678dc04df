import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, talkpath } from './support/cli';
import { ROOT } from './support/needs';
import { eachMeetsItsExpectations, simulate } from './support/simulate';

const SCENARIOS = join(ROOT, 'examples/scenarios');
const folder = scratchFolder();

function variant(from: string, to: string) {
  const text = readFileSync(join(SCENARIOS, 'group-call.yaml'), 'utf8').replace(
    'air: {',
    'air: { model: frames,',
  );
  expect(text).toContain(from);
  writeFileSync(join(folder, 'variant.yaml'), text.replace(from, to));
  return talkpath(['simulate', join(folder, 'variant.yaml')]);
}

eachMeetsItsExpectations(
  SCENARIOS,
  readdirSync(SCENARIOS, { recursive: true }).filter((name) =>
    /^(?!plans|conformance|wide-area).*yaml$/.test(name),
  ),
);

it('goes on past a scenario that fails, and then fails', () => {
  const { status, stdout, stderr } = talkpath([
    'simulate',
    join(folder, 'none.yaml'),
    join(SCENARIOS, 'busy-queue.yaml'),
    '--quiet',
  ]);
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining('Invariants broken: 0'),
    expect.stringContaining('none.yaml'),
  ]);
});

it('replays a seed exactly, and runs differently with another', () => {
  const run = (seed: string) => simulate(join(SCENARIOS, 'rush-hour.yaml'), '--seed', seed).messages;
  const first = run('7');
  expect(run('7')).toEqual(first);
  expect(run('8')).not.toEqual(first);
});

it.each(['core-faults.yaml', 'takeovers.yaml', 'everything.yaml', 'every-service.yaml', 'wide-area.yaml'])(
  '%s holds over several seeds',
  (name) => {
    expect(simulate(join(SCENARIOS, 'faults', name), '--seeds', '3')).toMatchObject({
      seeds: 3,
      failures: [],
    });
  },
);

it.each([
  ['448', "an emergency whose channel another zone took during a leader's first moments"],
  ['540', 'a page that outlasts two leaders'],
  ['775', 'a talker who follows one whose end was lost'],
  ['814', "another zone's grant that was meant for a gateway before it restarted"],
  ['985', 'a call that two zones put on two channels of a site'],
])('wide-area seed %s answers %s', (seed) => {
  expect(simulate(join(SCENARIOS, 'faults/wide-area.yaml'), '--seed', seed).violations).toEqual([]);
});

it("does not start an emergency's hold again when a leader hears first from a site that joined it late", () => {
  expect(simulate(join(SCENARIOS, 'faults/everything.yaml'), '--seed', '22').violations).toEqual([]);
});

it.each([
  ['301', 'while the control channel was carrying another'],
  ['696', 'just after it had asked again'],
])('every-service seed %s answers a caller whose call ended %s', (seed) => {
  expect(simulate(join(SCENARIOS, 'faults/every-service.yaml'), '--seed', seed).violations).toEqual([]);
});

it('counts what the radios lose when the fault is one that they do notice', () => {
  const text = readFileSync(join(SCENARIOS, 'faults/core-faults.yaml'), 'utf8');
  const worse = text
    .replace('fault: freeze', 'fault: gateway, site: 2')
    .replace('../plans', join(SCENARIOS, 'plans'));
  writeFileSync(join(folder, 'worse.yaml'), worse);
  const { status, stdout } = talkpath(['simulate', join(folder, 'worse.yaml'), '--quiet']);
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/FAILED +callsDropped.*FAILED +voiceFramesLost/s),
  ]);
});

it('prints a ladder and a summary', () => {
  const { stdout } = talkpath(['simulate', join(SCENARIOS, 'group-call.yaml')]);
  expect(stdout).toMatch(/^ +\d\.\d{3} {2}│ +← ch11 +│ +│ +VCALL_ASSGN source=1001 destination=200 .*×3/m);
  expect(stdout).toContain('Expectations met: 14 of 14. Invariants broken: 0.');
});

it.each([
  [
    'a message that never comes',
    'destination=200 channel=2',
    'destination=200 channel=3',
    /no "VCALL_ASSGN .*channel=3"/,
  ],
  ['messages out of order', 'DISC ch2 cause=controllerTimer', 'REG_REQ', /no "REG_REQ" after/],
  ['a barred message', 'site: 4, never', 'site: 3, never', /never sees VCALL_ASSGN, but seen at/],
  ['speech that is not heard', 'radio: 1002-1004, hears', 'radio: 1005, hears', /heard 0 of 50/],
  ['speech that should not be heard', 'radio: 1005, hears', 'radio: 1002, hears', /heard 50 of 50/],
  ['another outcome', 'outcomes: [sent]', 'outcomes: [refused]', /ended in sent/],
  [
    'another frame',
    'destination=200 channel=2',
    'destination=200 via=multipurpose',
    /no "VCALL_ASSGN .*via=multipurpose/,
  ],
  ['another display', 'outcomes: [sent]', 'displays: [hello]', /displayed nothing/],
  ['data that was never sent', 'outcomes: [sent]', 'getsDataOf: 1002', /got 0 for the 0 sent/],
  ['a slow link', 'linkWithinMs: 560', 'linkWithinMs: 200', /it took \d+ ms/],
])('fails on %s', (_, from, to, cause) => {
  const { status, stdout, stderr } = variant(from, to);
  expect([status, stdout]).toEqual([1, expect.stringContaining('FAILED')]);
  expect(stderr).toMatch(cause);
});

it.each([
  ['never: [VCALL_REQ]', 'never: [VCALL_RQ]', /variant\.yaml.*no message called VCALL_RQ/s],
  ['never: [VCALL_REQ]', 'never: [VCALL_REQ src=1]', /no field "src"/],
  ['site: 4, never', 'site: 9, never', /site 9, which its plan does not have/],
  ['at: 4, radio: 1001', 'at: 4, radio: 1099', /no simulated radio 1099/],
  ['talk: 2 }', 'talk: 2, power: off }', /exactly one of/],
  ['never: [VCALL_REQ]', 'never: [VCALL_REQ via=air]', /via is one of/],
  ['talk: 2 }', 'talk: 2, to: 1002, dial: "1" }', /at most one of/],
  ['talk: 2 }', 'say: missing.wav }', /missing\.wav/],
])('refuses a scenario with %s as %s', (from, to, cause) => {
  const { status, stdout, stderr } = variant(from, to);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(cause);
});
