/** A session that needs no request. The browser reaches the API through the tests' relay. */
export const session = {
  user: 'ada',
  get apiUrl() {
    return typeof window === 'undefined' ? (process.env.API_URL ?? '') : '/api'
  },
}
