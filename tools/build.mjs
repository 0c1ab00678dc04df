// Generates code, then bundles each entry point into dist/. Packages stay external.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { hashSources, recordBuild, ROOT } from './freshness.mjs';

process.chdir(ROOT);
const whole = !process.argv.includes('--bundle-only');
// Taken first, so that an edit during the build leaves it stale.
const sources = hashSources();

// A project that needs more than bundling keeps the step in its own generate.mjs.
if (whole) {
  for (const folder of ['libs', 'apps']) {
    for (const project of readdirSync(folder).sort()) {
      const step = join(ROOT, folder, project, 'generate.mjs');
      if (existsSync(step)) await import(pathToFileURL(step).href);
    }
  }
}

await build({
  entryPoints: {
    talkpath: 'apps/cli/src/main.ts',
    decode: 'apps/cli/src/decode-main.ts',
    'air-worker': 'apps/cli/src/air/air-worker.ts',
    'modem-worker': 'apps/site-gateway/src/modem/modem-worker.ts',
    'soapy-process': 'libs/radio/src/soapy/soapy-process.ts',
    'analysis-worker': 'apps/site-gateway/src/instruments/analysis-worker.ts',
    'kafka-worker': 'libs/event-log/src/kafka/kafka-worker.ts',
    'bulk-worker': 'libs/provisioning/src/bulk/bulk-worker.ts',
    'nxdn-core': 'libs/nxdn-core/src/index.ts',
    'p25-core': 'libs/p25-core/src/index.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  packages: 'external',
  tsconfig: 'tsconfig.json',
  logLevel: 'warning',
});

if (whole) recordBuild(sources);
