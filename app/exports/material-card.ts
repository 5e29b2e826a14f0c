// Elastic materials in the input language of Abaqus, which CalculiX shares.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Rows } from '../mechanics/tensors';
import { asciiLine, type Exporter } from './source';
import { forElasticStudies, isotropicModuli, theirOrder } from './voxel-model';

/** CalculiX reads 20 characters of a number. */
export function real(value: number): string {
  return value.toExponential(11);
}

/** Lines may have 256 characters. */
export function comment(text: string): string {
  return `** ${asciiLine(text).slice(0, 200)}\n`;
}

/** Starts with a letter, and holds nothing that the language reads as punctuation. */
export function cardName(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W+/g, '_').replace(/^_|_$/g, '').toUpperCase();
  return (/^[A-Z]/.test(plain) ? plain : `M_${plain}`).slice(0, 60);
}

export function materialCard(name: string, stiffness: Rows): string {
  const isotropic = isotropicModuli(stiffness);
  if (isotropic) {
    const { bulk, shear } = isotropic;
    const constants = [(9 * bulk * shear) / (3 * bulk + shear), (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear)];
    return `*MATERIAL, NAME=${name}\n*ELASTIC\n${constants.map(real).join(', ')}\n`;
  }
  // The upper triangle, column by column.
  const terms = theirOrder.flatMap((column, position) =>
    theirOrder.slice(0, position + 1).map((row) => real(stiffness[row][column])),
  );
  const lines = [0, 8, 16].map((first) => terms.slice(first, first + 8).join(','));
  return `*MATERIAL, NAME=${name}\n*ELASTIC, TYPE=ANISOTROPIC\n${lines.join('\n')}\n`;
}

export const exportMaterialCard: Exporter = (source, folder) =>
  forElasticStudies(source, async ({ elasticTest: { matrix }, stem }) => {
    if (!matrix) return ['a specimen test has no stiffness matrix. Use the periodic or mirror boundary.'];
    const { name, version } = source.results;
    const remarks = [
      `${name}: effective stiffness, by Tomomech ${version}.`,
      'In MPa. The axes 1, 2 and 3 are x, y and z of the scan.',
    ];
    await writeFile(
      join(folder, `${stem}.material.inp`),
      remarks.map(comment).join('') + materialCard(cardName(name), matrix.stiffness),
    );
    return matrix.isStable
      ? []
      : ['the specimen has no stiffness under some load, so Abaqus will call the material unstable.'];
  });
