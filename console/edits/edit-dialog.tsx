import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Interval } from '../../shared/mission/time.ts';
import type { Desk, Preview } from '../data/desk.ts';
import type { Edit } from '../data/edits.ts';
import { profit, signed } from '../model/format.ts';
import type { Scene } from '../model/scene.ts';
import { ChangeList, tallyOf } from '../panels/changes.tsx';
import { Dialog } from './dialog.tsx';

/** What every dialog of a mission is given. */
export interface TaskProps {
  scene: Scene;
  desk: Desk;
  /** `id` is that of an order which has just been added. */
  onClose(id?: string): void;
}

interface Props extends TaskProps {
  title: string;
  /** It throws if the form makes no sense. */
  editOf(form: FormData): Edit;
  /** More to show with an edit's preview. */
  beside?(edit: Edit): ComponentChildren;
  /** The form. Without one, the preview is asked for at once. */
  children?: ComponentChildren;
}

function Effect({ preview, period }: { preview: Preview | undefined; period: Interval }): JSX.Element {
  if (!preview) return <p>The edit is sound, but there is too much to plan for a preview.</p>;
  const { changes, expectedProfit, profitChange, warnings } = preview;
  return (
    <>
      <p>
        {tallyOf(changes)}
        {changes.length > 0 && ` The expected profit would be ${profit(expectedProfit)} (${signed(profitChange)}).`}
      </p>
      {warnings.map((warning) => (
        <p key={warning} class="note">
          {warning}
        </p>
      ))}
      <ChangeList changes={changes} period={period} />
    </>
  );
}

/** An edit is confirmed only as it was previewed: a change to the form takes the preview away. */
export function EditDialog({ title, editOf, beside, scene, desk, onClose, children }: Props): JSX.Element {
  const [seen, setSeen] = useState<{ edit: Edit; preview: Preview | undefined }>();
  const inputs = useRef(0);

  async function submit(form: FormData): Promise<void> {
    if (seen) return desk.make(seen.edit).then(() => onClose(seen.edit.adds));
    const [edit, before] = [editOf(form), inputs.current];
    const preview = await desk.preview(edit);
    if (inputs.current === before) setSeen({ edit, preview });
  }

  function onInput(): void {
    inputs.current++;
    setSeen(undefined);
  }

  return (
    <Dialog
      title={title}
      verb={seen ? 'Confirm' : 'Preview'}
      submit={submit}
      isEager={!children}
      onClose={() => onClose()}
    >
      {children && (
        <div class="fields" onInput={onInput}>
          {children}
        </div>
      )}
      <div aria-live="polite">
        {seen && (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
          <section class="preview" aria-label="Preview" tabIndex={0}>
            {beside?.(seen.edit)}
            <Effect preview={seen.preview} period={scene.day.mission} />
          </section>
        )}
      </div>
    </Dialog>
  );
}
