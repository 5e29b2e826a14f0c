import { join, resolve } from 'node:path';
import { app, dialog, protocol } from 'electron';
import { createApp } from '../api/app';
import { Workbench } from '../api/workbench';
import { messageOf } from '../common/errors';
import { explainFileError } from '../system/files';
import { root, version } from '../system/installation';
import { userFolder } from '../system/user-folders';
import { answerDialogs } from './dialogs';
import { showMenu } from './menu';
import { passOnCommand } from './terminal';
import { createWindow, origin, rememberWindow } from './window';

passOnCommand();

const workbench = new Workbench();

function complain(error: unknown): void {
  void dialog.showMessageBox({
    type: 'error',
    message: 'This could not be opened.',
    detail: messageOf(explainFileError(error)),
  });
}

function open(path: string): void {
  void app.whenReady().then(() => workbench.open(resolve(path)).catch(complain));
}

function openArguments(): void {
  const example = app.commandLine.getSwitchValue('example');
  // Outside a package, the application's own folder is among the arguments.
  const path = process.argv.slice(1).find((word) => !word.startsWith('-') && resolve(word) !== root);
  if (example) workbench.openExample(example).catch(complain);
  else if (path !== undefined) open(path);
}

async function start(): Promise<void> {
  await app.whenReady();
  const api = createApp(workbench);
  protocol.handle('app', (request) => api.fetch(request));
  app.setAboutPanelOptions({ applicationName: 'Tomomech', applicationVersion: version, copyright: 'GPL-3.0-or-later' });
  const window = await createWindow();
  answerDialogs(window, workbench);
  workbench.events.on('opened', () => void showMenu(window, open));
  window.once('close', (event) => {
    event.preventDefault();
    // It holds any text that was typed but not yet entered.
    window.webContents.session.flushStorageData();
    void Promise.allSettled([rememberWindow(window), workbench.close()]).then(() => app.exit());
  });
  openArguments();
  await Promise.all([window.loadURL(`${origin}/`), showMenu(window, open)]);
}

app.setPath('userData', join(userFolder('cache'), 'electron'));
app.commandLine.appendSwitch('disable-background-networking');
// Without a graphics card, WebGL runs in software. That is unsafe only for pages of strangers, and none is loaded.
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);
app.on('open-file', (event, path) => {
  event.preventDefault();
  open(path);
});
// An older Node can spin for ever in its own teardown, if a FinalizationRegistry has work to do. All is saved by now.
if (Number.parseInt(process.versions.node) < 22)
  app.on('quit', (_, status) => (process as typeof process & { reallyExit(status: number): void }).reallyExit(status));
start().catch((error: unknown) => {
  console.error(error);
  app.exit(1);
});
