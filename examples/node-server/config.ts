import { readFile } from 'node:fs/promises'

export interface Config {
  greeting: string
}

export async function readConfig(file: string | URL): Promise<Config> {
  const { greeting } = JSON.parse(await readFile(file, 'utf8')) as Record<string, unknown>
  if (typeof greeting !== 'string') throw new Error('The config needs a "greeting" string.')
  return { greeting }
}
