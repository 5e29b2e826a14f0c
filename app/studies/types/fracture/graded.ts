// The laws and the crack resistance of calibrated boxels.
import type { CrackModel, FractureSettings } from '../../../engine/protocol/crack-jobs';
import type { Exponents, Grade, Grading } from '../../../engine/protocol/grid-jobs';
import type { EngineLaw } from '../../../engine/protocol/law-jobs';
import { loadedAxes } from '../../shared/failure/graded-cells';
import type { Solid } from '../../shared/failure/plain-model';
import { elasticConstants } from '../../shared/failure/resistance';
import type { Resolved } from './models';

/** `loaded` lists Voigt entries. */
export function gradingOf(solids: Solid[], resolved: Resolved[], loaded: number[], exponents: Exponents): Grading {
  return {
    stiffnesses: solids.map(({ material }) => elasticConstants(material).young),
    strengths: solids.map((solid) => resolved.find(({ name }) => name === solid.name)?.strength ?? null),
    loaded: loadedAxes(loaded),
    exponents,
  };
}

/** A law whose moduli and flow stresses are scaled. */
function scaledLaw(law: EngineLaw, stiffness: number, strength: number): EngineLaw {
  if (law.kind === 'elastic')
    return { kind: 'elastic', stiffness: law.stiffness.map((row) => row.map((modulus) => stiffness * modulus)) };
  if (law.kind === 'polymer') {
    const branches = law.branches.map((branch) => ({ ...branch, young: stiffness * branch.young }));
    return { ...law, young: stiffness * law.young, branches };
  }
  if (law.kind !== 'von-mises') return 'young' in law ? { ...law, young: stiffness * law.young } : law;
  const { flow } = law;
  const times = (stress: number | undefined): number | undefined => stress && strength * stress;
  return {
    ...{ kind: 'von-mises', young: stiffness * law.young, poisson: law.poisson },
    flow: {
      ...{
        ...flow,
        yieldStress: strength * flow.yieldStress,
        linear: times(flow.linear),
        kinematic: times(flow.kinematic),
      },
      ...{ powerModulus: times(flow.powerModulus), saturation: times(flow.saturation) },
      table: flow.table?.map(([strain, stress]) => [strain, strength * stress]),
      overstress: flow.overstress && { ...flow.overstress, drag: strength * flow.overstress.drag },
    },
  };
}

/** A boxel keeps the length of its solid. The energy at which it starts to fail follows its strength. */
function gradedModel(model: CrackModel, grades: Grade[]): CrackModel {
  if (model.kind === 'decohesion') return model;
  const energyOf = ({ stiffness, strength }: Grade): number =>
    model.kind === 'ductile' ? strength : strength ** 2 / stiffness;
  if (model.kind === 'gradient-damage')
    return { ...model, thresholds: grades.map((grade) => energyOf(grade) * model.thresholds[grade.material - 1]) };
  const phases = grades.map((grade) => {
    const { crackEnergy, length } = model.phases[grade.material - 1];
    return { crackEnergy: energyOf(grade) * crackEnergy, length };
  });
  return { ...model, phases };
}

/** With a material for each grade. */
export function gradedSettings(settings: FractureSettings, grades: Grade[]): FractureSettings {
  return {
    ...settings,
    laws: grades.map(({ material, stiffness, strength }) =>
      scaledLaw(settings.laws[material - 1], stiffness, strength),
    ),
    model: gradedModel(settings.model, grades),
    fills: grades.map(({ fill }) => fill),
  };
}
