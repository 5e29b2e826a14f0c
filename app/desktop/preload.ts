import * as electron from 'electron';
import type { CommandName, DesktopBridge } from '../common/commands';

const { contextBridge, ipcRenderer } = electron;

const bridge: DesktopBridge = {
  choose: (kind) => ipcRenderer.invoke('choose', kind) as Promise<string | undefined>,
  // Electron 32 replaced File.path with webUtils.
  pathOf: (file) =>
    (electron as Partial<typeof electron>).webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
  showReport: (what) => ipcRenderer.send('show-report', what),
  onCommand: (listener) => void ipcRenderer.on('command', (_, command: CommandName) => listener(command)),
};

contextBridge.exposeInMainWorld('desktop', bridge);
