import { z } from 'zod';
import { index, label } from '../../common/inputs';

export const simulationKinds = ['lattice', 'casting', 'fibres', 'concrete', 'core'] as const;

export const simulationSchema = z.strictObject({
  kind: z.enum(simulationKinds).meta(label('Kind', 'The specimen to simulate.')),
  seed: index.prefault(1).meta(label('Seed', 'Another seed places the pores and particles elsewhere.')),
  size: z.int().min(32).max(1024).prefault(96).meta(label('Size', 'Voxels along each edge of the cube.')),
});

export type Simulation = z.output<typeof simulationSchema>;
