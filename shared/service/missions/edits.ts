import jsonc from 'jsonc-parser';
import { collectFaults, type Warn } from '../../mission/input-error.ts';
import { readDocument } from '../../mission/json.ts';
import type { Mission, Target } from '../../mission/mission.ts';
import { readPlaces, TARGETS } from '../../mission/places/places.ts';
import { decodeText } from '../../mission/text.ts';
import { type ListText, listOf, listTextOf, textOf, withItem, withoutItems } from './list-text.ts';
import { missionText } from './mission-file.ts';

const LIST_NAMES = ['targets', 'satellites', 'locks', 'outcomes'] as const;
export type ListName = (typeof LIST_NAMES)[number];
export type Item = Record<string, unknown>;

/** A mission's file with some edits made to it. It is never mutated, so an edit that is refused leaves no trace. */
export interface Draft {
  /** As it was before the edits to its lists. */
  text: string;
  /** The lists that are written out in it, and where. */
  lists: { [Name in ListName]?: { from: number; to: number; list: ListText } };
  /** Undefined after a change whose effect only a reading of the whole file can tell. */
  mission: Mission | undefined;
}

const LAYOUT = { formattingOptions: { insertSpaces: true, tabSize: 2 } };
/** The library lays out each line that an edit touches, in a time that grows as the square of its length. */
const LONGEST_LINE = 2000;

const treeOf = (text: string): jsonc.Node => jsonc.parseTree(text, [], { allowTrailingComma: true }) as jsonc.Node;

function listsIn(text: string): Draft['lists'] {
  const tree = treeOf(text);
  const lists: Draft['lists'] = {};
  for (const name of LIST_NAMES) {
    const node = jsonc.findNodeAtLocation(tree, [name]);
    if (node?.type === 'array')
      lists[name] = { from: node.offset, to: node.offset + node.length, list: listTextOf(text, node) };
  }
  return lists;
}

/** `mission` is what the bytes were read as. */
export function draftOf(bytes: Uint8Array, mission: Mission): Draft {
  const text = decodeText(bytes, mission.file);
  return { text, lists: listsIn(text), mission };
}

export function draftText({ text, lists }: Draft): string {
  const lastFirst = Object.values(lists).sort((a, b) => b.from - a.from);
  return lastFirst.reduce((whole, { from, to, list }) => whole.slice(0, from) + textOf(list) + whole.slice(to), text);
}

/**
 * Edits the lists of a mission's file in place, so that its comments and defaults stay as they were written.
 * An edit to one target reads no other, so a burst of orders costs little more than one.
 */
export function openForEditing(given: Draft, mission: Mission, warn: Warn) {
  let draft: Draft = { ...given, mission };

  /** Where a list is written in the file. One that is not gets an empty place. */
  function placeOf(name: ListName): { from: number; to: number } {
    if (!draft.lists[name]) {
      const before = draftText(draft);
      const layout = before.split('\n').some(({ length }) => length > LONGEST_LINE) ? {} : LAYOUT;
      const text = jsonc.applyEdits(before, jsonc.modify(before, [name], [], layout));
      draft = { ...draft, text, lists: listsIn(text) };
    }
    return draft.lists[name] as { from: number; to: number };
  }

  /** `targets` are the mission's after the change, if it touches nothing else. */
  function set(name: ListName, list: ListText, targets?: Target[]): void {
    const place = placeOf(name);
    const lists = { ...draft.lists, [name]: { ...place, list } };
    draft = { ...draft, lists, mission: draft.mission && targets && { ...draft.mission, targets } };
  }

  /** The path that the mission gives in place of a list. */
  function fileOf(name: ListName): string | undefined {
    const value = draft.lists[name] ? undefined : jsonc.findNodeAtLocation(treeOf(draft.text), [name])?.value;
    return typeof value === 'string' ? value : undefined;
  }

  /** A list that was in a file of its own moves into the mission. */
  function opened(name: ListName): ListText {
    const held = draft.lists[name]?.list;
    if (held) return held;
    const file = fileOf(name);
    if (file !== undefined)
      warn(`The ${name} of ${file} are now in the mission itself, and that file is no longer read.`);
    const list = listOf(JSON.parse(missionText(mission))[name] ?? []);
    set(name, list);
    return list;
  }

  /** Undefined if the item has a fault or a doubt, which only a reading of the whole file can place. */
  function targetsWith(index: number, item: unknown): Target[] | undefined {
    const doubts: string[] = [];
    const read = () => readPlaces(TARGETS, [readDocument(item as Item, mission.file)], (doubt) => doubts.push(doubt));
    const [target] = collectFaults([], read) ?? [];
    const targets = doubts.length === 0 ? draft.mission?.targets : undefined;
    return target && targets?.toSpliced(index < 0 ? targets.length : index, 1, target);
  }

  return {
    fileOf,
    /** The items of a list, in the mission's order. */
    items: (name: ListName): Item[] => opened(name).pieces.map(({ value }) => value as Item),
    /** Replaces the item at an index, or adds one if that is −1. */
    put(name: ListName, index: number, item: Item): void {
      const list = withItem(opened(name), index, item);
      set(name, list, name === 'targets' ? targetsWith(index, list.pieces.at(index)?.value) : undefined);
    },
    /** Replaces a whole list, for a change to many of its items. Each gets one line. */
    replace: (name: ListName, all: readonly Item[]): void => set(name, listOf(all)),
    remove(name: ListName, index: number): void {
      const list = withoutItems(opened(name), new Set([index]));
      set(name, list, name === 'targets' ? draft.mission?.targets.toSpliced(index, 1) : undefined);
    },
    removeAll: (name: ListName, indices: ReadonlySet<number>): void => set(name, withoutItems(opened(name), indices)),
    draft: (): Draft => draft,
  };
}

export type Editor = ReturnType<typeof openForEditing>;

/** The draft less some targets, with their locks and outcomes. It may be left with none, and still take an edit. */
export function withoutOrders(draft: Draft, mission: Mission, ids: ReadonlySet<string>, warn: Warn): Draft {
  const editor = openForEditing(draft, mission, warn);
  function without<Each>(name: ListName, items: readonly Each[], idOf: (item: Each) => string): Each[] {
    const indices = new Set([...items.keys()].filter((index) => ids.has(idOf(items[index]))));
    if (indices.size > 0) editor.removeAll(name, indices);
    return items.filter((_, index) => !indices.has(index));
  }
  const targets = without('targets', mission.targets, ({ id }) => id);
  const locks = without('locks', mission.locks ?? [], ({ target }) => target);
  const outcomes = without('outcomes', mission.outcomes ?? [], ({ target }) => target);
  // As the reader has it, which leaves out an empty list.
  const left = { ...mission, targets, ...(mission.locks && { locks }), ...(mission.outcomes && { outcomes }) };
  if (locks.length === 0) delete left.locks;
  if (outcomes.length === 0) delete left.outcomes;
  return { ...editor.draft(), mission: left };
}
