import { Composer, CST, type Document, isScalar, Lexer, LineCounter, Parser, type YAMLError } from 'yaml';
import { takeBatch } from './batches';
import { LIMITS, overLimit } from './limits';
import { childrenOf, type Node, nodeOf, type Surroundings } from './nodes';
import { DocumentError, type Problem } from './problems';

type Refuse = (cause: string, line?: number) => DocumentError;

const BLANKS = ['comment', 'newline', 'space'];
const TOO_DEEP = `nested deeper than the limit of ${LIMITS.depth} levels`;
const QUOTE_IT = 'if this is part of a name, put the name in quotes';
const EXPLANATIONS: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'this line is indented with a tab; YAML allows only spaces there',
  BLOCK_AS_IMPLICIT_KEY: `check the indentation of this line and the next, or a second ": " on it; ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: 'expected "key: value" here; check for a missing colon, or the space after it',
  TAG_RESOLVE_FAILED: `"!" starts a YAML tag, which has no meaning here; ${QUOTE_IT}`,
};

/** The library takes about a hundred times a text's size in memory, so it is given this much at a time. */
const BATCH_LEXEMES = 20_000;
const MAX_FAULTS = 1_000;

/** Parses the one document that a file must hold. */
export function parseSyntax(file: string, text: string, batchLexemes = BATCH_LEXEMES): Node {
  const refuse: Refuse = (cause, line) => new DocumentError(file, [{ cause, line }]);
  checkLines(text, refuse);

  const lines = new LineCounter();
  const lineAt = (offset: number) => lines.linePos(offset).line;
  let values = 0;
  const around: Surroundings = {
    lineAt,
    taken: new WeakMap(),
    onNode(line) {
      if (++values > LIMITS.values) throw refuse(overLimit('values'), line);
    },
  };
  const faults: YAMLError[] = [];

  function compose(tokens: CST.Token[]): Document.Parsed[] {
    // Checked on the tokens, because composing them recurses.
    for (const token of tokens) {
      if (token.type !== 'document') continue;
      CST.visit(token, ({ key, value }, path) => {
        if (path.length > LIMITS.depth) throw refuse(TOO_DEEP, lineAt((value ?? key ?? token).offset));
      });
    }
    // The library's own check of keys takes quadratic time; ours comes with reading the values.
    const composer = new Composer({
      uniqueKeys: false,
      schema: 'core',
      resolveKnownTags: false,
      keepSourceTokens: true,
    });
    const documents = [...composer.compose(tokens, true, text.length)];
    for (const { errors, warnings } of documents)
      faults.push(...errors.concat(warnings).slice(0, MAX_FAULTS));
    return documents;
  }

  function shed(open: CST.Token): void {
    const batch = takeBatch(open);
    if (batch.length === 0) return;
    const taken = around.taken.get(open) ?? [];
    around.taken.set(open, taken);
    // The stand-in is not one of the file's values.
    values--;
    for (const child of childrenOf(compose(batch)[0].contents, around).slice(1)) taken.push(child);
  }

  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  let lexemes = 0;
  // The parser would keep any number of anchors, tags and separators that have no value between them.
  let marks = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) if (!BLANKS.includes(token.type)) tokens.push(token);
    // Beside the collections, the stack holds the document and a scalar.
    if (parser.stack.length > LIMITS.depth + 2) throw refuse(TOO_DEEP, lineAt(parser.offset));
    if (++lexemes % batchLexemes === 0) parser.stack.forEach(shed);
    if (/^(?:[&!]|[,:?]$)/.test(lexeme)) marks++;
    else if (/^[^\s#]/.test(lexeme)) marks = 0;
    if (faults.length + tokens.length > MAX_FAULTS || marks > MAX_FAULTS) break;
  }
  const documents = compose([...tokens, ...parser.end()]);
  if (faults.length > 0) throw new DocumentError(file, explain(faults, lineAt));
  if (tokens.length > MAX_FAULTS) throw refuse('there are many documents here; a file holds one');
  if (marks > MAX_FAULTS) throw refuse('expected a value here', lineAt(parser.offset));

  const [root, second] = documents.flatMap(({ contents }) =>
    !contents || (isScalar(contents) && contents.source === '') ? [] : [contents],
  );
  if (!root) throw refuse('the file is empty');
  if (second)
    throw refuse('a second document starts here, after "---"; a file holds one', lineAt(second.range[0]));
  return nodeOf(root, lineAt(root.range[0]), around);
}

function checkLines(text: string, refuse: Refuse): void {
  const lineOf = ({ index }: RegExpExecArray) => text.slice(0, index).split('\n').length;
  for (let at = 0, count = 0; (at = text.indexOf('\n', at) + 1) > 0 && at < text.length;)
    if (++count >= LIMITS.lines) throw refuse(overLimit('lines'));

  const oddSpace = /^[ -]*[\u00a0\u2000-\u200b\u202f\u3000]/m.exec(text);
  if (oddSpace) {
    throw refuse(
      'this line is indented with a no-break or other special space; use plain spaces',
      lineOf(oddSpace),
    );
  }

  const oddGap = /^[ -]*\w+:[\u00a0\u2000-\u200b\u202f\u3000]/m.exec(text);
  if (oddGap)
    throw refuse('a no-break or other special space follows the colon; use a plain space', lineOf(oddGap));
}

function explain(faults: YAMLError[], lineAt: Surroundings['lineAt']): Problem[] {
  // One tab upsets everything after it.
  const tabs = faults.filter(({ code }) => code === 'TAB_AS_INDENT');
  const byLine = new Map<number, Problem>();
  for (const { code, pos, message } of tabs.length > 0 ? tabs : faults) {
    const line = lineAt(pos[0]);
    if (!byLine.has(line)) byLine.set(line, { line, cause: EXPLANATIONS[code] ?? message.slice(0, 200) });
  }
  return [...byLine.values()];
}
