import type { Attitude } from '../orbit/look.ts';

/**
 * Roll and pitch against start time, for many opportunities. Each has a run of equal pieces, and each piece two
 * quintics in u from −1 to 1: about 100 bytes for a pass of a low orbit, where a table as exact would take kilobytes.
 */
export interface AttitudeCurves {
  /** Where each curve's first piece begins. */
  originMs: Float64Array;
  piecesPerMs: Float64Array;
  /** Curve i has the pieces from `firstPiece[i]` up to `firstPiece[i + 1]`. */
  firstPiece: Int32Array;
  /** For each piece, roll's six coefficients and then pitch's, constant term first. */
  coefficients: Float32Array;
}

export interface Curve {
  originMs: number;
  piecesPerMs: number;
  coefficients: Float32Array;
}

export const NO_CURVE: Curve = { originMs: 0, piecesPerMs: 0, coefficients: new Float32Array(0) };

const TERMS = 6;
export const NUMBERS_PER_PIECE = 2 * TERMS;
const TOLERANCE_DEG = 0.0001;
const FIRST_PIECE_MS = 40_000;
const SHORTEST_PIECE_MS = 100;

const NODES = Array.from({ length: TERMS }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / TERMS));

/** The coefficients of each node's Lagrange polynomial. */
const BASIS = NODES.map((node) => {
  let product = [1, 0, 0, 0, 0, 0];
  for (const other of NODES.filter((each) => each !== node)) {
    product = product.map((term, power, terms) => ((terms[power - 1] ?? 0) - other * term) / (node - other));
  }
  return product;
});

function quintic(c: Float32Array, at: number, u: number): number {
  return c[at] + u * (c[at + 1] + u * (c[at + 2] + u * (c[at + 3] + u * (c[at + 4] + u * c[at + 5]))));
}

/** Fits one piece at Chebyshev nodes, and says whether it holds at the ends and the middle, where its error peaks. */
function fitPiece(attitudeAt: (u: number) => Attitude, into: Float32Array, at: number): boolean {
  const samples = NODES.map(attitudeAt);
  for (let power = 0; power < TERMS; power++) {
    let [roll, pitch] = [0, 0];
    for (let node = 0; node < TERMS; node++) {
      roll += BASIS[node][power] * samples[node].rollDeg;
      pitch += BASIS[node][power] * samples[node].pitchDeg;
    }
    into[at + power] = roll;
    into[at + TERMS + power] = pitch;
  }
  return [-1, 0, 1].every((u) => {
    const { rollDeg, pitchDeg } = attitudeAt(u);
    return (
      Math.max(Math.abs(quintic(into, at, u) - rollDeg), Math.abs(quintic(into, at + TERMS, u) - pitchDeg)) <
      TOLERANCE_DEG
    );
  });
}

export function fitCurve(attitudeAt: (timeMs: number) => Attitude, fromMs: number, toMs: number): Curve {
  const spanMs = Math.max(toMs - fromMs, 1000);
  for (let pieces = Math.ceil(spanMs / FIRST_PIECE_MS); ; pieces = Math.ceil(1.4 * pieces)) {
    const pieceMs = spanMs / pieces;
    const coefficients = new Float32Array(pieces * NUMBERS_PER_PIECE);
    let holds = true;
    for (let piece = 0; piece < pieces; piece++) {
      const inPiece = (u: number): Attitude => attitudeAt(fromMs + (piece + (u + 1) / 2) * pieceMs);
      holds = fitPiece(inPiece, coefficients, piece * NUMBERS_PER_PIECE) && holds;
    }
    if (holds || pieceMs < SHORTEST_PIECE_MS) return { originMs: fromMs, piecesPerMs: 1 / pieceMs, coefficients };
  }
}

export function packCurves(curves: readonly Curve[]): AttitudeCurves {
  const firstPiece = new Int32Array(curves.length + 1);
  for (const [at, curve] of curves.entries())
    firstPiece[at + 1] = firstPiece[at] + curve.coefficients.length / NUMBERS_PER_PIECE;
  const coefficients = new Float32Array(firstPiece[curves.length] * NUMBERS_PER_PIECE);
  for (const [at, curve] of curves.entries()) coefficients.set(curve.coefficients, firstPiece[at] * NUMBERS_PER_PIECE);
  return {
    originMs: Float64Array.from(curves, (curve) => curve.originMs),
    piecesPerMs: Float64Array.from(curves, (curve) => curve.piecesPerMs),
    firstPiece,
    coefficients,
  };
}

/** Several runs of curves as one. */
export function joinCurves(runs: readonly AttitudeCurves[]): AttitudeCurves {
  if (runs.length === 1) return runs[0];
  const total = (field: 'originMs' | 'coefficients'): number => runs.reduce((sum, run) => sum + run[field].length, 0);
  const joined = {
    originMs: new Float64Array(total('originMs')),
    piecesPerMs: new Float64Array(total('originMs')),
    firstPiece: new Int32Array(total('originMs') + 1),
    coefficients: new Float32Array(total('coefficients')),
  };
  let at = 0;
  for (const { originMs, piecesPerMs, firstPiece, coefficients } of runs) {
    const before = joined.firstPiece[at];
    joined.originMs.set(originMs, at);
    joined.piecesPerMs.set(piecesPerMs, at);
    joined.firstPiece.set(
      firstPiece.map((piece) => before + piece),
      at,
    );
    joined.coefficients.set(coefficients, before * NUMBERS_PER_PIECE);
    at += originMs.length;
  }
  return joined;
}

export function attitudeOnCurve(curves: AttitudeCurves, curve: number, timeMs: number): Attitude {
  const first = curves.firstPiece[curve];
  const along = (timeMs - curves.originMs[curve]) * curves.piecesPerMs[curve];
  const piece = Math.max(0, Math.min(curves.firstPiece[curve + 1] - first - 1, Math.floor(along)));
  const u = 2 * (along - piece) - 1;
  const at = (first + piece) * NUMBERS_PER_PIECE;
  return { rollDeg: quintic(curves.coefficients, at, u), pitchDeg: quintic(curves.coefficients, at + TERMS, u) };
}

export function curveAt({ originMs, piecesPerMs, firstPiece, coefficients }: AttitudeCurves, curve: number): Curve {
  const own = coefficients.subarray(firstPiece[curve] * NUMBERS_PER_PIECE, firstPiece[curve + 1] * NUMBERS_PER_PIECE);
  return { originMs: originMs[curve], piecesPerMs: piecesPerMs[curve], coefficients: own };
}

export function sliceCurves(curves: AttitudeCurves, indices: readonly number[]): AttitudeCurves {
  return packCurves(indices.map((curve) => curveAt(curves, curve)));
}
