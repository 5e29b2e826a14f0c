import { join } from 'node:path';
import { BrowserWindow, session } from 'electron';
import { changeSetting, readSetting } from '../project/user-settings';
import { root } from '../system/installation';

export const origin = 'app://tomomech';

function shutOutTheNetwork(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_, __, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !/^(app:\/\/tomomech\/|blob:|data:|devtools:)/.test(url) }),
  );
}

export async function createWindow(): Promise<BrowserWindow> {
  shutOutTheNetwork();
  const { width = 1366, height = 860, maximised } = await readSetting('window');
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 1000,
    minHeight: 620,
    title: 'Tomomech',
    icon: join(root, 'dist/renderer/icon.png'),
    webPreferences: {
      preload: join(root, 'dist/desktop/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximised) window.maximize();
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  // The project lives in this process, so a page that has crashed loses nothing by loading again.
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.reload();
  });
  return window;
}

export function rememberWindow(window: BrowserWindow): Promise<void> {
  const { width, height } = window.getNormalBounds();
  const maximised = window.isMaximized();
  return changeSetting('window', () => ({ width, height, maximised }));
}
