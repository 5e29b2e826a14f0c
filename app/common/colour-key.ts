// What the colours of a field mean, for the window and the report alike.
import type { ColourScale } from './blocks';
import { colourTable, cornerColours, parseColour, phaseColour, type Colour, type ColourMap } from './colours';
import { formatNumber, readableUnit } from './format';

/** What is as it should be is pale, so that the faults stand out. */
const usualStates: Partial<Record<string, string>> = {
  ...{ sound: '#b9c7d6', design: '#b9c7d6', whole: '#56b4e9', unseen: '#6b7785' },
  ...{ thin: '#f0c419', broken: '#e8432d', missing: '#c04fd6' },
};

/** Nothing for a scale of numbers. */
export function keyOf({ corners, states }: ColourScale): { name: string; colour: string }[] | undefined {
  return (
    corners?.map((name, corner) => ({ name, colour: cornerColours[corner] })) ??
    states?.map((name, state) => ({ name, colour: usualStates[name] ?? phaseColour(state) }))
  );
}

/** 256 colours from the low end of the scale's range to the high end. `map` is that for a scale of numbers. */
export function coloursOf(scale: ColourScale, map: ColourMap): Colour[] {
  const [key, [low, high]] = [scale.states && keyOf(scale), scale.range];
  if (!key) return colourTable(scale.corners ? 'triangle' : map);
  const stateAt = (entry: number): number =>
    Math.min(key.length - 1, Math.max(0, Math.round(low + (entry / 255) * (high - low))));
  return Array.from({ length: 256 }, (_, entry) => parseColour(key[stateAt(entry)].colour));
}

/** The scale's title and its values, in the unit that the figures beside it have. */
export function wordsOf({ label, unit, range: [low, high] }: ColourScale): {
  title: string;
  unit: string;
  show: (value: number, digits?: number) => string;
} {
  const shown = readableUnit(unit, Math.max(-low, high));
  const usual = high - low < 0.1 * high ? 5 : 3;
  return {
    title: unit ? `${label} (${shown.unit})` : label,
    unit: shown.unit,
    show: (value, digits = usual) => formatNumber(shown.factor * value, digits),
  };
}
