import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome', 'chrome.exe']

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** Uses a browser that is already installed, so that the tests download nothing. */
function findChromium(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env
  if (CHROMIUM_PATH) {
    if (isExecutable(CHROMIUM_PATH)) return CHROMIUM_PATH
    throw new Error(
      `CHROMIUM_PATH is "${CHROMIUM_PATH}", which is not an executable file.\n` +
        'Set it to the full path of Chromium or Chrome, or unset it to search PATH.',
    )
  }

  const folders = PATH.split(delimiter)
  const found = BROWSER_NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
    isExecutable,
  )
  if (found) return found
  throw new Error(
    `The browser tests need Chromium, and PATH has none of: ${BROWSER_NAMES.join(', ')}.\n` +
      'Install it (on Debian, `apt-get install chromium`) or set CHROMIUM_PATH to its executable.',
  )
}

/** How every browser test in the repository starts Chromium. */
export const launchOptions = {
  executablePath: findChromium(),
  // Users have this cache, in which a page that has been left lives on with its locks.
  ignoreDefaultArgs: ['--disable-back-forward-cache'],
  // The tests need loopback only, so the browser has no reason to call home.
  args: [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-gpu',
    '--disable-quic',
    '--disable-sync',
    '--no-first-run',
  ],
}
