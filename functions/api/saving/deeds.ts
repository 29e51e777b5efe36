import type { Deed } from '../../../shared/service/history/log.ts';
import type { Request } from '../http.ts';

const LONGEST_DETAILS = 2000;

function detailsOf(body: Uint8Array | undefined): unknown {
  try {
    return body && body.length <= LONGEST_DETAILS ? JSON.parse(new TextDecoder().decode(body)) : undefined;
  } catch {
    return undefined;
  }
}

/** An edit, as the history tells it. */
export function deedOf(
  { caller, body }: Pick<Request, 'caller'> & { body?: Uint8Array },
  what: string,
  kind: Deed['kind'] = 'edit',
): Deed {
  return { kind, who: caller.who, what, details: detailsOf(body) };
}
