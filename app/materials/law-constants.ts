// The constants of a nonlinear law in words, for the table of materials and the methods of a report.
import { formatNumber, formatStress, plural } from '../common/format';
import type { MaterialProperties } from './property-inputs';

function describeHardening(material: MaterialProperties): (string | number | undefined)[] {
  const { hardening, powerHardening: power, voceHardening: voce, hardeningTable, kinematicHardening } = material;
  return [
    hardening && `hardening modulus ${formatStress(hardening)}`,
    power && `power hardening with K = ${formatStress(power.modulus)} and n = ${formatNumber(power.exponent)}`,
    voce && `Voce hardening with Q = ${formatStress(voce.saturation)} and b = ${formatNumber(voce.rate)}`,
    hardeningTable && `a hardening table of ${plural(hardeningTable.length, 'row')}`,
    kinematicHardening && `kinematic modulus ${formatStress(kinematicHardening)}`,
    ...(material.backStresses ?? []).map(
      ({ modulus, recall }) => `a back stress with C = ${formatStress(modulus)} and γ = ${formatNumber(recall)}`,
    ),
  ];
}

function describeViscosity({
  referenceRate,
  rateExponent,
  branches = [],
  overstress,
}: MaterialProperties): (string | number | undefined)[] {
  return [
    referenceRate && `reference rate ${formatNumber(referenceRate)}/s`,
    rateExponent && `rate exponent ${formatNumber(rateExponent)}`,
    ...branches.map(({ young, time }) => `a creep branch of ${formatStress(young)} and ${formatNumber(time)} s`),
    overstress &&
      `an overstress of ${formatStress(overstress.stress)} with the exponent ${formatNumber(overstress.exponent)}`,
  ];
}

/** Those of hardening and of viscosity. A rubber or a shape-memory alloy has its own in the recipe. */
export function describeConstants(material: MaterialProperties): string[] {
  return [...describeHardening(material), ...describeViscosity(material)].filter((text) => typeof text === 'string');
}
