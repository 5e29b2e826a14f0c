// The open project, as the application last described it, and the commands that change it.
import { promiseTimeout } from '@vueuse/core';
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { Activity, ProjectState, Update } from '../../app/api/state';
import { messageOf } from '../../app/common/errors';
import { setAt, type InputPath } from '../../app/common/input-path';
import type { RecipeInput } from '../../app/project/recipe';
import { get, isOutdated, post, Refusal } from '../api';
import { useNotices } from './notices';

export const useProject = defineStore('project', () => {
  const state = shallowRef<ProjectState | null>(null);
  const activity = shallowRef<Activity | null>(null);
  const connected = ref(true);
  /** The commands that have yet to be answered. */
  const pending = ref(0);
  const notices = useNotices();
  let revision = 0;
  let turn: Promise<unknown> = Promise.resolve();

  function accept(update: Update): void {
    if (update.revision < revision) return;
    revision = update.revision;
    activity.value = update.activity;
    if (update.project !== undefined) state.value = update.project;
  }

  async function listen(): Promise<never> {
    for (;;) {
      try {
        accept(await get<Update>(`/state?since=${revision}`));
        connected.value = true;
      } catch {
        // A page that is being left has its request cut off too.
        await promiseTimeout(1000);
        connected.value = false;
        revision = 0;
      }
    }
  }

  async function connect(): Promise<void> {
    accept(await get<Update>('/state'));
    void listen();
  }

  function inTurn(act: () => Promise<void>): Promise<void> {
    pending.value++;
    const done = turn.then(act).finally(() => pending.value--);
    turn = done.catch(() => undefined);
    return done;
  }

  /**
   * Commands take turns, so that a field that is left by clicking Run is saved before the run. Each is meant for the project
   * that the page showed when it was given, and is refused for any other.
   */
  function send(path: string, body: object): Promise<void> {
    const opening = state.value?.opening;
    return inTurn(async () => accept(await post<Update>(path, { ...body, opening })));
  }

  function command(path: string, body: object = {}): Promise<void> {
    notices.message = undefined;
    return send(path, body).catch(notices.complain);
  }

  /** If another window has changed the recipe meanwhile, the change is made again on theirs. */
  async function submit(change: (recipe: RecipeInput) => void, opening?: number, retries = 5): Promise<void> {
    if (!state.value || state.value.opening !== opening) throw new Refusal({ error: '', code: 'gone' });
    const [recipe, { edition }] = [structuredClone(state.value.recipe), state.value];
    change(recipe);
    try {
      accept(await post<Update>('/recipe', { recipe, opening, edition }));
    } catch (error) {
      if (!(error instanceof Refusal) || error.failure.code !== 'changed-meanwhile' || retries === 0) throw error;
      accept(await get<Update>('/state'));
      await submit(change, opening, retries - 1);
    }
  }

  /** Resolves to the reason if the change is refused. The recipe is then as it was. */
  async function attempt(
    change: (recipe: RecipeInput) => void,
    opening = state.value?.opening,
  ): Promise<string | undefined> {
    try {
      await inTurn(() => submit(change, opening));
      return undefined;
    } catch (error) {
      if (isOutdated(error)) return 'Another project has been opened, so that change was not made.';
      const problems = error instanceof Refusal ? error.failure.problems : undefined;
      return problems?.map(({ message }) => message).join(' ') ?? messageOf(error);
    }
  }

  /** For changes that have no field to show a refusal in. */
  async function edit(change: (recipe: RecipeInput) => void, opening?: number): Promise<void> {
    notices.message = await attempt(change, opening);
  }

  /** A writer for the forms of the part of the recipe at `base`. */
  function writer(...base: InputPath): (changes: [InputPath, unknown][]) => Promise<string | undefined> {
    return (changes) =>
      attempt((recipe) => changes.forEach(([path, value]) => setAt(recipe, [...base, ...path], value)));
  }

  return { state, activity, connected, pending, connect, send, command, attempt, edit, writer };
});
