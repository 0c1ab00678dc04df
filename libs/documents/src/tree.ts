import { LIMITS, overLimit } from './limits';
import type { Node, ScalarNode } from './nodes';
import { DocumentError, type Path } from './problems';

/** A value and the line that it is on, with aliases and merges resolved. */
export type Tree = { line: number } & (
  { kind: 'map'; children: Map<string, Tree> } | { kind: 'list'; children: Tree[] } | ScalarNode
);

/** Follows a path as far as it exists. */
export function descend(root: Tree, path: Path): { tree: Tree; found: boolean } {
  let tree = root;
  for (const step of path) {
    const child =
      tree.kind === 'map'
        ? tree.children.get(String(step))
        : tree.kind === 'list'
          ? tree.children[Number(step)]
          : undefined;
    if (!child) return { tree, found: false };
    tree = child;
  }
  return { tree, found: true };
}

export function valueOf(tree: Tree): unknown {
  if (tree.kind === 'scalar') return tree.value;
  if (tree.kind === 'list') return tree.children.map(valueOf);
  return Object.fromEntries([...tree.children].map(([key, child]) => [key, valueOf(child)]));
}

export function buildTree(file: string, root: Node): Tree {
  const anchors = new Map<string, Tree>();
  const problems: DocumentError['problems'] = [];
  let values = 0;

  function count(line: number, depth: number): void {
    if (++values <= LIMITS.values && depth <= LIMITS.depth) return;
    const cause =
      depth > LIMITS.depth ? `the file is over the limit of ${LIMITS.depth} levels` : overLimit('values');
    throw new DocumentError(file, [{ line, cause: `with its aliases written out, ${cause}` }]);
  }

  function copy(tree: Tree, aliasLine: number, depth: number): Tree {
    count(aliasLine, depth);
    const copyChild = (child: Tree) => copy(child, aliasLine, depth + 1);
    if (tree.kind === 'scalar') return { ...tree };
    if (tree.kind === 'list') return { ...tree, children: tree.children.map(copyChild) };
    return { ...tree, children: new Map([...tree.children].map(([key, child]) => [key, copyChild(child)])) };
  }

  function build(node: Node, path: Path): Tree {
    const { line } = node;
    if (node.kind === 'alias') {
      const target = anchors.get(node.name);
      if (target) return { ...copy(target, line, path.length), line };
      problems.push({ line, path, cause: `no complete anchor &${node.name} comes before this alias` });
      return { kind: 'scalar', line, value: null, written: '', asYamlReadsIt: null };
    }
    count(line, path.length);
    let tree: Tree;
    if (node.kind === 'scalar') tree = node;
    else if (node.kind === 'map') tree = { kind: 'map', line, children: entriesOf(node.children, path) };
    else tree = { kind: 'list', line, children: node.children.map((item, at) => build(item, [...path, at])) };
    if (node.anchor) anchors.set(node.anchor, tree);
    return tree;
  }

  function entriesOf(entries: Node[], path: Path): Map<string, Tree> {
    const own = new Map<string, Tree>();
    const merged: Tree[][] = [];
    for (const entry of entries) {
      const { key, line } = entry;
      if (key === undefined) {
        problems.push({
          line,
          path,
          cause: 'a key must be a plain word; put text that has { or [ in quotes',
        });
        continue;
      }
      const child = build(entry, [...path, key]);
      const first = own.get(key);
      if (key === '<<') merged.push(child.kind === 'list' ? child.children : [child]);
      else if (!first) own.set(key, child);
      else problems.push({ line, path: [...path, key], cause: `already given on line ${first.line}` });
    }
    for (const source of merged.flat()) {
      if (source.kind !== 'map')
        problems.push({ line: source.line, path, cause: '"<<" can merge only keys' });
      else for (const [key, child] of source.children) if (!own.has(key)) own.set(key, child);
    }
    return own;
  }

  const tree = build(root, []);
  if (problems.length > 0) throw new DocumentError(file, problems);
  return tree;
}
