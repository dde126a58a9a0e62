// The door through which the other packages use this one. None of it is public.
export { onResume, onSuspend } from './lifecycle.js'
export { hold } from './lock.js'
