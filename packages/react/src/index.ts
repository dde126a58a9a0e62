export { skipToken } from '../../redux/src/index.js'
export { useRequest } from './useRequest.js'
export type { RequestResult } from './useRequest.js'
