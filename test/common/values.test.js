import { inverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import { reducedRegion } from '../../app/common/geometry';
import { fractionsBetween, otsuThresholds } from '../../app/common/histogram';
import { parseQuantity } from '../../app/common/units';
import { findInLibrary, library } from '../../app/materials/library';
import { propertiesSchema } from '../../app/materials/schema';
import { adviceFor, engineRequirements, managerOf } from '../../scripts/system-packages.js';
import { bulkValueWarnings } from '../../app/project/material-warnings';
import { withSignificantDigits } from '../../app/common/significant';

test.each([
  ['length', '5um', 0.005],
  ['length', '19,5 µm', 0.0195],
  ['stress', '70 gpa', 70000],
  ['stress', '2.1e5 N/mm²', 210000],
  ['conductivity', '120 W/(m·K)', 120],
  ['fraction', '−0.2 %', -0.002],
  ['time', '1.5 h', 5400],
  ['rate', '0.002 1/s', 0.002],
  ['rate', '6 %/min', 0.001],
  ['temperature', '-20 °C', 253.15],
  ['temperature', '300 K', 300],
  ['expansion', '23e-6 /K', 23e-6],
  ['expansion', '23 ppm/K', 23e-6],
  ['expansion', '23 µm/(m·K)', 23e-6],
])('the %s "%s" is %d', (kind, text, value) => {
  expect(parseQuantity(kind, text)).toBe(value);
});

test('a comma that could be either mark is not guessed', () => {
  expect(parseQuantity('stress', '70,000 MPa').problem).toMatch(/could mean 70\.000 or 70000/);
});

test('the thresholds of three peaks fall in the gaps between them', () => {
  const histogram = { firstEdge: 10, binWidth: 2, counts: [5, 9, 0, 0, 20, 30, 0, 0, 0, 6, 30] };
  expect(otsuThresholds(histogram, 3)).toEqual([12, 20]);
  expect(fractionsBetween(histogram, [12, 20])).toEqual([0.14, 0.5, 0.36]);
});

test('a long thin volume is reduced only along its length', () => {
  expect(reducedRegion([2049, 16, 16], 1e6, 1024)).toMatchObject({ size: [683, 16, 16], step: [3, 1, 1] });
});

test('every material of the library is valid, and says that it is unchecked', () => {
  for (const { material } of library)
    expect(propertiesSchema.parse(material).source).toMatch(/^Typical values, unchecked/);
});

test('the carbon fibre has the moduli that its matrix was made from', () => {
  const compliance = inverse(findInLibrary('carbon fibre along z').material.stiffness).to2DArray();
  expect(1e-3 / compliance[2][2]).toBeCloseTo(235, 1);
  expect(1e-3 / compliance[0][0]).toBeCloseTo(15, 1);
  expect(-compliance[0][2] / compliance[2][2]).toBeCloseTo(0.2, 3);
});

test.each([
  ['linux', 'ID=linuxmint\nID_LIKE="ubuntu debian"', 'sudo apt-get install cmake libfftw3-dev'],
  ['linux', 'ID=fedora', 'sudo dnf install cmake fftw-devel'],
  ['darwin', '', 'brew install cmake fftw'],
])('on %s with %j, the set-up prints the command', (platform, release, command) => {
  const missing = engineRequirements.filter(({ name }) => ['CMake', 'FFTW'].includes(name));
  expect(adviceFor(missing, managerOf(platform, release))).toContain(command);
});

test('a bulk value that includes what the scan shows is warned of', () => {
  const phases = (name, fraction) => [
    { material: 'void', fraction },
    { material: { name }, fraction: 1 - fraction },
  ];
  expect(bulkValueWarnings(phases('Ductile iron', 0.11))).toEqual([
    expect.stringMatching(/include its graphite\. If the 11 %/),
  ]);
  expect([phases('Ductile iron', 0.005), phases('Steel 1020', 0.11)].flatMap(bulkValueWarnings)).toEqual([]);
});

test('a figure has the digits that its range bears out', () => {
  const figures = [
    { value: '945.9 MPa', note: 'range 832 to 1060 MPa' },
    { value: '945.9 MPa' },
    { value: '93.87 GPa', note: 'range 93.85 to 93.9 GPa' },
    { value: '1.117 kN', note: 'at 16 µm; range 899 N to 1.33 kN; it depends on the grid' },
    { value: '12.34 µm' },
  ];
  const [block] = withSignificantDigits([{ kind: 'figures', figures }]);
  expect(block.figures.map(({ value }) => value)).toEqual(['950 MPa', '950 MPa', '93.87 GPa', '1.1 kN', '12.34 µm']);
});
