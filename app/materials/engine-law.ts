// From a material to the law that the engine integrates.
import { InputError } from '../common/errors';
import type { EngineLaw, PlasticFlow } from '../engine/protocol/law-jobs';
import { slipSystems } from './anisotropy';
import { lawOf, rubberLaws } from './law-inputs';
import { anisotropicStiffness, expansionOf, stiffnessOf } from './properties';
import type { MaterialProperties } from './property-inputs';
import type { Material } from './schema';

/** Every law can serve at finite strain, but the hyperelastic ones have no other form. */
export function needsFiniteStrain(material: Material): boolean {
  return material !== 'void' && ['neo-hooke', ...rubberLaws].includes(lawOf(material));
}

function flowOf(material: MaterialProperties, yieldStress: number): PlasticFlow {
  const { powerHardening, voceHardening, hardeningTable, overstress, referenceRate, rateExponent } = material;
  const rows = hardeningTable?.filter(([strain]) => strain > 0);
  const perzyna = referenceRate && rateExponent && { share: 1, drag: 0, rate: referenceRate, exponent: rateExponent };
  return {
    yieldStress,
    linear: material.hardening,
    powerModulus: powerHardening?.modulus,
    powerExponent: powerHardening?.exponent,
    saturation: voceHardening?.saturation,
    saturationRate: voceHardening?.rate,
    table: rows && [[0, 0], ...rows.map(([strain, stress]): [number, number] => [strain, stress - yieldStress])],
    kinematic: material.kinematicHardening,
    backStresses: material.backStresses,
    overstress:
      perzyna || (overstress && { share: 0, drag: overstress.stress, rate: 1, exponent: overstress.exponent }),
  };
}

function mechanicalLaw(material: MaterialProperties, stiffness: number[][]): EngineLaw {
  const law = lawOf(material);
  if (law === 'elastic') return { kind: 'elastic', stiffness };
  if (law === 'crystal') {
    const { slip, referenceRate: rate, rateExponent } = material as Required<MaterialProperties>;
    const { hardening, hardeningExponent, latentRatio } = slip;
    return {
      kind: 'crystal',
      stiffness,
      systems: slipSystems(slip),
      rate,
      rateExponent,
      hardening,
      hardeningExponent,
      latentRatio,
    };
  }
  if (anisotropicStiffness(material)) {
    throw new InputError(
      'anisotropic-plasticity',
      `${material.name ?? 'A material'} has a stiffness matrix and a yield stress, but plasticity is isotropic here. ` +
        'Give young and poisson in place of the matrix, or set its law to elastic.',
    );
  }
  // The schema has made sure of the keys that each law needs.
  const given = material as Required<MaterialProperties>;
  const { young, poisson, bulk } = given;
  switch (law) {
    case 'j2':
    case 'perzyna':
      return { kind: 'von-mises', young, poisson, flow: flowOf(material, given.yieldStress) };
    case 'polymer': {
      const branches = (material.branches ?? []).map((branch) => ({ young: branch.young, seconds: branch.time }));
      const flow = material.yieldStress === undefined ? undefined : flowOf(material, material.yieldStress);
      return { kind: 'polymer', young, poisson, branches, flow };
    }
    case 'shape-memory':
      return {
        kind: 'shape-memory',
        young,
        poisson,
        radius: given.elasticRadius,
        hardening: given.transformationHardening,
        slope: given.transformationSlope,
        martensiteFinish: given.martensiteFinish,
        largestStrain: given.transformationStrain,
      };
    case 'neo-hooke':
      return { kind: 'neo-hooke', young, poisson };
    case 'mooney-rivlin':
      return { kind: 'rubber', first: { constant: given.c10 }, second: { constant: given.c01 }, bulk };
    case 'filled-rubber':
      return {
        kind: 'rubber',
        first: { constant: given.a1, amplitude: given.a2, decay: given.a3 },
        second: { constant: given.a4, amplitude: given.a5, decay: given.a6 },
        bulk,
      };
  }
}

/** Null for a pore, be it empty or filled with a fluid. */
export function engineLawOf(material: Material): EngineLaw | null {
  const stiffness = stiffnessOf(material);
  if (material === 'void' || !stiffness) return null;
  const { rotation, ...own } = material;
  const expansion = expansionOf(material);
  // Most laws take the turned stiffness as it is, which spares them two turns at each point.
  return rotation && (lawOf(material) === 'crystal' || Array.isArray(material.expansion))
    ? { ...mechanicalLaw(own, stiffnessOf(own) ?? stiffness), expansion, rotation }
    : { ...mechanicalLaw(material, stiffness), expansion };
}
