// Builds the package, and prints what it and its peers weigh: npx tsx benchmarks/sizes.ts
import { formatSizes, measureSizes } from './bundleSizes.js'

console.log(formatSizes(measureSizes()))
