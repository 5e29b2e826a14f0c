import * as z from 'zod';
import { count, label, name, positive, quantity } from '../common/inputs';

/** These go into the lines of a script that Slurm reads. */
const slurmName = name.refine((text) => /^\w[\w.,@+-]*$/.test(text), 'Use only letters, digits and _ . , @ + -');

export const clusterSchema = z.strictObject({
  nodes: count.max(4096).prefault(2).meta(label('Nodes', 'The machines to ask for. The job takes each one whole.')),
  memory: quantity('memory', positive)
    .prefault(128)
    .meta(label('Memory, GB', 'Of each node, in GB. The grid may fill 80 % of it.')),
  hours: count.max(9999).prefault(4).meta(label('Hours', 'The time limit. A job that is submitted again goes on.')),
  ranksPerNode: count
    .max(1024)
    .prefault(4)
    .meta(
      label('Ranks on a node', 'They share its cores. One for each memory domain is about right.', { advanced: true }),
    ),
  partition: slurmName.optional().meta(label('Partition', "By default the cluster's own.", { advanced: true })),
  account: slurmName.optional().meta(label('Account', 'The one to charge, if the cluster asks.', { advanced: true })),
});

export type ClusterSettings = z.output<typeof clusterSchema>;
