import type { Path } from './problems';
import { descend, type Tree } from './tree';

/** A tree with only some of the entries of its lists. Its scalars are the original's own. */
export interface Portion {
  tree: Tree;
  /** The same place in the whole tree. */
  locate(path: Path): Path;
}

/** Portions of about `size` values, which between them hold every value. None if the tree is no larger than that. */
export function* portionsOf(root: Tree, size: number): Generator<Portion> {
  const sizes = new Map<Tree, number>();
  const sizeOf = (tree: Tree): number => {
    if (tree.kind === 'scalar') return 1;
    let total = sizes.get(tree) ?? 0;
    if (total > 0) return total;
    for (const child of tree.children.values()) total += sizeOf(child);
    sizes.set(tree, ++total);
    return total;
  };
  const total = sizeOf(root);
  for (let from = 0; total > size && from < total; from += size) {
    const skipped = new Map<Tree, number>();
    const cut = (tree: Tree, start: number): Tree => {
      if (tree.kind === 'scalar' || (start >= from && start + sizeOf(tree) <= from + size)) return tree;
      let at = start + 1;
      const next = (child: Tree) => (at += sizeOf(child)) - sizeOf(child);
      if (tree.kind === 'map')
        return {
          ...tree,
          children: new Map([...tree.children].map(([key, child]) => [key, cut(child, next(child))])),
        };
      const list: Tree = { ...tree, children: [] };
      tree.children.forEach((child, index) => {
        const childStart = next(child);
        if (at <= from || childStart >= from + size) return;
        if (list.children.push(cut(child, childStart)) === 1) skipped.set(list, index);
      });
      return list;
    };
    const tree = cut(root, 0);
    yield {
      tree,
      locate: (path) =>
        path.map((step, depth) =>
          typeof step === 'number'
            ? step + (skipped.get(descend(tree, path.slice(0, depth)).tree) ?? 0)
            : step,
        ),
    };
  }
}
