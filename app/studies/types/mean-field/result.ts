// What the study adds to results.json.
import type { Coating, Ellipsoid } from '../../../engine/protocol/fast-jobs';
import type { FastResult } from '../../shared/fast/result';
import type { Timed } from '../../shared/timed';
import type { Calibration } from './calibrate';
import type { MeanFieldInputs } from './inputs';

export interface MeanFieldResult extends FastResult, Pick<MeanFieldInputs, 'model'> {
  matrix: string;
  /** As the model takes them. The second-order model takes their spectrum in place of a shape. */
  inclusions: { name: string; fraction: number; shape?: Ellipsoid }[];
  interaction?: MeanFieldInputs['interaction'];
  incompressible?: boolean;
  coating?: Coating;
  calibration?: Omit<Timed<Calibration>, 'coating'>;
}
