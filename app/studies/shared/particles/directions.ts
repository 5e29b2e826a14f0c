// The long axes of particles and fibres.
import { perAxis, type Triple } from '../../../common/geometry';
import type { RecordsRequest } from '../../core/records';

const degrees = 180 / Math.PI;

/** An axis has no sign, so it is taken to point upward. */
export function directionColumns(directions: Triple[]): RecordsRequest['columns'] {
  const upward = directions.map((own) => (own[2] < 0 ? perAxis((axis) => -own[axis]) : own));
  return [
    {
      ...{ name: 'tilt', title: 'Long axis from z', unit: 'deg' },
      values: upward.map(([x, y, z]) => degrees * Math.atan2(Math.hypot(x, y), z)),
    },
    {
      ...{ name: 'azimuth', title: 'Long axis about z', unit: 'deg', signed: true },
      values: upward.map(([x, y]) => degrees * Math.atan2(y, x)),
    },
  ];
}
