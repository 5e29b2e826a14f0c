// What `import … from 'tomomech'` loads. It first builds whatever is missing or out of date.
import { setUp } from '../scripts/setup.js';

await setUp({ renderer: false });

/** @type {typeof import('../app/scripting/tomomech')} */
const { run, batch, schema, InputError } = await import(new URL('../dist/scripting.js', import.meta.url).href);
export { run, batch, schema, InputError };
