// From mm².

export function inSquareMetres(permeability: number): number {
  return 1e-6 * permeability;
}

/** One darcy lets 1 cm/s of a fluid of 1 mPa·s through under one atmosphere for each cm. */
export function inDarcy(permeability: number): number {
  return 1.01325e6 * permeability;
}
