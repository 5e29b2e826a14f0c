// The workbench in a real Chromium and in the packaged application, watched for errors and outside requests.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, chromium } from 'playwright-core';
import { program, root, scratch } from './files.js';

/** WebGL in software, as on a machine without a graphics card. */
const softwareGraphics = ['--enable-unsafe-swiftshader'];

function onPath(...names) {
  return process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
}

const browserPath = process.env.TOMOMECH_CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
const runtimeScript = join(root, '../shared/tools/electron-runtime');
const packageFolder = join(root, 'build/package');
export const packagedFolder = join(packageFolder, 'linux-unpacked');

/** Why a host cannot be tested on this machine, if it cannot. */
export const missing = {
  chromium: browserPath ? undefined : 'Chromium is not installed.',
  electron: existsSync(runtimeScript) && onPath('Xvfb') ? undefined : 'The Electron test runtime or Xvfb is absent.',
};

function electronRuntime() {
  return execFileSync(runtimeScript, { encoding: 'utf8' }).trim();
}

/** With the checkout's own engine, since those for every processor take a quarter of an hour to build. */
export function packageApplication() {
  const engines = join(root, 'build/packaged-engines');
  rmSync(engines, { recursive: true, force: true });
  cpSync(join(root, 'build/engine/tomomech-engine'), join(engines, 'tomomech-engine'));
  const settings = [
    `-c.electronDist=${electronRuntime()}`,
    '-c.electronVersion=25.1.1',
    `-c.directories.output=${packageFolder}`,
  ];
  execFileSync('npx', ['electron-builder', '--linux', 'dir', ...settings], { cwd: root, stdio: 'pipe' });
}

export async function firstLine(stream) {
  return (await once(createInterface({ input: stream }), 'line'))[0];
}

export async function stop(child) {
  if (child.exitCode === null && child.kill()) await once(child, 'exit');
}

async function startDisplay() {
  const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return { name: `:${await firstLine(display.stdout)}`, close: () => stop(display) };
}

async function inChromium({ env, words, flags, viewport }, watch) {
  const server = spawn(process.execPath, [program, 'serve', ...words], { env, stdio: ['ignore', 'pipe', 'ignore'] });
  const address = await firstLine(server.stdout);
  const browser = await chromium.launch({
    executablePath: browserPath,
    args: ['--disable-background-networking', ...flags],
  });
  const page = await browser.newPage({ viewport });
  watch(page, new URL(address).origin);
  await page.goto(address);
  return { page, processId: server.pid, close: () => browser.close().then(() => stop(server)) };
}

async function inElectron({ env, words, flags }, watch) {
  const display = await startDisplay();
  const application = await _electron.launch({
    executablePath: join(packagedFolder, 'tomomech'),
    args: ['--no-sandbox', ...flags, ...words],
    env: { ...env, DISPLAY: display.name },
  });
  const page = await application.firstWindow();
  watch(page, 'app://tomomech');
  // Playwright's own handle on the electron module is empty in this runtime, which also keeps its close from working.
  const inMain = (act, argument = null) =>
    application.evaluate(`(${act})(process.mainModule.require('electron'), ${JSON.stringify(argument)})`);
  const child = application.process();
  const close = async () => {
    const exited = once(child, 'exit');
    await inMain(({ app }) => void setTimeout(() => app.quit()));
    const [status] = await exited;
    await display.close();
    return status;
  };
  return { page, inMain, processId: child.pid, close };
}

/** With its own settings and projects. The examples' pictures and the machine's pace are found once for all. */
function newHome() {
  const home = scratch();
  const cache = join(home, '../window-cache');
  mkdirSync(cache, { recursive: true });
  symlinkSync(cache, join(home, 'cache'));
  return home;
}

/** `complaints` gathers every console error and every request that leaves the application. */
export async function openWindow(
  host,
  { home = newHome(), words = [], flags = softwareGraphics, viewport = { width: 1366, height: 768 } } = {},
) {
  const complaints = [];
  const watch = (page, origin) => {
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => complaints.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on(
      'request',
      (request) =>
        !request
          .url()
          .replace(/^blob:/, '')
          .startsWith(origin) && complaints.push(request.url()),
    );
  };
  const env = { ...process.env, TOMOMECH_HOME: home };
  const opened = await (host === 'electron' ? inElectron : inChromium)({ env, words, flags, viewport }, watch);
  await opened.page.getByRole('heading', { level: 1 }).waitFor();
  return { ...opened, home, complaints };
}
