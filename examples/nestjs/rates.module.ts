import { Module } from '@nestjs/common'
import type { DynamicModule } from '@nestjs/common'
import { RatesController } from './rates.controller.js'
import { RATES_URL, RatesService } from './rates.service.js'

@Module({ controllers: [RatesController], providers: [RatesService], exports: [RatesService] })
export class RatesModule {
  /** `url` answers `?base=EUR` with the rates of that currency. */
  static register(url: string): DynamicModule {
    return { module: RatesModule, providers: [{ provide: RATES_URL, useValue: url }] }
  }
}
