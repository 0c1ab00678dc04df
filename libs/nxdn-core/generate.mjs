// Writes the type declarations of `talkpath/nxdn-core` and `talkpath/p25-core` into dist/types.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { hashSources, ROOT } from '../../tools/freshness.mjs';

const outDir = join(ROOT, 'dist/types');
const entry = join(outDir, 'index.d.ts');
const heading = `// Generated from sources with SHA-256 ${hashSources(['libs/bit-layout', 'libs/dsp', 'libs/nxdn-core', 'libs/p25-core', 'libs/radio-port'])}\n`;

/** Our aliases mean nothing outside the workspace. */
const withRelativeImports = (text, file) =>
  text.replace(/(?<=['"])@talkpath\/([\w-]+)(?=['"])/g, (_, lib) =>
    relative(dirname(file), join(outDir, lib, 'src/index')),
  );

if (!existsSync(entry) || !readFileSync(entry, 'utf8').startsWith(heading)) {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
  const program = ts.createProgram(
    ['nxdn-core', 'p25-core'].map((lib) => join(ROOT, 'libs', lib, 'src/index.ts')),
    {
      ...ts.parseJsonConfigFileContent({ ...config, files: [] }, ts.sys, ROOT).options,
      types: [],
      noEmit: false,
      // `npm run typecheck` does the checking.
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: join(ROOT, 'libs'),
      outDir,
    },
  );
  rmSync(outDir, { recursive: true, force: true });
  const { diagnostics } = program.emit(undefined, (file, text) => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, withRelativeImports(text, file));
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  writeFileSync(entry, `${heading}export * from './nxdn-core/src/index';\n`);
}
