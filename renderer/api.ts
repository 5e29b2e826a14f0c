// The page's only door to the application.
import type { Failure } from '../app/api/state';
import type { DesktopBridge } from '../app/common/commands';
import type { Region, Triple } from '../app/common/geometry';
import { viewAs, type VoxelArray, type VoxelType } from '../app/common/voxel-types';

export const desktop = (globalThis as { desktop?: DesktopBridge }).desktop;

export class Refusal extends Error {
  constructor(readonly failure: Failure) {
    super(failure.error);
  }
}

export const unanswered = 'Tomomech did not answer, so that was not done. Try again.';

export class Disconnection extends Error {
  constructor() {
    super(unanswered);
  }
}

/** Emits "answer" whenever a request gets through. */
export const connection = new EventTarget();

/** Whether a request only came too late for the project as it is now. */
export function isOutdated(error: unknown): boolean {
  return error instanceof Refusal && ['gone', 'no-project'].includes(error.failure.code ?? '');
}

export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(`/api${path}`, { ...options, headers: { 'X-Quiet-Refusal': 'true' } }).catch(() =>
    Promise.reject(new Disconnection()),
  );
  connection.dispatchEvent(new Event('answer'));
  if (response.headers.has('X-Failure')) throw new Refusal((await response.json()) as Failure);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export async function get<Answer>(path: string): Promise<Answer> {
  return (await request(path)).json() as Promise<Answer>;
}

export async function post<Answer>(path: string, body: object = {}): Promise<Answer> {
  return (await request(path, { method: 'POST', body: JSON.stringify(body) })).json() as Promise<Answer>;
}

export function withQuery(path: string, query: Record<string, string | number | number[]>): string {
  const text = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)])).toString();
  return `${path}${path.includes('?') ? '&' : '?'}${text}`;
}

export async function voxelsIn(response: Response): Promise<VoxelArray> {
  return viewAs(response.headers.get('X-Voxel-Type') as VoxelType, new Uint8Array(await response.arrayBuffer()));
}

export async function getVoxels(source: string, region: Region): Promise<VoxelArray> {
  return voxelsIn(await request(withQuery(source, { ...region })));
}

/** A grid of points in any plane, in voxels. Those beyond the volume are NaN. */
export async function getPlane(
  key: string,
  plane: Record<'origin' | 'across' | 'down', Triple> & { size: number[] },
): Promise<VoxelArray> {
  return voxelsIn(await request(withQuery(`/volumes/${key}/plane`, plane)));
}

export function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function saveFile(path: string, name: string): Promise<void> {
  download(await (await request(path)).blob(), name);
}
