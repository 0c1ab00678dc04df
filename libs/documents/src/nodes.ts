import { type CST, isAlias, isMap, isScalar, isSeq, type ParsedNode, type Scalar } from 'yaml';

export interface ScalarNode {
  kind: 'scalar';
  line: number;
  value: unknown;
  written: string;
  asYamlReadsIt: unknown;
}

/** A value as it is written, in a small part of the memory that the library's node takes. */
export type Node = { line: number; anchor?: string; key?: string } & (
  | ScalarNode
  | { kind: 'alias'; name: string }
  /** A child of a map has the line of its key, and the key itself if that is a scalar. */
  | { kind: 'map' | 'list'; children: Node[] }
);

export interface Surroundings {
  lineAt: (offset: number) => number;
  /** For each collection, the children that were taken out after its first. */
  taken: WeakMap<CST.Token, Node[]>;
  onNode: (line: number) => void;
}

export function nodeOf(parsed: ParsedNode | null, line: number, around: Surroundings, key?: string): Node {
  around.onNode(line);
  const anchor = parsed?.anchor;
  if (isAlias(parsed)) return { kind: 'alias', line, key, name: parsed.source };
  if (!isMap(parsed) && !isSeq(parsed)) return scalarOf(isScalar(parsed) ? parsed : undefined, line, key);
  const kept = childrenOf(parsed, around);
  const taken = parsed.srcToken && around.taken.get(parsed.srcToken);
  const children = taken ? kept.slice(0, 1).concat(taken, kept.slice(1)) : kept;
  return { kind: isMap(parsed) ? 'map' : 'list', line, key, anchor, children };
}

export function childrenOf(parsed: ParsedNode | null, around: Surroundings): Node[] {
  const lineOf = ({ range }: ParsedNode) => around.lineAt(range[0]);
  if (isSeq(parsed)) return parsed.items.map((item) => nodeOf(item, lineOf(item), around));
  if (!isMap(parsed)) return [];
  return parsed.items.map(({ key, value }) =>
    nodeOf(value, lineOf(key), around, isScalar(key) ? key.source : undefined),
  );
}

/** YAML would turn the name 007 into 7 and 1.10 into 1.1, so such a number starts out as text. */
function scalarOf(scalar: Scalar.Parsed | undefined, line: number, key?: string): Node {
  const { value = null, source: written = '', anchor } = scalar ?? {};
  const respelt = typeof value === 'number' && String(value) !== written;
  return {
    kind: 'scalar',
    line,
    key,
    anchor,
    value: respelt ? written : value,
    written,
    asYamlReadsIt: value,
  };
}
