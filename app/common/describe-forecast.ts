import { formatBytes, formatDuration } from './format';

/** Memory, and time if it is known. */
export function describeForecast(forecast: { bytes: number; seconds?: number[]; likelySeconds?: number }): string {
  const { bytes, seconds, likelySeconds = 0 } = forecast;
  if (!seconds) return formatBytes(bytes);
  const [likely, most] = [likelySeconds, seconds[1]].map((time) => formatDuration(Math.ceil(time)));
  return `${formatBytes(bytes)}, about ${likely}${most === likely ? '' : `, seldom over ${most}`}`;
}
