// Changes to a list of the recipe. A click on "Add" or "Remove" also leaves the field that was being typed in, so the list
// that the page shows may lack that value. These work on the list as it is when their turn comes.
import type { Revision } from '../../app/common/input-path';

/** An empty list is left out of the recipe. */
export function revised(change: (items: unknown[]) => unknown[]): Revision {
  return (present) => {
    const items = change((present ?? []) as unknown[]);
    return items.length > 0 ? items : undefined;
  };
}

export const withItem = (item: unknown): Revision => revised((items) => [...items, item]);
export const withoutItem = (position: number): Revision => revised((items) => items.filter((_, at) => at !== position));
