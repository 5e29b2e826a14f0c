/** Whether these types of study look only at particles, fibres and flow, so that no other result depends on their specimen. */
export function areOfParticlesOrFlow(types: readonly string[]): boolean {
  return types.every((type) => ['particles', 'fibres', 'permeability'].includes(type));
}

/**
 * The kind of specimen that these types of study need in place of a part, if any. A part's outline follows its channels, which a
 * flow must pass through, and leaves out loose particles. Without an outline, other studies would take the air around it for pores.
 */
export function specimenInPlaceOfPart(types: readonly string[]): 'auto' | 'none' | undefined {
  if (types.includes('permeability')) return 'auto';
  return types.includes('particles') && areOfParticlesOrFlow(types) ? 'none' : undefined;
}
