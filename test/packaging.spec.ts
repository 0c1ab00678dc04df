import { execFile } from 'node:child_process';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { scratchFolder } from './support/cli';
import { expectWorkingDemo, startDemo } from './support/demo';
import { describeNeeding, ROOT } from './support/needs';

const NOBODY = { uid: 65_534, gid: 65_534 };
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const CONSUMER = `import { type DecodedFrame, fromHex, toHex } from 'talkpath/nxdn-core';
import { decodeLinkControl } from 'talkpath/p25-core';
const hex: string = toHex(fromHex('01'));
// @ts-expect-error It would be accepted if the type had decayed to any.
export const frame: DecodedFrame = hex;
console.log(hex, decodeLinkControl(fromHex('00000400289000A0DF')).type);
`;

/** As in a user's own shell: without what the npm command that runs the tests has exported. */
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(?!config_)|^npm_config_local_prefix$|^NODE_ENV$/.test(name))
    .map((name) => [name, undefined]),
);
const run = (cwd: string, command: string, ...args: string[]) =>
  promisify(execFile)(command, args, { cwd, env: { ...process.env, ...env } });

jest.setTimeout(600_000);
const scratch = scratchFolder();

it('npm start passes on signals and arguments, and repeats no set-up', async () => {
  const demo = await startDemo(['npm', 'start'], join(scratch, 'data'), { cwd: ROOT, env });
  await expectWorkingDemo(demo, 'SIGTERM');
  const { stdout, stderr } = await run(ROOT, 'npm', 'start', '--', '--help');
  expect(stdout).toContain('Usage: talkpath up');
  expect(stderr).not.toMatch(/Installing|Building/);
});

// The git URL takes the last commit, not the working tree.
describeNeeding(
  'CI=true, as it installs from the npm registry',
  process.env.CI === 'true',
  'packaging',
  () => {
    async function installInto(name: string, ...what: string[]): Promise<string> {
      const folder = join(scratch, name);
      mkdirSync(folder);
      writeFileSync(join(folder, 'package.json'), '{ "private": true }');
      await run(folder, 'npm', ...INSTALL, ...what);
      return folder;
    }

    describe('the tarball', () => {
      let folder: string;
      beforeAll(async () => {
        const { stdout } = await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
        folder = await installInto('from-tarball', '--ignore-scripts', join(scratch, stdout.trim()));
      });

      it('runs the demo with no install scripts, for an ordinary user', async () => {
        const home = join(scratch, 'home');
        mkdirSync(home);
        chmodSync(home, 0o777);
        chmodSync(scratch, 0o755);
        const user = process.getuid?.() === 0 ? NOBODY : {};
        const command = [join(folder, 'node_modules/.bin/talkpath'), 'up', '--demo'];
        const options = { ...user, cwd: home, env: { ...env, HOME: home } };
        await expectWorkingDemo(await startDemo(command, join(home, 'data'), options), 'SIGINT');
      });

      it('gives talkpath/nxdn-core and talkpath/p25-core, with types, to ES modules and CommonJS', async () => {
        const sources = ['esm.mts', 'common.cts'];
        for (const name of sources) writeFileSync(join(folder, name), CONSUMER);
        const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
        await run(folder, process.execPath, tsc, '--strict', '--module', 'nodenext', ...sources);
        for (const name of ['esm.mjs', 'common.cjs']) {
          expect((await run(folder, process.execPath, name)).stdout).toBe('01 LC_GRP_V_CH_USR\n');
        }
      });
    });

    it('runs the demo when installed from a git URL', async () => {
      const folder = await installInto('from-git', `git+${pathToFileURL(ROOT).href}`);
      const command = [join(folder, 'node_modules/.bin/talkpath'), 'up', '--demo'];
      await expectWorkingDemo(
        await startDemo(command, join(folder, 'data'), { cwd: folder, env }),
        'SIGTERM',
      );
    });
  },
);
