import { BadGatewayException, Inject, Injectable, NotFoundException } from '@nestjs/common'
import type { OnModuleDestroy } from '@nestjs/common'
import { dedupe, timeout } from 'redux-inflight/core'

export const RATES_URL = Symbol('RATES_URL')

export type Rates = Record<string, number>

@Injectable()
export class RatesService implements OnModuleDestroy {
  /** Nest makes one instance of this service, so all requests share these loads. */
  readonly get = dedupe((currency: string, { signal }) => this.load(currency, signal), {
    staleTime: 60_000,
    // Clients choose the keys, so the cache needs a bound.
    maxEntries: 200,
    policies: [timeout(5000)],
  })

  constructor(@Inject(RATES_URL) private readonly url: string) {}

  onModuleDestroy(): void {
    this.get.cancel()
  }

  private async load(currency: string, signal: AbortSignal): Promise<Rates> {
    const response = await fetch(`${this.url}?base=${encodeURIComponent(currency)}`, { signal })
    if (response.status === 404) throw new NotFoundException(`No rates for ${currency}`)
    if (!response.ok) throw new BadGatewayException(`The provider answered ${response.status}`)
    return (await response.json()) as Rates
  }
}
