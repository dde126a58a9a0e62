// The door through which the other packages use this one. None of it is public.
export type { OutboxInternals } from './createOutbox.js'
