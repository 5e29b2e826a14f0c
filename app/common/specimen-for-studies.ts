/**
 * The kind of specimen that these types of study need in place of a part, if any. A part's outline follows its channels, which a
 * flow must pass through, and leaves out loose particles.
 */
export function specimenInPlaceOfPart(types: readonly string[]): 'auto' | 'none' | undefined {
  if (types.includes('permeability')) return 'auto';
  return types.includes('particles') ? 'none' : undefined;
}
