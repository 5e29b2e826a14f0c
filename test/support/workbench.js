// The application behind a window, driven through its routes.
import { expect, onTestFinished } from 'vitest';
import { createApp } from '../../app/api/app';
import { Workbench } from '../../app/api/workbench';

/** It is closed when the test ends. */
export function startWorkbench() {
  const workbench = new Workbench();
  const app = createApp(workbench);
  onTestFinished(() => workbench.close());
  const post = (path, body = {}) => app.request(`/api${path}`, { method: 'POST', body: JSON.stringify(body) });
  const state = async () => (await workbench.update(0)).project;
  const until = (read, value) => expect.poll(async () => read(await state()), { interval: 10 }).toBe(value);
  const edit = async (change) => {
    const recipe = structuredClone((await state()).recipe);
    change(recipe);
    return post('/recipe', { recipe });
  };
  /** Resolves to the state once no step is at work. */
  const settled = async () => {
    await expect.poll(() => workbench.session.isIdle, { interval: 10 }).toBe(true);
    return state();
  };
  return { workbench, app, post, state, until, edit, settled };
}
