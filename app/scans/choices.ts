import { InputError } from '../common/errors';
import type { ScanRequest } from './settings';
import { ChoiceNeeded, type Choice, type StoredScan } from './source';

type Stated = Required<Pick<StoredScan, 'choices' | 'warnings'>>;

/** The chosen one of a file's channels or time points, with a note if the choice was left to us. */
export function pick(request: ScanRequest, key: 'channel' | 'timePoint', count: number): Stated & { chosen: number } {
  const noun = key === 'channel' ? 'channel' : 'time point';
  const chosen = request[key] ?? 0;
  if (chosen >= count) {
    const range = count === 1 ? `only ${noun} 0` : `the ${noun}s 0 to ${count - 1}`;
    throw new InputError('no-such-choice', `"${request.path}" has ${range}. Change scan.${key}, which is ${chosen}.`);
  }
  if (count === 1) return { chosen, choices: [], warnings: [] };
  const options = Array.from({ length: Math.min(count, 1000) }, (_, value) => ({ value, label: `${noun} ${value}` }));
  const note = `The scan has ${count} ${noun}s, and the first was read. Choose another with scan.${key}.`;
  return { chosen, choices: [{ key, options }], warnings: request[key] === undefined ? [note] : [] };
}

/** The series that the request names, or the only one. Between several, the user must choose. */
export function pickSeries<Series extends { name: string; label: string }>(
  request: ScanRequest,
  found: Series[],
): { chosen: Series; choices: Choice[] } {
  const choice: Choice = { key: 'series', options: found.map(({ name, label }) => ({ value: name, label })) };
  const plain = (name: string): string => name.normalize().toLowerCase().replace(/^\//, '');
  const { series } = request;
  const chosen =
    series === undefined
      ? found.find(() => found.length === 1)
      : (found.find(({ name }) => name === series) ?? found.find(({ name }) => plain(name) === plain(series)));
  if (chosen) return { chosen, choices: found.length > 1 ? [choice] : [] };
  const problem = series === undefined ? `holds ${found.length} series` : `holds no series "${series}"`;
  const list = found.slice(0, 20).map(({ label }) => `\n  ${label}`);
  throw new ChoiceNeeded(
    `"${request.path}" ${problem}. Choose one with scan.series or --series:${list.join('')}`,
    choice,
  );
}
