// The login that the Next.js samples assume.
import type { Api } from './api'

export interface Session {
  user: string
}

export declare function getSession(): Promise<Session>
export declare function createApi(session?: Session): Api
