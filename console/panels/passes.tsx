import type { JSX } from 'preact';
import { coverAt } from '../../shared/clouds/cover-series.ts';
import { isLockable, type PassReport, SOURCE_NAMES } from '../../shared/pipeline/explain/report.ts';
import { clocksIn, percent, whole, withShortTimes } from '../model/format.ts';
import type { Mark } from '../model/lanes.ts';
import type { Controls, Scene } from '../model/scene.ts';
import { stateOf } from '../model/states.ts';
import { LongList } from '../parts/long-list.tsx';
import { StateName } from '../parts/marker.tsx';

export const isInDaylight = ({ obstacles }: PassReport): boolean => obstacles[0]?.kind !== 'darkness';

interface Props {
  scene: Scene;
  controls: Controls;
  target: number;
  marks: readonly Mark[];
  passes: readonly PassReport[];
  onLock?: ((place: { satellite: string; start: string }) => void) | undefined;
}

function Pass({
  scene,
  controls,
  target,
  marks,
  pass,
  onLock,
}: Omit<Props, 'passes'> & { pass: PassReport }): JSX.Element {
  const { day, standing } = scene;
  const { satellite, obstacles, rivals } = pass;
  const own = marks.find(
    ({ observation: { satellite: id, start } }) => id === satellite && pass.start <= start && start <= pass.end,
  );
  const start = own?.observation.start ?? pass.bestStart;
  const startMs = Date.parse(start);
  const name = `${satellite} ${clocksIn(day.mission).toSecond(start)}`;
  const forecast = pass.cloudCover ?? own?.observation.cloudCover ?? null;
  const real = own?.trueCover ?? coverAt(day.truth, target, startMs);
  const facts = [
    `roll ${whole((own?.observation ?? pass).rollDeg)}°`,
    forecast !== null && `forecast ${percent(forecast)}`,
    real === null
      ? `${percent(pass.clearChance)} chance of a clear image, from ${SOURCE_NAMES[pass.cloudSource]}`
      : `observed cover ${percent(real)}`,
  ];
  const canLock = !own && isLockable(pass);
  const isPast = startMs <= standing.atMs;
  const why = (isPast ? obstacles.filter(({ kind }) => kind === 'past') : obstacles)
    .map(({ message }) => message)
    .join('; ');
  return (
    <li class={own ? 'pass own' : 'pass'}>
      <p class="line">
        <button type="button" class="link" title="Go to this time" onClick={() => controls.goTo(startMs)}>
          {name}
        </button>
        {own && <StateName state={stateOf(standing, own)} />}
        {onLock && canLock && (
          <button type="button" aria-label={`Lock here: ${name}`} onClick={() => onLock({ satellite, start })}>
            Lock here
          </button>
        )}
      </p>
      <p class="quiet">{facts.filter(Boolean).join(' · ')}</p>
      {!own && <p class="reason">{withShortTimes(why || 'there is room for it', day.mission.startMs)}</p>}
      {!own && !isPast && rivals.length > 0 && (
        <p class="reason">in its way: {rivals.map((rival) => rival.target).join('; ')}</p>
      )}
    </li>
  );
}

export function Passes({ passes, ...rest }: Props): JSX.Element {
  const lit = passes.filter(isInDaylight);
  return (
    <>
      <LongList
        items={lit}
        empty="No satellite passes over it in daylight."
        row={(pass) => <Pass key={`${pass.satellite} ${pass.start}`} {...rest} pass={pass} />}
      />
      {lit.length < passes.length && <p class="quiet">And {passes.length - lit.length} in darkness.</p>}
    </>
  );
}
