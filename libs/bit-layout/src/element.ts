/** The parts from which a message is described once, to give its encoder, decoder, type and printed form. */
import { BadMessage, type BitReader, type BitWriter, toHex } from './bits';

export interface Scope {
  /** Whatever else a protocol's layouts depend on, such as the kind of channel. */
  [circumstance: string]: unknown;
  /** Octets that the channel offers. */
  room: number;
  /** The other fields at the same level; when reading, only the earlier ones. */
  fields: Readonly<Record<string, unknown>>;
}

/** `Out` is what decoding gives. `In` is what encoding takes, and includes `undefined` if there is a default. */
export interface Element<Out, In = Out> {
  read(reader: BitReader, scope: Scope): Out;
  write(writer: BitWriter, value: In, scope: Scope): void;
  /** An empty string leaves the field out of the printed form. */
  print(value: Out): string;
}

/** Fields in the order they are sent. One whose name starts with `_` is spare. */
export type Layout = Record<string, Element<unknown, unknown>>;

type Named<L> = { [K in keyof L as K extends `_${string}` ? never : K]: L[K] };
type Optionalised<T> = { [K in keyof T as undefined extends T[K] ? never : K]: T[K] } & {
  [K in keyof T as undefined extends T[K] ? K : never]?: T[K];
};
export type Flat<T> = { [K in keyof T]: T[K] };
export type Decoded<L extends Layout> = Flat<
  Optionalised<Named<{ [K in keyof L]: ReturnType<L[K]['read']> }>>
>;
export type Encodable<L extends Layout> = Flat<
  Optionalised<Named<{ [K in keyof L]: Parameters<L[K]['write']>[1] }>>
>;

export function invalid(what: string): never {
  throw new BadMessage('invalid', what);
}

/** A reserved value makes a received message invalid, and may not be sent (TS 1-A §9.1). */
export function uint(width: number, valid: (value: number) => boolean = () => true): Element<number> {
  const check = (value: number) => (valid(value) ? value : invalid(`${value} is reserved`));
  return {
    read: (reader) => check(reader.uint(width)),
    write: (writer, value) => writer.uint(width, check(value)),
    print: String,
  };
}

export const flag: Element<boolean, boolean | undefined> = {
  read: (reader) => reader.uint(1) === 1,
  write: (writer, value) => writer.uint(1, value ? 1 : 0),
  print: (value) => (value ? 'yes' : ''),
};

export const spare = (width: number): Element<undefined> => ({
  read: (reader) => void reader.uint(width),
  write: (writer) => writer.uint(width, 0),
  print: () => '',
});

/** Takes no bits. It tells apart two formats that share a name. */
export const constant = <const T extends string>(value: T): Element<T> => ({
  read: () => value,
  write: () => undefined,
  print: String,
});

/** Values that are not listed are reserved. */
export function oneOf<const T extends string | number>(width: number, names: Record<number, T>): Element<T> {
  const codes = new Map(Object.entries(names).map(([code, name]) => [name, Number(code)]));
  return {
    read(reader) {
      const code = reader.uint(width);
      return names[code] ?? invalid(`${code} is reserved`);
    },
    write: (writer, value) =>
      writer.uint(width, codes.get(value) ?? invalid(`${value} is not one of its values`)),
    print: String,
  };
}

/** A set of members as a bit mask; `members` names the bits in the order they are sent. */
export function bitSet<const T extends string | number>(
  members: readonly T[],
): Element<T[], readonly T[] | undefined> {
  return {
    read: (reader) => members.filter(() => reader.uint(1) === 1),
    write(writer, value = []) {
      const stranger = value.find((member) => !members.includes(member));
      if (stranger !== undefined) invalid(`${stranger} is not one of its values`);
      for (const member of members) writer.uint(1, value.includes(member) ? 1 : 0);
    },
    print: (value) => value.join(','),
  };
}

/** A fixed number of octets, or as many as `count` finds room for. */
export function bytes(count: number | ((scope: Scope) => number)): Element<Uint8Array> {
  return {
    read: (reader, scope) => reader.bytes(typeof count === 'number' ? count : count(scope)),
    write(writer, value) {
      if (typeof count === 'number' && value.length !== count)
        invalid(`it takes ${count} octets, not ${value.length}`);
      writer.bytes(value);
    },
    print: toHex,
  };
}

/** May be left out when encoding, and is left out of the printed form when it has the default. */
export function withDefault<Out, In>(element: Element<Out, In>, fallback: In): Element<Out, In | undefined> {
  return {
    read: (reader, scope) => element.read(reader, scope),
    write: (writer, value, scope) => element.write(writer, value ?? fallback, scope),
    print: (value) => ((value as unknown) === fallback ? '' : element.print(value)),
  };
}

export function when<Out, In>(
  present: (scope: Scope) => unknown,
  element: Element<Out, In>,
): Element<Out | undefined, In | undefined> {
  return {
    read: (reader, scope) => (present(scope) ? element.read(reader, scope) : undefined),
    write(writer, value, scope) {
      if (present(scope)) element.write(writer, value as In, scope);
      else if (value !== undefined) invalid('the other fields leave no place for it');
    },
    print: (value) => (value === undefined ? '' : element.print(value)),
  };
}

export function struct<L extends Layout>(layout: L): Element<Decoded<L>, Encodable<L>> {
  const entries = Object.entries(layout).map(([name, element]) => ({ name, element }));
  return {
    read(reader, outer) {
      const fields: Record<string, unknown> = {};
      const scope = { ...outer, fields };
      for (const { name, element } of entries) {
        try {
          const value = element.read(reader, scope);
          if (value !== undefined) fields[name] = value;
        } catch (error) {
          throw named(name, error);
        }
      }
      return fields as Decoded<L>;
    },
    write(writer, value, outer) {
      if (value === undefined) invalid('it is missing');
      const fields: Record<string, unknown> = value;
      const scope = { ...outer, fields };
      for (const { name, element } of entries) {
        try {
          element.write(writer, fields[name], scope);
        } catch (error) {
          throw named(name, error);
        }
      }
    },
    print(value) {
      const text = printFields(layout, value);
      return text && `(${text})`;
    },
  };
}

export function printFields(layout: Layout, fields: Readonly<Record<string, unknown>>): string {
  return Object.entries(layout)
    .flatMap(([name, element]) => {
      const text = element.print(fields[name]);
      if (text === '') return [];
      return fields[name] === true ? name : `${name}=${text}`;
    })
    .join(' ');
}

function named(name: string, error: unknown): unknown {
  if (error instanceof Error) error.message = `${name}: ${error.message}`;
  return error;
}
