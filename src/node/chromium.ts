import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** What makes Chromium offer WebGPU on its software adapter, and keep the device when a canvas is shown. */
export const SOFTWARE_FLAGS = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
  // The page itself is drawn faster by the processor directly than through the emulated card.
  '--disable-gpu-rasterization',
];

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const APPLICATIONS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const DRIVER = 'vk_swiftshader_icd.json';
/** Where the driver is, from the folder of the browser's executable or of the script that starts it. */
const DRIVER_FOLDERS = ['.', '../lib/chromium', '../lib/chromium-browser', '../lib64/chromium-browser'];

/** The Chrome or Chromium that `CHROME_PATH` names, or else the first one installed. */
export function findChromium(): string | undefined {
  const { CHROME_PATH, PATH = '' } = process.env;
  const onPath = COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command)));
  return (CHROME_PATH ? [CHROME_PATH] : [...onPath, ...APPLICATIONS]).find((path) => existsSync(path));
}

/** The manifest of SwiftShader, the software Vulkan driver that ships with the browser. */
export function findSoftwareDriver(): string | undefined {
  const browser = findChromium();
  if (!browser) return undefined;
  const home = dirname(realpathSync(browser));
  return DRIVER_FOLDERS.map((folder) => join(home, folder, DRIVER)).find((path) => existsSync(path));
}

export function installCommand(): string {
  if (process.platform === 'darwin') return 'brew install --cask google-chrome';
  if (process.platform === 'win32') return 'winget install Google.Chrome';
  return existsSync('/usr/bin/dnf') ? 'sudo dnf install chromium' : 'sudo apt-get install chromium';
}
