// The voxel model as input for FANS (Leuschner and Fritzen 2018), with the six unit strains as its load cases.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import h5wasm from 'h5wasm/node';
import { perAxis, product } from '../common/geometry';
import type { Rows } from '../mechanics/tensors';
import { checkDiskSpace } from '../scans/limits';
import type { Exporter } from './source';
import {
  forElasticStudies,
  isotropicModuli,
  modelRemarks,
  noModel,
  theirOrder,
  voxelModelOf,
  type VoxelModel,
} from './voxel-model';

const mostVoxels = 2 ** 28;

/** FANS is periodic only, so a mirrored study becomes the cell with its reflections. */
function cellOf({ size, values }: VoxelModel, copies: number): Uint16Array {
  const cell = new Uint16Array(product(size) * copies ** 3);
  const [xs, ys, zs] = size.map((length) =>
    Array.from({ length: copies * length }, (_, place) => Math.min(place, 2 * length - 1 - place)),
  );
  let at = 0;
  for (const z of zs) for (const y of ys) for (const x of xs) cell[at++] = values[(z * size[1] + y) * size[0] + x];
  return cell;
}

/** The pores are phase 0, without stiffness. */
function materialsOf(solids: Rows[]): object {
  const phases = Array.from({ length: solids.length + 1 }, (_, phase) => phase);
  const isotropic = solids.map(isotropicModuli);
  if (isotropic.every((moduli) => moduli !== undefined)) {
    const [bulk, shear] = (['bulk', 'shear'] as const).map((key) => [0, ...isotropic.map((moduli) => moduli[key])]);
    return {
      phases,
      matmodel: 'LinearElasticIsotropic',
      material_properties: { bulk_modulus: bulk, shear_modulus: shear },
    };
  }
  const mandel = (entry: number): number => (entry < 3 ? 1 : Math.SQRT2);
  const terms = theirOrder.flatMap((ours, row) =>
    theirOrder
      .slice(row)
      .map((other, past): [string, number[]] => [
        `C_${row + 1}${row + past + 1}`,
        [0, ...solids.map((stiffness) => stiffness[ours][other] * mandel(ours) * mandel(other))],
      ]),
  );
  return { phases, matmodel: 'LinearElasticTriclinic', material_properties: Object.fromEntries(terms) };
}

export const exportFans: Exporter = (source, folder) =>
  forElasticStudies(source, async (study) => {
    const { elasticTest, stem } = study;
    if (elasticTest.boundary === 'specimen') return ['FANS has no platens. Use the periodic or mirror boundary.'];
    const [model, copies] = [await voxelModelOf(study), elasticTest.boundary === 'mirror' ? 2 : 1];
    if (!model) return [noModel];
    const size = perAxis((axis) => copies * model.size[axis]);
    if (product(size) > mostVoxels)
      return ['with its reflections the model is too large. Crop the scan, or use the periodic boundary.'];
    await checkDiskSpace(folder, 2 * product(size), 'The export');
    await h5wasm.ready;
    const file = new h5wasm.File(join(folder, `${stem}.fans.h5`), 'w');
    try {
      file
        .create_group('specimen')
        .create_dataset({ name: 'phases', data: cellOf(model, copies), shape: [...size].reverse() });
    } finally {
      file.close();
    }
    const input = {
      microstructure: {
        filepath: `${stem}.fans.h5`,
        datasetname: '/specimen/phases',
        L: perAxis((axis) => size[axis] * model.spacing[axis]),
      },
      problem_type: 'mechanical',
      strain_type: 'small',
      materials: [materialsOf(model.materials.map(({ stiffness }) => stiffness))],
      FE_type: 'HEX8',
      method: 'cg',
      error_parameters: { measure: 'L2', type: 'relative', tolerance: 1e-6 },
      n_it: 5000,
      macroscale_loading: theirOrder.map((_, load) => [theirOrder.map((__, entry) => Number(entry === load))]),
      results: ['stress_average', 'strain_average'],
    };
    await writeFile(join(folder, `${stem}.fans.json`), `${JSON.stringify(input, null, 2)}\n`);
    return modelRemarks(source, study);
  });
