// The library's hardnesses, toughnesses and thresholds. The file beside this one holds the first release's library.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { entryFor } from '../../app/common/library-entries';
import { findInLibrary, library } from '../../app/materials/library';
import { materialSchema } from '../../app/materials/schema';
import { runProject } from '../../app/project/runner';
import { studyBlocks } from '../../app/report/sections';
import { cell, sphere, writeProject } from '../support/cells.js';
import { expectNear } from '../support/cracks.js';
import { scratch } from '../support/files.js';
import { pipelineAt, solve } from '../support/solve.js';
import { startWorkbench } from '../support/workbench.js';

const released = JSON.parse(readFileSync(new URL('released-library.json', import.meta.url), 'utf8'));
const asReleased = (name) => released.find((material) => material.name === name);
const [bar, small] = [cell([12, 2, 2], () => 0), { voxelSize: '10 um', threads: 1 }];
const typical = ({ warnings }) => warnings.filter((text) => text.includes('typical and unchecked'));
const crack = (material, study) => solve(bar, [material], { type: 'fracture', direction: 'x', ...study }, small);
const fatigue = (material, study) =>
  solve(sphere(24, 0.25), [material, 'void'], { type: 'fatigue', errorBudget: undefined, ...study }, small);

describe('the values agree with each other', () => {
  const alloys = library.filter(({ group }) => group === 'Alloys');

  // Tabor: the hardness is three times the flow stress at a strain of 8 %. A minimum lies well below the usual stress.
  test.each(alloys)('$material.name is about three times as hard as it is strong', ({ material, fallbacks }) => {
    const [{ yieldStress, hardening, source }, pressure] = [material, 9.807 * fallbacks.hardness];
    expect(pressure / yieldStress).toBeGreaterThan(2.8);
    expect(pressure / (yieldStress + 0.08 * hardening)).toBeLessThan(source.includes('minimum') ? 5.5 : 4.1);
  });

  // No threshold of a metal lies below the intrinsic one, of about 1.6e-5 √m times Young's modulus.
  test.each(alloys)('the threshold of $material.name is a small part of its toughness', ({ material, fallbacks }) => {
    expect(fallbacks.threshold).toBeGreaterThan(1.6e-5 * materialSchema.parse(material).young);
    expect(fallbacks.threshold).toBeLessThan(fallbacks.toughness / 4);
  });
});

describe('a project of the first release', () => {
  test('gets the same materials from their names, with no value added', () => {
    const valuesOf = (material) => ({ ...materialSchema.parse(material), source: undefined });
    expect(released.map(({ name }) => valuesOf(name))).toEqual(released.map(valuesOf));
  });

  // test/project/stored holds the keys of typed values to the release's. This holds those of names to typed values.
  test('finds its stored solves, which were keyed without the new values', async () => {
    const [folder, labels] = [scratch(), sphere(6, 0.3)];
    const studies = [
      { type: 'stiffness', errorBudget: false, refinePeaks: false },
      { type: 'conductivity', errorBudget: false },
      { type: 'load', errorBudget: false, path: [{ strain: { xx: 0.01 }, steps: 2 }] },
      { type: 'fracture', errorBudget: false, unbreakable: ['phase 0'], path: [{ strain: { xx: 1e-4 }, steps: 1 }] },
    ];
    const write = (titanium) =>
      writeProject(folder, labels, [titanium, { ...asReleased('Epoxy'), crackEnergy: 0.1 }], { studies });
    await runProject(await pipelineAt(write({ ...asReleased('Ti-6Al-4V'), name: 'Unknown to the library' })));
    const { post, settled } = startWorkbench();
    await post('/open', { path: write('Ti-6Al-4V') });
    expect((await settled()).studies.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'ok']);
  });

  test('cracks with its own crack energy or strength', async () => {
    const byEnergy = await crack({ ...asReleased('Alumina'), crackEnergy: 0.01 });
    expectNear(byEnergy.peakStress, Math.sqrt((3 * 0.01 * 380_000) / (8 * 0.02)), 0.01);
    const byStrength = await crack({ ...asReleased('Alumina'), tensileStrength: 300 }, { model: 'gradient-damage' });
    expect([byStrength.resolved[0].strength, ...typical(byEnergy), ...typical(byStrength)]).toEqual([300]);
  });
});

describe('a study that runs without the library does not use it', () => {
  test('a failure strain keeps the length at two cells', async () => {
    const path = [{ strain: { xx: 1e-3 }, steps: 1 }];
    const found = await crack('Ti-6Al-4V', { model: 'ductile', failureStrain: '2 %', path });
    expect([found.length, typical(found)]).toEqual([expect.closeTo(0.02, 9), []]);
  });

  test('a typed hardness keeps the threshold, which guards the lower end of the range', async () => {
    const found = await fatigue('Steel 1020', { hardness: 100 });
    expect(found).toMatchObject({ hardness: 100, threshold: expect.closeTo(6.5 * Math.SQRT2, 6) });
    expect(found.warnings.filter((text) => text.includes('unchecked'))).toEqual([
      expect.stringMatching(/^The threshold/),
    ]);
  });
});

describe('a name alone', () => {
  // √area = √π × 60 µm = 106.3 µm, whose sixth root is 2.177. The threshold is 4.5 √2, so the intrinsic √area is 43.6 µm.
  test('gives a fatigue limit, and says what it rests on', async () => {
    const found = await fatigue('Ti-6Al-4V');
    expectNear(found.limit, (1.56 * 460) / 2.177, 0.01);
    expectNear(found.elHaddad, 544 * Math.sqrt(43.6 / 149.9), 0.02);
    expect(typical(found)).toEqual([expect.stringMatching(/340 HV/), expect.stringMatching(/6.4 MPa·√m/)]);
    expect(found.warnings.join()).toMatch(/fitted mainly to steels/);
  });

  test('gives a safety factor that says what it rests on, unlike a typed yield stress', async () => {
    const shown = async (material) => {
      const result = await solve(bar, [material], { refinePeaks: true, load: { stress: 83 } });
      return JSON.stringify(studyBlocks('stiffness', { status: 'ok', warnings: [], result }));
    };
    expect(await shown('Ti-6Al-4V')).toMatch(/"Safety factor","value":"10"[^}]*typical and unchecked/);
    expect(await shown({ young: 114_000, poisson: 0.34, yieldStress: 830 })).not.toMatch(/typical and unchecked/);
  });

  // G = K² (1 − ν²) / E, and a bar peaks at √(3GE/8ℓ).
  test.each(['phase-field', 'gradient-damage'])('cracks glass with the model %s', async (model) => {
    const found = await crack('Soda-lime glass', { model });
    expectNear(found.resolved[0].strength, Math.sqrt((3 * 562.5 * (1 - 0.23 ** 2)) / (8 * 0.02)), 1e-6);
    const [shown] = studyBlocks('fracture', { status: 'ok', warnings: found.warnings, result: found });
    expect(shown).toEqual({ kind: 'warning', text: expect.stringMatching(/0.75 MPa·√m, which is typical and unch/) });
  });

  test('tears a metal', async () => {
    const found = await crack('Aluminium 7075-T6', { model: 'ductile', path: [{ strain: { xx: 1e-3 }, steps: 1 }] });
    expectNear(found.resolved[0].crackEnergy, (576_000 * (1 - 0.33 ** 2)) / 71_000, 1e-6);
    expect(typical(found)).toHaveLength(1);
  });

  test('is warned of a brittle crack in a tough metal', async () => {
    expect((await crack('Stainless steel 316L')).warnings.join()).toMatch(/yields first/);
    const cut = await solve(bar, ['Copper'], { type: 'crack-energy', normal: [1, 0, 0], errorBudget: undefined });
    expectNear(cut.energy, (8.1e6 * (1 - 0.33 ** 2)) / 115_000, 0.01);
    expect(cut.warnings).toEqual([expect.stringMatching(/typical and unchecked/), expect.stringMatching(/can yield/)]);
  });

  test('gives no fatigue limit of a polymer, and a typed hardness is warned of', async () => {
    await expect(fatigue('PEEK')).rejects.toThrow(/Vickers hardness, which is not given/);
    expect((await fatigue('Alumina', { hardness: 700 })).warnings.join()).toMatch(/is for metals, and this material/);
  });
});

test('a copy of an entry stays that material until its modulus or yield stress is changed', () => {
  const entry = findInLibrary('Ti-6Al-4V');
  const edits = [{}, { name: 'Ti-6Al-4V, changed', density: 4430 }, { young: 110_000 }, { yieldStress: '1.1 GPa' }];
  const found = edits.map((edit) => entryFor({ ...asReleased('Ti-6Al-4V'), ...edit }, library));
  expect(found).toEqual([entry, entry, undefined, undefined]);
});
