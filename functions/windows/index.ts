import type { Run, RunPart } from '../../shared/service/runs/run.ts';
import { findWindowsOfPart, shortlistPasses } from '../../shared/service/runs/steps/windows.ts';
import { handlerOf } from '../handler.ts';

export const createHandler = handlerOf<Run | RunPart, unknown>((host, event) =>
  'part' in event ? findWindowsOfPart(host, event) : shortlistPasses(host, event),
);
