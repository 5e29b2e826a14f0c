import { expect, test } from 'vitest';
import { parseInput } from '../../app/common/input-problems';
import { describeInputs } from '../../app/common/inputs';
import { engineLawOf, needsFiniteStrain } from '../../app/materials/engine-law';
import { lawNames } from '../../app/materials/law-inputs';
import { findInLibrary } from '../../app/materials/library';
import { describeMaterial, expansionOf } from '../../app/materials/properties';
import { materialSchema, propertiesSchema } from '../../app/materials/schema';
import { switchLaw } from '../../renderer/steps/material/law-form';
import { metal, mooneyRivlin, nitinol, polymer } from '../support/laws.js';

const parse = (material) => parseInput(materialSchema, material);
const { stiffness } = findInLibrary('Carbon fibre along z').material;

test('a yield stress makes a material plastic, unless its law says otherwise', () => {
  const flow = { yieldStress: 276, linear: 550 };
  expect(engineLawOf(parse('Aluminium 6061-T6'))).toMatchObject({ kind: 'von-mises', young: 69000, flow });
  expect(engineLawOf(parse({ ...metal, law: 'elastic', hardening: 10 })).kind).toBe('elastic');
  expect(['void', 'Water'].map((name) => engineLawOf(parse(name)))).toEqual([null, null]);
  expect([metal, mooneyRivlin, 'void'].map((material) => needsFiniteStrain(parse(material)))).toEqual([
    false,
    true,
    false,
  ]);
});

test('a matrix with a yield stress serves linear studies, and is refused only as a plastic law', () => {
  const material = parse({ law: 'j2', stiffness, yieldStress: 100 });
  expect(() => engineLawOf(material)).toThrow(/plasticity is isotropic/);
});

test('one expansion holds along all axes', () => {
  expect(expansionOf(parse({ ...metal, expansion: '23 ppm/K' }))).toEqual([23e-6, 23e-6, 23e-6]);
  expect(expansionOf(parse(metal))).toBeUndefined();
});

test.each([
  [{ ...metal, expansion: 23 }, /expansion: .*23 ppm\/K/],
  [{ ...metal, law: 'perzyna' }, /needs referenceRate.*\n.*needs rateExponent/],
  [{ ...metal, c10: 1 }, /j2 does not use c10, which is for mooney-rivlin/],
  [{ young: 1, poisson: 0.3, kinematicHardening: 5 }, /Add a yield stress/],
  [{ ...metal, voceHardening: { saturation: 5 } }, /voceHardening.rate: It is missing/],
  [
    {
      ...metal,
      hardeningTable: [
        [0.1, 150],
        [0.2, 140],
      ],
    },
    /row 1 to row 2/,
  ],
  [{ ...metal, hardeningTable: [[0, 150]] }, /start from the yield stress of 100/],
  [{ ...polymer, yieldStress: undefined }, /need a yield stress/],
  [{ ...nitinol, transformationStrain: 4 }, /like 4 %/],
  [{ ...nitinol, martensiteFinish: -20 }, /-20 °C/],
  [{ ...mooneyRivlin, young: 3 }, /young: .*Remove this/],
  [{ ...mooneyRivlin, c01: -2 }, /sum of c10 and c01/],
  [{ law: 'neo-hooke', stiffness }, /is isotropic/],
])('a faulty material is told its fault (%#)', (material, message) => {
  expect(() => parse(material)).toThrow(message);
});

test('the form can switch from any material to any law', () => {
  const schema = describeInputs(propertiesSchema);
  for (const material of [metal, polymer, nitinol, mooneyRivlin, { stiffness }, { conductivity: 1 }]) {
    for (const law of lawNames) {
      const changes = switchLaw(schema, material, law).map(([[key], value]) => [key, value]);
      const switched = JSON.parse(JSON.stringify({ ...material, ...Object.fromEntries(changes) }));
      expect(engineLawOf(parse(switched)), law).not.toBeNull();
    }
  }
});

test('the description of a material holds its hardening', () => {
  const material = parse({
    ...metal,
    law: 'j2',
    yieldStress: 200,
    hardening: 1500,
    voceHardening: { saturation: 90, rate: 12 },
  });
  expect(describeMaterial(material)).toMatch(/hardening modulus 1500 MPa, Voce hardening with Q = 90 MPa and b = 12/);
});
