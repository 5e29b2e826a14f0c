import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { parseColour, phaseColour } from '../common/colours';
import { readVolume, writeVolume } from '../engine/volume-file';
import { examplePath } from '../project/examples';
import { Pipeline } from '../project/pipeline';
import { loadProject } from '../project/project-file';
import { openRuntime } from '../project/runtime';
import { StepCache } from '../project/step-cache';
import { drawVolume } from '../report/pictures';
import { userFolder } from '../system/user-folders';

/** The solid phases of an example as a PNG. It is drawn once, from the example itself. */
export async function examplePicture(id: string): Promise<Uint8Array<ArrayBuffer>> {
  const project = await loadProject(examplePath(id));
  const runtime = openRuntime(new StepCache(join(userFolder('cache'), 'examples')), { threads: 1 });
  const { folder } = await runtime.keep('picture', project.text, async (draft) => {
    const pipeline = new Pipeline(project, runtime);
    const { size, values } = await readVolume((await pipeline.segmented()).path);
    const volume = join(draft, 'solid.nrrd');
    await writeVolume(volume, { size, type: 'float32', values: new Float32Array(values).map((phase) => phase || NaN) });
    const colours = [0, 1, 2].map((phase) => parseColour(phaseColour(phase)));
    const { width, height, rgba } = await drawVolume(
      runtime.engine,
      volume,
      { size, spacing: [1, 1, 1] },
      { range: [0, 2], colours, cutAway: false },
      320,
    );
    await rm(volume);
    await writeFile(join(draft, 'picture.png'), encode({ width, height, data: rgba, channels: 4 }));
    return null;
  });
  return readFile(join(folder, 'picture.png'));
}
