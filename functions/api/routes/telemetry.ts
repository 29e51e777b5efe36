import { InputError } from '../../../shared/mission/input-error.ts';
import { readDocument } from '../../../shared/mission/json.ts';
import { stateSchema } from '../../../shared/mission/spacecraft-schema.ts';
import { quote } from '../../../shared/mission/text.ts';
import { formatTime, MINUTE_MS } from '../../../shared/mission/time.ts';
import { validate } from '../../../shared/mission/validate.ts';
import { satellitesToEdit } from '../../../shared/service/missions/numbered-satellites.ts';
import type { MissionInForce } from '../../../shared/service/missions/pending-work.ts';
import { CLOCK_SKEW_MS, clockMs } from '../../../shared/service/runs/clock.ts';
import type { Service } from '../../../shared/service/service.ts';
import { HttpError } from '../http.ts';
import { indexOfId, knownMissionInForce } from './lookup.ts';
import { editRoute } from './save.ts';

/** Refuses a report of what has yet to happen. A replay's clock stands still between frames, so it allows until the next. */
export async function checkIsPast(service: Service, { mission, issuedMs }: MissionInForce, at: string): Promise<void> {
  const nowMs = await clockMs(service, mission, issuedMs);
  const aheadMs = service.replay ? mission.clouds.cadenceMinutes * MINUTE_MS : CLOCK_SKEW_MS;
  if (Date.parse(at) > nowMs + aheadMs)
    throw new InputError({ file: 'body', place: 'at', cause: `this is in the future. It is ${formatTime(nowMs)}.` });
}

export const putState = editRoute(
  {
    method: 'PUT',
    path: '/missions/{name}/satellites/{id}/state',
    operationId: 'putState',
    did: (id) => `Gave telemetry of ${id}`,
    kind: 'telemetry',
    summary: "Gives a satellite's storage and charge, from telemetry. Plans go on from them.",
    body: stateSchema,
    statuses: { 409: 'The telemetry is older than the last, or than the schedule in force.' },
  },
  async ({ host, mission, editor, path: { name, id }, body }) => {
    const index = indexOfId(mission.satellites, id, 'satellite');
    const state = validate(stateSchema, readDocument(body, 'body'));
    const missionInForce = await knownMissionInForce(host, name);
    await checkIsPast(host, missionInForce, state.at);
    const [last, start] = [mission.satellites[index].state?.at, formatTime(missionInForce.mission.startMs)];
    if (last && state.at < last) throw new HttpError(409, `${quote(id)} has newer telemetry, of ${last}.`);
    if (state.at < start)
      throw new HttpError(409, `The schedule in force begins at ${start}. Send telemetry from then or later.`);
    const items = await satellitesToEdit(host.store, mission, editor);
    editor.put('satellites', index, { ...items[index], state });
  },
);
