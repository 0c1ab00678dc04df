import { CST, Parser } from 'yaml';

/**
 * Takes the finished items out of a collection that the parser still has open, and gives them as a document.
 * The first item stays, since it has no comma, and so do the last two, which the parser may yet change.
 * The document's own first item is a stand-in.
 */
export function takeBatch(open: CST.Token): CST.Token[] {
  if (!CST.isCollection(open) || open.items.length <= 3) return [];
  const { indent } = open;
  const items = open.items.splice(1, open.items.length - 3);
  const { offset } = items[0].start[0] ?? items[0].key ?? items[0].sep?.[0] ?? open;
  const mark = (type: CST.SourceToken['type'], source = ''): CST.SourceToken => ({
    type,
    offset,
    indent,
    source,
  });
  const nothing: CST.FlowScalar = { type: 'scalar', offset, indent, source: '~' };
  const standIn = {
    'block-seq': { start: [mark('seq-item-ind')], value: { ...nothing, end: [mark('newline')] } },
    'block-map': {
      start: [],
      key: nothing,
      sep: [mark('map-value-ind'), mark('space')],
      value: { ...nothing, end: [mark('newline')] },
    },
    'flow-collection': { start: [], key: nothing, sep: [] },
  }[open.type];
  const closing = open.type === 'flow-collection' && {
    end: [open.start.source === '[' ? mark('flow-seq-end', ']') : mark('flow-map-end', '}')],
  };
  // A parser puts the last touches to a collection as it closes it.
  const closer = new Parser();
  closer.stack = [
    { type: 'document', offset, start: [] },
    { ...open, offset, items: [standIn, ...items], ...closing } as CST.Token,
  ];
  return [...closer.end()];
}
