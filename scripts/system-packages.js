// Checks for what the engine's build needs, and installs it or says how to.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, SetupError, succeeds } from './commands.js';

/** @typedef {'apt' | 'dnf' | 'pacman' | 'zypper' | 'brew' | 'msys'} Manager */
/** @typedef {{ name: string, isPresent: () => boolean, packages: Partial<Record<Manager, string>> }} Requirement */

/** @type {Record<Manager, string>} */
const installers = {
  apt: 'sudo apt-get install',
  dnf: 'sudo dnf install',
  pacman: 'sudo pacman -S',
  zypper: 'sudo zypper install',
  brew: 'brew install',
  msys: 'In the UCRT64 shell of MSYS2: pacboy -S',
};

const compiler = process.env.CXX ?? 'c++';
const prefixes = ['/usr', '/usr/local', '/opt/homebrew', process.env.CONDA_PREFIX, process.env.MSYSTEM_PREFIX];

/**
 * @param {string} header
 * @returns {() => boolean}
 */
function hasHeader(header) {
  const chosen = process.env.CMAKE_PREFIX_PATH?.split(process.platform === 'win32' ? ';' : ':') ?? [];
  return () =>
    [...chosen, ...prefixes].some((prefix) => prefix && existsSync(join(prefix, 'include', header))) ||
    succeeds(compiler, ['-E', '-x', 'c++', '-'], `#if !__has_include(<${header}>)\n#error\n#endif\n`);
}

/** @type {Requirement[]} */
export const engineRequirements = [
  {
    name: 'a C++ compiler',
    isPresent: () => succeeds(compiler),
    packages: { apt: 'g++', dnf: 'gcc-c++', pacman: 'gcc', zypper: 'gcc-c++', brew: 'gcc', msys: 'gcc' },
  },
  {
    name: 'Make',
    isPresent: () => succeeds('make') || succeeds('ninja'),
    packages: { apt: 'make', dnf: 'make', pacman: 'make', zypper: 'make', brew: 'make', msys: 'ninja' },
  },
  {
    name: 'CMake',
    isPresent: () => succeeds('cmake'),
    packages: { apt: 'cmake', dnf: 'cmake', pacman: 'cmake', zypper: 'cmake', brew: 'cmake', msys: 'cmake' },
  },
  {
    name: 'OpenMP',
    isPresent: () => process.platform !== 'darwin' || prefixes.some((prefix) => existsSync(`${prefix}/opt/libomp`)),
    packages: { brew: 'libomp' },
  },
  {
    name: 'FFTW',
    isPresent: hasHeader('fftw3.h'),
    packages: {
      apt: 'libfftw3-dev',
      dnf: 'fftw-devel',
      pacman: 'fftw',
      zypper: 'fftw3-devel fftw3-openmp-devel',
      brew: 'fftw',
      msys: 'fftw',
    },
  },
  {
    name: 'Eigen',
    isPresent: hasHeader('eigen3/Eigen/Core'),
    packages: {
      apt: 'libeigen3-dev',
      dnf: 'eigen3-devel',
      pacman: 'eigen',
      zypper: 'eigen3-devel',
      brew: 'eigen',
      msys: 'eigen3',
    },
  },
  {
    name: 'nlohmann-json',
    isPresent: hasHeader('nlohmann/json.hpp'),
    packages: {
      apt: 'nlohmann-json3-dev',
      dnf: 'json-devel',
      pacman: 'nlohmann-json',
      zypper: 'nlohmann_json-devel',
      brew: 'nlohmann-json',
      msys: 'nlohmann-json',
    },
  },
];

/** @type {Requirement} */
export const mpiRequirement = {
  name: 'Open MPI to run on several ranks (on a cluster, load its module)',
  isPresent: () => succeeds('mpirun') && succeeds('mpicxx'),
  packages: {
    apt: 'openmpi-bin libopenmpi-dev',
    dnf: 'openmpi-devel',
    pacman: 'openmpi',
    zypper: 'openmpi4-devel',
    brew: 'open-mpi',
  },
};

/**
 * @param {string} platform
 * @param {string} release The text of /etc/os-release.
 * @returns {Manager | undefined}
 */
export function managerOf(platform, release) {
  if (platform === 'darwin') return 'brew';
  if (platform === 'win32') return 'msys';
  const names = release.match(/^ID(_LIKE)?=.*$/gm)?.join(' ') ?? '';
  /** @type {[RegExp, Manager][]} */
  const families = [
    [/debian|ubuntu/, 'apt'],
    [/fedora|rhel|centos/, 'dnf'],
    [/arch/, 'pacman'],
    [/suse/, 'zypper'],
  ];
  return families.find(([pattern]) => pattern.test(names))?.[1];
}

/** @returns {Manager | undefined} */
export function ownManager() {
  return managerOf(process.platform, existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '');
}

/**
 * @param {Requirement[]} missing
 * @param {Manager | undefined} manager
 * @returns {string}
 */
export function adviceFor(missing, manager) {
  const needs = `Tomomech needs ${missing.map(({ name }) => name).join(', ')}.`;
  const packages = missing.flatMap((requirement) => (manager && requirement.packages[manager]) ?? []);
  if (!manager || packages.length === 0) return `${needs} Install that, with development files, and start again.`;
  return `${needs} Run this, then start again:\n\n  ${installers[manager]} ${packages.join(' ')}\n`;
}

/**
 * @param {Requirement[]} requirements
 * @returns {void}
 */
export function ensureSystemPackages(requirements) {
  const missing = requirements.filter(({ isPresent }) => !isPresent());
  if (missing.length === 0) return;
  const manager = ownManager();
  if (manager !== 'apt' || process.getuid?.() !== 0) throw new SetupError(adviceFor(missing, manager));
  const packages = missing.flatMap((requirement) => requirement.packages.apt?.split(' ') ?? []);
  console.error(`Installing ${packages.join(', ')}`);
  const quiet = { DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], quiet);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], quiet);
}
