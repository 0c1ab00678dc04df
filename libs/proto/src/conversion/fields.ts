import { type Conversion, present, readPart, WireError } from './conversion';

/** A value that is the same on both sides. `D` may be a branded form of `W`. */
export function checked<W, D extends W = W>(
  expected: string,
  accepts: (value: W) => boolean,
): Conversion<D, W> {
  return {
    toWire: (value) => value,
    fromWire: (value) => {
      if (accepts(present(value))) return value as D;
      throw new WireError(`expected ${expected}${typeof value === 'number' ? `, not ${value}` : ''}`);
    },
  };
}

export const flag = checked<boolean>('true or false', () => true);

/** A flag for which absent and false mean the same. */
export const mark: Conversion<boolean | undefined, boolean> = {
  toWire: (value) => value ?? false,
  fromWire: (value) => value || undefined,
};

export const whole = <D extends number = number>(min: number, max = Number.MAX_SAFE_INTEGER) =>
  checked<number, D>(
    `a whole number from ${min} to ${max}`,
    (n) => Number.isInteger(n) && n >= min && n <= max,
  );

/** A time or a duration. It may be negative, because clocks step, but adding 1 must still change it. */
export const milliseconds = checked<number>('a time in milliseconds', (ms) => Math.abs(ms) < 2 ** 52);

export const text = (min: number, max: number) =>
  checked<string>(`${min} to ${max} characters`, ({ length }) => length >= min && length <= max);

export const octets = (count: number, most = count): Conversion<Uint8Array, Buffer> => ({
  toWire: (value) => Buffer.from(value),
  fromWire: (value) => {
    const { length } = present(value);
    if (length < count || length > most)
      throw new WireError(`expected ${count}${most > count ? ` to ${most}` : ''} octets, not ${length}`);
    // A copy, since a decoded field is a view that keeps the whole message alive.
    return Uint8Array.from(present(value));
  },
});

/** Adds a rule that what arrives must also meet. */
export const refined = <D, W>(
  inner: Conversion<D, W>,
  expected: string,
  accepts: (value: D) => boolean,
): Conversion<D, W> => ({
  toWire: inner.toWire,
  fromWire: (value) => {
    const read = inner.fromWire(value);
    if (!accepts(read)) throw new WireError(`expected ${expected}`);
    return read;
  },
});

type Constant<S extends string> = S extends `${infer A}-${infer B}`
  ? `${Uppercase<A>}_${Constant<B>}`
  : Uppercase<S>;

/** Pairs `half-rate` with `HALF_RATE`. It does not compile if the proto lacks one of the names. */
export function enumeration<D extends string, E extends Record<Constant<D>, number>>(
  names: readonly D[],
  constants: E,
): Conversion<D, E[keyof E]> {
  const byName = new Map(
    names.map((name) => [name, constants[name.toUpperCase().replaceAll('-', '_') as keyof E]]),
  );
  const byNumber = new Map([...byName].map(([name, number]) => [number, name]));
  return {
    toWire: (name) => byName.get(name) as E[keyof E],
    fromWire: (value) => {
      if (!value) throw new WireError('missing');
      const name = byNumber.get(value);
      if (name === undefined) throw new WireError(`unknown value ${Number(value)}`, true);
      return name;
    },
  };
}

export const optional = <D, W>(inner: Conversion<D, W>): Conversion<D | undefined, W | undefined> => ({
  toWire: (value) => (value === undefined ? undefined : inner.toWire(value)),
  fromWire: (value) => (value === undefined ? undefined : inner.fromWire(value)),
});

export const list = <D, W>(item: Conversion<D, W>): Conversion<D[], W[]> => ({
  toWire: (values) => values.map((value) => item.toWire(value)),
  fromWire: (values) => present(values).map((value, at) => readPart(at, item, value)),
});

/** A list for which absent and empty mean the same. */
export const listIfAny = <D, W>(item: Conversion<D, W>): Conversion<D[] | undefined, W[]> => ({
  toWire: (values) => list(item).toWire(values ?? []),
  fromWire: (values) => (values?.length ? list(item).fromWire(values) : undefined),
});

/** A list that leaves out the items that only a later version would understand. */
export const openList = <D, W>(item: Conversion<D, W>): Conversion<D[], W[]> => ({
  toWire: list(item).toWire,
  fromWire: (values) =>
    present(values).flatMap((value, at) => {
      try {
        return [readPart(at, item, value)];
      } catch (error) {
        if (error instanceof WireError && error.unrecognised) return [];
        throw error;
      }
    }),
});
