import { expect, test } from 'vitest';
import { findLayerFaults, readImports } from '../../scripts/layers.js';

const faultsOf = (imports) => findLayerFaults(new Map(Object.entries(imports)));

test('the imports are read from TypeScript, with those of types, from Vue and from C++', () => {
  const imports = readImports();
  expect(imports.get('app/engine/engine.ts')).toContain('app/engine/jobs.ts');
  expect(imports.get('renderer/main.ts')).toContain('renderer/App.vue');
  expect(imports.get('renderer/App.vue').length).toBeGreaterThan(0);
  expect(imports.get('native/jobs/fft_jobs.cpp')).toContain('native/fft/against_fftw.h');
});

test.each([
  ['native/fft/a.h', 'native/solvers/linear/b.h'],
  ['native/solvers/krylov/a.h', 'native/solvers/linear/b.h'],
  ['native/physics/fracture/a.h', 'native/physics/diffraction/b.h'],
  ['app/scans/a.ts', 'app/mechanics/b.ts'],
  ['app/studies/shared/load/a.ts', 'app/studies/types/load/b.ts'],
  ['app/studies/types/pores/a.ts', 'app/studies/types/load/b.ts'],
])('%s must not import %s', (file, target) => {
  expect(faultsOf({ [file]: [target] })).toEqual([`${file} must not import ${target}.`]);
});

test('an import from a lower layer is allowed, and a folder without a layer is not', () => {
  expect(faultsOf({ 'native/jobs/a.cpp': ['native/core/b.h'] })).toEqual([]);
  expect(faultsOf({ 'native/grid/a.h': [] })).toEqual(['native/grid/a.h lies in no layer of native.']);
});

test('a cycle is refused between files, and between folders whose files form none', () => {
  expect(faultsOf({ 'app/api/a.ts': ['app/api/b.ts'], 'app/api/b.ts': ['app/api/a.ts'] })).toEqual([
    'A cycle: app/api/a.ts → app/api/b.ts → app/api/a.ts',
  ]);
  const [masks, filters] = ['native/image/masks', 'native/image/filters'];
  expect(faultsOf({ [`${masks}/a.h`]: [`${filters}/b.h`], [`${filters}/c.h`]: [`${masks}/d.h`] })).toEqual([
    `A cycle: ${masks} → ${filters} → ${masks}`,
  ]);
});
