// What is wrong with a material's inputs taken together.
import { listOf } from '../common/format';
import type { InputLabel } from '../common/inputs';
import { lawInputs, lawOf, plasticLaws, rubberLaws, type LawUse } from './law-inputs';
import type { MaterialProperties } from './property-inputs';

type Problem = [key: string, message: string];

function* elasticProblems(material: MaterialProperties): Generator<Problem> {
  const { young, poisson, law } = material;
  const [stiffness, second] = (['stiffness', 'cubic', 'fibre'] as const).filter((key) => material[key]) as (
    string | undefined
  )[];
  const given = stiffness === 'stiffness' ? 'this matrix' : 'these constants';
  const isotropic = young !== undefined || poisson !== undefined;
  if (law && rubberLaws.includes(law)) {
    for (const key of ['young', 'poisson', 'stiffness', 'cubic', 'fibre'] as const) {
      if (material[key] !== undefined) yield [key, `The law ${law} gets its stiffness from its own keys. Remove this.`];
    }
  } else if (second) yield [second, `Give either this or ${stiffness}, but not both.`];
  else if (stiffness && isotropic) yield [stiffness, `Give either ${given}, or young and poisson, but not both.`];
  else if (stiffness && law && !['elastic', 'j2', 'crystal'].includes(law)) {
    yield [stiffness, `The law ${law} is isotropic. Give young and poisson in place of ${given}.`];
  } else if (!stiffness && (isotropic || law !== undefined || material.conductivity === undefined)) {
    if (young === undefined) yield ['young', "Young's modulus is missing. Add it, as in 70 GPa."];
    if (poisson === undefined) yield ['poisson', "Poisson's ratio is missing. Add it, as in 0.3."];
  }
}

function* keyProblems(material: MaterialProperties): Generator<Problem> {
  const law = lawOf(material);
  let flows = law === 'j2' || law === 'perzyna';
  for (const [key, input] of Object.entries(lawInputs)) {
    const { laws = [], neededBy, starter } = input.meta() as InputLabel & LawUse;
    const given = material[key as keyof typeof lawInputs] !== undefined;
    if (given && !laws.includes(law)) {
      const unless = material.law === undefined && laws === plasticLaws ? 'Add a yield stress' : 'Change the law';
      yield [key, `The law ${law} does not use ${key}, which is for ${listOf(laws)}. ${unless}, or remove the key.`];
    } else if (!given && neededBy?.includes(law)) {
      yield [
        key,
        `The law ${law} needs ${key}. Add it, as in ${typeof starter === 'string' ? starter : JSON.stringify(starter)}.`,
      ];
    } else if (given && law === 'polymer' && key !== 'branches') flows = true;
  }
  if (flows && material.yieldStress === undefined) {
    const reason = law === 'polymer' ? 'Hardening and overstress need' : `The law ${law} needs`;
    yield ['yieldStress', `${reason} a yield stress. Add it.`];
  }
}

function* valueProblems({ hardeningTable, yieldStress, c10, c01, a1, a4 }: MaterialProperties): Generator<Problem> {
  const first = hardeningTable?.at(0);
  if (first && yieldStress !== undefined && (first[0] === 0 ? first[1] !== yieldStress : first[1] < yieldStress)) {
    yield [
      'hardeningTable',
      `The table must start from the yield stress of ${yieldStress} MPa, but its first row has ${first[1]} MPa. Change one of them.`,
    ];
  }
  const shear = 'must be greater than 0, since it is half the shear modulus. Check their signs.';
  if ((c10 ?? NaN) + (c01 ?? NaN) <= 0) yield ['c10', `The sum of c10 and c01 ${shear}`];
  if ((a1 ?? NaN) + (a4 ?? NaN) <= 0) yield ['a1', `The sum of a1 and a4 ${shear}`];
}

function* failureProblems({
  crackEnergy,
  toughness,
  cleavageNormal,
  cleavageRatio,
}: MaterialProperties): Generator<Problem> {
  if (crackEnergy !== undefined && toughness !== undefined)
    yield ['toughness', 'Give either a crack energy or a toughness, since each follows from the other.'];
  if (cleavageRatio !== undefined && !cleavageNormal)
    yield ['cleavageRatio', 'It needs a cleavage normal. Add that first, as in [0, 0, 1].'];
}

export function lawProblems(material: MaterialProperties): Problem[] {
  return [
    ...elasticProblems(material),
    ...keyProblems(material),
    ...valueProblems(material),
    ...failureProblems(material),
  ];
}
