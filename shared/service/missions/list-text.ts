import jsonc from 'jsonc-parser';

/** One item of a list in a JSON file, with the spaces and comments that go with it. */
interface Piece {
  /** From the end of the line of the item before. */
  lead: string;
  text: string;
  /** Between the item and its comma. */
  gap: string;
  /** After the comma, to the end of the line. */
  remark: string;
  value: unknown;
}

/** The text of a list, cut up so that an item can be changed without reading the others again. It is never mutated. */
export interface ListText {
  pieces: readonly Piece[];
  hasTrailingComma: boolean;
  /** Before the closing bracket. */
  tail: string;
}

const OWN_LINE = '\n    ';
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

/** Cuts up what stands between two items, or between the last and the bracket. */
function between(text: string) {
  const bare = text.replace(COMMENT, (comment) => ' '.repeat(comment.length));
  const comma = bare.indexOf(',');
  const lineEnd = Math.max(comma + 1, bare.indexOf('\n', comma + 1));
  return {
    hasComma: comma >= 0,
    gap: text.slice(0, Math.max(0, comma)),
    remark: text.slice(comma + 1, lineEnd),
    rest: text.slice(lineEnd),
  };
}

export function listTextOf(file: string, { offset, length, children = [] }: jsonc.Node): ListText {
  const startOf = (index: number): number => children[index]?.offset ?? offset + length - 1;
  let after = { hasComma: false, gap: '', remark: '', rest: file.slice(offset + 1, startOf(0)) };
  const pieces = children.map((node, index): Piece => {
    const [lead, end] = [after.rest, node.offset + node.length];
    after = between(file.slice(end, startOf(index + 1)));
    const text = file.slice(node.offset, end);
    return { lead, text, gap: after.gap, remark: after.remark, value: jsonc.getNodeValue(node) };
  });
  return { pieces, hasTrailingComma: after.hasComma, tail: after.rest };
}

export function textOf({ pieces, hasTrailingComma, tail }: ListText): string {
  const items = pieces.map(({ lead, text, gap, remark }, index) => {
    const next = pieces[index + 1];
    // An item that has come up behind a line comment must not become part of it.
    const lineBreak = remark.includes('//') && !(next?.lead ?? tail).startsWith('\n') ? '\n' : '';
    return lead + text + gap + (next || hasTrailingComma ? ',' : '') + remark + lineBreak;
  });
  return `[${items.join('')}${tail}]`;
}

/** An item, laid out as `model` is. */
function pieceOf(item: unknown, model?: Piece): Piece {
  const lead = model ? (/\n?[ \t]*$/.exec(model.lead)?.[0] ?? '') : OWN_LINE;
  const isSpread = lead.startsWith('\n') && model?.text.includes('\n');
  const text = isSpread ? JSON.stringify(item, null, 2).replaceAll('\n', lead) : JSON.stringify(item);
  return { lead, text, gap: '', remark: '', value: JSON.parse(text) };
}

/** A list with one line for each item. */
export function listOf(items: readonly unknown[]): ListText {
  return { pieces: items.map((item) => pieceOf(item)), hasTrailingComma: false, tail: items.length > 0 ? '\n  ' : '' };
}

/** Replaces the item at an index, or adds one if that is −1. */
export function withItem(list: ListText, index: number, item: unknown): ListText {
  const { pieces } = list;
  const { text, value, ...layout } = pieceOf(item, pieces.at(index));
  if (index >= 0) return { ...list, pieces: pieces.with(index, { ...pieces[index], text, value }) };
  const tail = pieces.length === 0 && list.tail === '' ? '\n  ' : list.tail;
  return { ...list, tail, pieces: [...pieces, { ...layout, text, value }] };
}

/** The comments above and beside an item go with it. */
export const withoutItems = (list: ListText, indices: ReadonlySet<number>): ListText => ({
  ...list,
  pieces: list.pieces.filter((_, index) => !indices.has(index)),
});
