import { spawn } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CHECKERS } from './checkers';
import { MANUAL } from './dispatch-roles';
import { describeNeeding, ROOT } from './needs';
import { until } from './until';

const PYTHON_BIN = join(CHECKERS, '../grpc/bin');

interface Rig {
  dataDir: string;
  address(): string;
  press(unit: number): unknown;
  displayed(unit: number): string[];
}

/** Declares the test of the manual's commands, for the system of test/dispatch-api.spec.ts. */
export function testManual({ dataDir, address, press, displayed }: Rig): void {
  describeNeeding(
    'grpcio-tools (run: node tools/checkers.mjs grpc)',
    existsSync(PYTHON_BIN),
    'the commands in the manual',
    () => {
      const blockUnder = (heading: string) =>
        new RegExp(`^### ${heading}\n[^#]*?\`\`\`sh\n([^\`]+)`, 'm').exec(MANUAL)[1];
      const env = { ...process.env, TALKPATH_DATA_DIR: dataDir };

      /** In a folder that looks like a checkout, but for the files that the commands make. */
      function shell(commands: string, cwd = dataDir) {
        const child = spawn('sh', ['-eu', '-c', commands], { cwd, env, detached: true });
        const run = { output: '', ended: false, stop: () => run.ended || process.kill(-child.pid) };
        child.on('close', () => (run.ended = true));
        for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.output += text));
        return run;
      }

      beforeAll(async () => {
        for (const name of ['libs', 'examples', 'node_modules'])
          symlinkSync(join(ROOT, name), join(dataDir, name));
        Object.assign(env, {
          ADDRESS: address(),
          PATH: [PYTHON_BIN, join(ROOT, 'node_modules/.bin'), env.PATH].join(delimiter),
        });
        const made = shell(`${blockUnder('A token')}echo "token $TOKEN"`, ROOT);
        await until(() => made.ended, 90_000);
        expect(made.output).toMatch(/^token \S+$/m);
        Object.assign(env, { TOKEN: /^token (\S+)$/m.exec(made.output)[1] });
      });

      it('let buf curl, and the Python and TypeScript clients made from the protos, follow a call and send a status', async () => {
        const watch = shell(blockUnder('Follow calls with buf'));
        const programs = ['Python', 'TypeScript'].map((language) => shell(blockUnder(language)));
        const runs = [watch, ...programs];
        try {
          await until(
            () => runs.every(({ output, ended }) => ended || /"reset": true|watching/.test(output)),
            90_000,
          );
          press(1001);
          await until(() => watch.ended || watch.output.includes('CALL_STATE_ENDED'));
          expect(watch.output).toMatch(/"transmission": \{[^]*"unitAlias": "Engine 1001"[^]*"endTime"/);
          const health =
            'buf curl --protocol grpc --http2-prior-knowledge http://$ADDRESS/grpc.health.v1.Health/Check';
          const sent = shell(blockUnder('Send a status with buf') + health);
          await until(() => [sent, ...programs].every(({ ended }) => ended));
          expect(sent.output).toMatch(/"outcome": "OUTCOME_DELIVERED"[^]*"status": "SERVING"/);
        } finally {
          for (const run of runs) run.stop();
        }
        for (const { output } of programs)
          expect(output).toMatch(
            /watching\n(\S+) 1001 Engine 1001 talks\n\1 1001 Engine 1001 stops\n\1 ended: hold-expired\nOUTCOME_DELIVERED\n$/,
          );
        expect(displayed(1001).slice(-3).sort()).toEqual(
          [7, 8, 9].map((value) => `status ${value} from 9001`),
        );
      });
    },
  );
}
