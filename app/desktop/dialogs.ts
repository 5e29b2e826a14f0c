import { dirname, join } from 'node:path';
import { dialog, ipcMain, shell, type BrowserWindow } from 'electron';
import type { Workbench } from '../api/workbench';
import { sideFolder } from '../project/side-folder';

export function answerDialogs(window: BrowserWindow, workbench: Workbench): void {
  let lastFolder: string | undefined;
  ipcMain.handle('choose', async (_, kind: string): Promise<string | undefined> => {
    if (kind === 'save') {
      const filters = [{ name: 'Tomomech project', extensions: ['yaml'] }];
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: workbench.session.editor.project.path,
        filters,
      });
      return canceled ? undefined : filePath;
    }
    const { filePaths } = await dialog.showOpenDialog(window, {
      defaultPath: lastFolder,
      properties: [kind === 'folder' ? 'openDirectory' : 'openFile'],
    });
    const path = filePaths.at(0);
    if (path !== undefined) lastFolder = dirname(path);
    return path;
  });
  // The page names no path here, so it cannot have the system open anything but the report.
  ipcMain.on('show-report', (_, what: string) => {
    const folder = sideFolder(workbench.session.editor.project.path, what === 'batch' ? 'batch' : 'report');
    void shell.openPath(what === 'pdf' ? join(folder, 'report.pdf') : folder);
  });
}
