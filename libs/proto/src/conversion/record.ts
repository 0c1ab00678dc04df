import { type Conversion, present, within } from './conversion';

export type Loose = Record<string, unknown>;
export type LooseFields = Record<string, Conversion<unknown, unknown>>;

/**
 * Converts each field by its name, and leaves out those that are read as `undefined`.
 *
 * Every table is compiled to functions of its own. One loop for them all would meet a hundred shapes of object, which V8
 * cannot optimise. Only the names, which are this library's own, go into the text.
 */
export function record(fields: LooseFields): Conversion<Loose, Loose> {
  const names = Object.keys(fields).map((name) => JSON.stringify(name));
  const text = `
    return {
      toWire: (value) => ({ ${names.map((name, at) => `${name}: field${at}.toWire(value[${name}])`).join()} }),
      fromWire(value) {
        const received = present(value), read = {};
        let name, part;
        try {
          ${names.map((name, at) => `name = ${name}; part = field${at}.fromWire(received[${name}]); if (part !== undefined) read[${name}] = part;`).join('\n')}
        } catch (error) {
          throw within(name, error);
        }
        return read;
      },
    };`;
  // `vm.compileFunction` would make its objects in Node's first realm, and in any other they would equal nothing.
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const make = new Function('present', 'within', ...names.map((_, at) => `field${at}`), text);
  return (make as (...parts: unknown[]) => Conversion<Loose, Loose>)(
    present,
    within,
    ...Object.values(fields),
  );
}
