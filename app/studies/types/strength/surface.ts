// The whole strength surface, for principal stresses along the axes.
import type { Collapse, LimitLoading } from '../../../engine/protocol/crack-jobs';
import { hydrostatic, loadingOf } from './loads';

export interface StrengthSurface {
  /** The limit of the mean stress. Null if there is none. */
  hydrostatic: number | null;
  /**
   * At each mean stress, the largest von Mises stress for the Lode angles 0 (a pull along z), 30° and 60° (a push along
   * y). The surface is symmetric about the origin.
   */
  sections: { mean: number; vonMises: number[] }[];
}

const lodeAngles = [0, Math.PI / 6, Math.PI / 3];
const sharesOfPressure = [0, 0.4, 0.7, 0.9];

function deviatorAt(angle: number): number[] {
  return [...[-1, 1, 0].map((third) => Math.cos(angle + (2 * Math.PI * third) / 3)), 0, 0, 0];
}

/** `solve` gives nothing once a load has failed. */
export async function sweepSurface(
  compressible: boolean,
  solve: (loads: LimitLoading[], names: string[]) => Promise<Collapse[] | undefined>,
): Promise<StrengthSurface | undefined> {
  const apex = compressible ? await solve([loadingOf({ components: hydrostatic, isStress: true })], ['pressure']) : [];
  if (!apex) return undefined;
  const pressure = apex.length > 0 ? apex[0].dual / Math.sqrt(3) : null;
  const means = pressure === null ? [0] : sharesOfPressure.map((share) => share * pressure);
  const loads = means.flatMap((mean) =>
    lodeAngles.map((angle) => ({
      ...loadingOf({ components: deviatorAt(angle), isStress: true }),
      held: hydrostatic.map((part) => part * mean),
    })),
  );
  const solved = await solve(
    loads,
    loads.map((_, position) => `load ${position + 1} of ${loads.length}`),
  );
  if (!solved) return undefined;
  const sections = means.map((mean, section) => ({
    mean,
    vonMises: lodeAngles.map((_, angle) => Math.sqrt(3 / 2) * solved[lodeAngles.length * section + angle].dual),
  }));
  return { hydrostatic: pressure, sections };
}
