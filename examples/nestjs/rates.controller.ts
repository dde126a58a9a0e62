import { Controller, Get, Inject, Param } from '@nestjs/common'
import { RatesService } from './rates.service.js'
import type { Rates } from './rates.service.js'

@Controller('rates')
export class RatesController {
  constructor(@Inject(RatesService) private readonly rates: RatesService) {}

  @Get(':currency')
  find(@Param('currency') currency: string): Promise<Rates> {
    return this.rates.get(currency.toUpperCase())
  }
}
