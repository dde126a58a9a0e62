import { HttpClient } from '@angular/common/http'
import { DestroyRef, inject, Injectable, InjectionToken } from '@angular/core'
import { dedupe } from 'redux-inflight/core'
import { firstValueFrom, fromEvent, takeUntil } from 'rxjs'

export const API_URL = new InjectionToken<string>('API_URL')

export interface Schema {
  columns: string[]
}

@Injectable({ providedIn: 'root' })
export class SchemaService {
  private readonly http = inject(HttpClient)
  private readonly apiUrl = inject(API_URL)

  /** Loads each schema once, however many components ask for it. */
  readonly get = dedupe((id: string, { signal }) => this.load(id, signal), { staleTime: Infinity })

  constructor() {
    inject(DestroyRef).onDestroy(() => this.get.cancel())
  }

  private load(id: string, signal: AbortSignal): Promise<Schema> {
    const schema$ = this.http.get<Schema>(`${this.apiUrl}/schemas/${encodeURIComponent(id)}`)
    // HttpClient takes no signal. It aborts a request when its subscriber leaves.
    return firstValueFrom(schema$.pipe(takeUntil(fromEvent(signal, 'abort'))))
  }
}
