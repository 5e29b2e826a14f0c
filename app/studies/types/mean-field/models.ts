// From a microstructure to the phases that each mean-field model works with.
import { InputError } from '../../../common/errors';
import { formatNumber, formatPercent } from '../../../common/format';
import { perAxis, product, sum } from '../../../common/geometry';
import type { Coating, Ellipsoid, FastJobs, MeanFieldModel } from '../../../engine/protocol/fast-jobs';
import type { EngineLaw } from '../../../engine/protocol/law-jobs';
import { engineLawOf } from '../../../materials/engine-law';
import { stiffnessOf } from '../../../materials/properties';
import { cellsOf } from '../../core/grid';
import { isPore } from '../../core/selection';
import type { Specimen, StudyContext } from '../../core/study';
import { porosityOf, reinforcementOf, type Constituent, type Microstructure } from '../../shared/fast/microstructure';
import { cylinderAlong, sphere } from '../../shared/fast/shape';
import { lawOfPhase } from '../../shared/fast/suitability';
import type { MeanFieldInputs } from './inputs';

export type Spectrum = FastJobs['spectrum']['result'];

/** What a model needs beyond the microstructure. */
export interface Extras {
  coating?: Coating;
  spectrum?: Spectrum;
}

export interface Setup {
  model: MeanFieldModel;
  /** In the model's order, with the fractions and shapes that it gives them. */
  phases: Constituent[];
}

/** The factors that Barral et al. 2019 fitted for their two materials. */
const publishedCoatings = {
  metal: { fibreShare: 0.7, normal: 3.81, transverseShear: 4.35, axialShear: 6.01 },
  polymer: { fibreShare: 0.57, normal: 2.5, transverseShear: 2.64, axialShear: 3.7 },
};

const mostSpectrumCells = 2 ** 23;
/** Above this ratio of bulk to shear modulus, the compressible estimate soon fails. */
const nearlyIncompressible = 100;
/** A filler this many times as stiff as the matrix is as good as rigid. */
const rigidContrast = 1e4;

export function coatingOf(inputs: MeanFieldInputs, found: Microstructure): Coating {
  const published = publishedCoatings[lawOfPhase(found.matrix) === 'polymer' ? 'polymer' : 'metal'];
  const fibreShare = inputs.fibreShare ?? published.fibreShare;
  const fraction = reinforcementOf(found)?.fraction ?? 0;
  if (fraction >= fibreShare) {
    throw new InputError(
      'unfit-model',
      `The fibres fill ${formatPercent(fraction)}, which leaves no room for a coating with a fibreShare of ${formatNumber(fibreShare)}. Raise fibreShare above that fraction, and calibrate.`,
    );
  }
  return {
    fibreShare,
    normal: inputs.normalFactor ?? published.normal,
    transverseShear: inputs.transverseShearFactor ?? published.transverseShear,
    axialShear: inputs.axialShearFactor ?? published.axialShear,
  };
}

export async function measureSpectrum(
  { classes, size, spacing }: Specimen,
  { inclusions }: Microstructure,
  context: StudyContext,
): Promise<Spectrum> {
  let edge = 1;
  while (product(cellsOf(size, [edge, edge, edge])) > mostSpectrumCells) edge++;
  const grid = { spacing, cells: cellsOf(size, [edge, edge, edge]) };
  const phases = inclusions.map(({ position }) => position);
  const { value } = await context.keep('spectrum', [classes.key, grid, phases], () => {
    context.report({ task: 'Measuring the spectrum' });
    return context.engine.run('spectrum', { grid: { ...grid, volume: classes.path }, phases });
  });
  const lost = inclusions.find((_, position) => value.fractions[position] === 0);
  if (!lost) return value;
  throw new InputError(
    'unfit-model',
    `The spectrum is taken on cells of ${edge} voxels, on which nothing is left of ${lost.name}. Crop the scan, or clean that phase away.`,
  );
}

/** Of an isotropic solid at rest. */
function moduliOf({ material }: Constituent): { bulk: number; shear: number } {
  const stiffness = stiffnessOf(material) ?? [];
  return { bulk: sum(perAxis((row) => sum(stiffness[row].slice(0, 3)))) / 9, shear: stiffness[5][5] };
}

function keepsVolume({ compressibility }: MeanFieldInputs, found: Microstructure): boolean {
  const [porous, { bulk, shear }] = [porosityOf(found) > 0, moduliOf(found.matrix)];
  if (compressibility === 'auto') return !porous && bulk > nearlyIncompressible * shear;
  if (compressibility === 'compressible' || !porous) return compressibility === 'incompressible';
  throw new InputError('unfit-model', 'Pores do not keep their volume. Leave compressibility out for this scan.');
}

/** A rubber without its volume term; or for any other solid, the neo-Hookean one of its shear modulus. */
function incompressibleLaw(phase: Constituent, matrix: Constituent): EngineLaw {
  const law = engineLawOf(phase.material);
  if (law?.kind === 'rubber') return { ...law, bulk: 0 };
  const shear = Math.min(moduliOf(phase).shear, rigidContrast * moduliOf(matrix).shear);
  return { kind: 'rubber', first: { constant: shear / 2 }, second: { constant: 0 }, bulk: 0 };
}

export function setUp(inputs: MeanFieldInputs, found: Microstructure, { coating, spectrum }: Extras): Setup {
  const { matrix, inclusions } = found;
  const shapeOf = ({ shape }: Constituent): Ellipsoid => (inputs.shapes === 'spheres' ? sphere : shape);
  const around = (others: Constituent[]): Constituent[] => [
    { ...matrix, shape: sphere, fraction: 1 - sum(others.map(({ fraction }) => fraction)) },
    ...others,
  ];
  const describe = (
    phases: Constituent[],
    lawOf = (phase: Constituent) => engineLawOf(phase.material),
  ): MeanFieldModel['phases'] =>
    phases.map((phase) => ({ law: lawOf(phase), fraction: phase.fraction, shape: phase.shape }));

  const [fibre, pore] = [reinforcementOf(found), inclusions.find(isPore)];
  if (coating && fibre) {
    const phases = around([{ ...fibre, shape: cylinderAlong(fibre.shape.axes[2]) }]);
    return { phases, model: { model: 'coated-tfa', coating, phases: describe(phases) } };
  }
  if (inputs.model === 'porous-cyclic' && pore) {
    const phases = around([{ ...pore, fraction: porosityOf(found), shape: shapeOf(pore) }]);
    return { phases, model: { model: 'porous-cyclic', phases: describe(phases) } };
  }
  if (spectrum) {
    const phases = around(inclusions.map((phase, position) => ({ ...phase, fraction: spectrum.fractions[position] })));
    const shared = { model: 'second-order', spectrum: spectrum.groups } as const;
    if (!keepsVolume(inputs, found)) return { phases, model: { ...shared, phases: describe(phases) } };
    const bulk = 1 / sum(phases.map((phase) => phase.fraction / moduliOf(phase).bulk));
    return {
      phases,
      model: { ...shared, bulk, phases: describe(phases, (phase) => incompressibleLaw(phase, matrix)) },
    };
  }
  // A model without its fibres or pores is the law of the matrix, which is this one without inclusions.
  const phases = around(
    inputs.model === 'mori-tanaka' ? inclusions.map((phase) => ({ ...phase, shape: shapeOf(phase) })) : [],
  );
  return {
    phases,
    model: { model: 'mori-tanaka', additive: inputs.interaction === 'additive', phases: describe(phases) },
  };
}
