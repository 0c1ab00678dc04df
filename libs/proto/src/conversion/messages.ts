import { type Conversion, present, readPart, WireError } from './conversion';
import { type Loose, type LooseFields, record } from './record';

/** A conversion for every field of the domain type. Each must exist on the wire under the same name. */
export type Fields<D, W> = {
  [K in keyof Required<D>]: K extends keyof W
    ? { toWire: (value: D[K]) => W[K]; fromWire: (value: W[K]) => D[K] }
    : never;
};

export function message<D, W>(fields: Fields<D, W>): Conversion<D, W> {
  return record(fields as LooseFields) as unknown as Conversion<D, W>;
}

/** For a domain type that extends `Base`, which on the wire is a message of its own in the field `name`. */
export function extending<Name extends string, Base, BaseWire>(name: Name, base: Conversion<Base, BaseWire>) {
  return <D extends Base, W extends Record<Name, BaseWire | undefined>>(
    fields: Fields<Omit<D, keyof Base>, W>,
  ): Conversion<D, W> => {
    const own = record(fields as LooseFields);
    return {
      toWire: (value) => {
        const sent = own.toWire(value as Loose);
        sent[name] = base.toWire(value);
        return sent as W;
      },
      fromWire: (value) =>
        Object.assign({}, readPart(name, base, present(value)[name]), own.fromWire(value)) as D,
    };
  };
}

/** For a domain type whose one field, `name`, is the whole message on the wire. */
export const holding = <Name extends string, D, W>(
  name: Name,
  inner: Conversion<D, W>,
): Conversion<Record<Name, D>, W> => ({
  toWire: (value) => inner.toWire(value[name]),
  fromWire: (value) => ({ [name]: inner.fromWire(value) }) as Record<Name, D>,
});

/** One member of a union, without its tag. */
export type Variant<D, T> = Omit<Extract<D, { type: T }>, 'type'>;

type Camel<S extends string> = S extends `${infer A}-${infer B}` ? `${A}${Capitalize<Camel<B>>}` : S;
type WithOneof = { kind?: { $case: string; value: unknown } | undefined };
type CaseOf<W extends WithOneof, T extends string> = Extract<W['kind'], { $case: Camel<T> }>;

type Form<D, W> = Fields<D, W> | Conversion<D, W>;

type Variants<D extends { type: string }, W extends WithOneof> = {
  [T in D['type']]: [CaseOf<W, T>] extends [never]
    ? never
    : Form<Omit<Variant<D, T>, Exclude<keyof W, 'kind'>>, CaseOf<W, T>['value']>;
};

/**
 * Pairs a union that is told apart by `type` with a message whose oneof is named `kind`: the type
 * `call-request` is the case `call_request`. `shared` covers the fields outside the oneof. Each
 * variant is a table of fields, or a whole conversion.
 */
export function union<D extends { type: string }, W extends WithOneof>(
  shared: Fields<Pick<D, keyof W & keyof D>, W>,
  variants: Variants<D, W>,
): Conversion<D, W> {
  const outer = record(shared as LooseFields);
  const cases = Object.entries(variants as Record<string, object>).map(([type, form]) => ({
    type,
    $case: type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    inner: 'toWire' in form ? (form as Conversion<Loose, Loose>) : record(form as LooseFields),
  }));
  const byType = new Map(cases.map((form) => [form.type, form]));
  const byCase = new Map<string | undefined, (typeof cases)[number]>(cases.map((form) => [form.$case, form]));
  return {
    toWire: (value) => {
      const found = byType.get(value.type);
      if (!found) throw new Error(`No wire form for ${value.type}`);
      const sent = outer.toWire(value);
      sent.kind = { $case: found.$case, value: found.inner.toWire(value) };
      return sent as W;
    },
    fromWire: (value) => {
      const { kind } = present(value);
      const found = byCase.get(kind?.$case);
      // The decoder drops a case that it does not know, so that looks the same as none.
      if (!found) throw new WireError('missing or unknown kind', true);
      const own = readPart(found.$case, found.inner, kind?.value as Loose);
      return Object.assign({ type: found.type }, outer.fromWire(value), own) as D;
    },
  };
}
